// Drapes a disc over whatever the depth buffer holds: screen to world, the radius test, the texture.
// screenToWorld is in screen-to-world.wgsl, and resolveDepths in depth-resolve.wgsl.

struct Disc {
  // Leads to the world minus the disc's centre. That subtraction was done in f64, so far-off worlds lose nothing.
  // It takes reversed depth (0 is far) whichever way the buffer runs, as f32 is finest near 0.
  inverseViewProjection: mat4x4f,
  tint: vec4f,
  size: vec2f,
  radius: f32,
  heightBand: f32,
  skyDepth: f32,
}

@group(0) @binding(1) var<uniform> disc: Disc;
@group(0) @binding(2) var discTexture: texture_2d<f32>;
@group(0) @binding(3) var discSampler: sampler;

fn fromCenter(pixel: vec2f, depth: f32) -> vec3f {
  return screenToWorld(pixel, abs(depth - disc.skyDepth), disc.size, disc.inverseViewProjection);
}

// How `local` changes from this pixel to the next. dpdx would jump at a silhouette, pick the smallest mip and leave
// a halo; of the two neighbours, the one closer in depth is on this surface.
fn stepAlong(axis: vec2i, pixel: vec2f, depth: f32, sampleIndex: i32, local: vec2f) -> vec2f {
  let own = loadSamples(vec2i(pixel))[sampleIndex];
  let ahead = loadNeighbour(vec2i(pixel), axis)[sampleIndex] - own;
  let behind = loadNeighbour(vec2i(pixel), -axis)[sampleIndex] - own;
  let change = select(behind, ahead, abs(ahead) < abs(behind));
  let side = select(-1.0, 1.0, abs(ahead) < abs(behind));
  // Something one pixel thin has no such neighbour: depth turns back, or leaps. Treat it as facing the camera.
  let onSurface = sign(ahead) == -sign(behind) && abs(change) < 0.25 * abs(depth - disc.skyDepth);
  return fromCenter(pixel + side * vec2f(axis), depth + select(0.0, change, onSurface)).xz - local;
}

// The texture's mean over one pixel, which at a grazing angle is a long strip. An anisotropic sampler would do this,
// but Mesa's software driver then ignores the steps it is given, and the halo is back.
fn sampleStrip(uv: vec2f, stepX: vec2f, stepY: vec2f) -> vec4f {
  let xIsLonger = length(stepX) > length(stepY);
  let along = select(stepY, stepX, xIsLonger);
  let across = select(stepX, stepY, xIsLonger);
  let taps = clamp(round(length(along) / max(length(across), 1e-12)), 1.0, 8.0);
  var sum = vec4f(0.0);
  for (var i = 0.5; i < taps; i += 1.0) {
    sum += textureSampleGrad(discTexture, discSampler, uv + along * (i / taps - 0.5), along / taps, across);
  }
  return sum / taps;
}

// Premultiplied colour.
fn drape(pixel: vec2f, depth: f32, sampleIndex: i32) -> vec4f {
  if depth == disc.skyDepth {
    return vec4f(0.0);
  }

  // 1. Screen to world.
  let point = fromCenter(pixel, depth);
  let local = point.xz;

  // 2. The radius test. Height plays no part, unless a band was asked for.
  let reach = length(local);
  if !(reach < disc.radius && abs(point.y) <= disc.heightBand) {
    return vec4f(0.0);
  }

  // 3. The texture. North is -z, so it lands at v = 0, the top.
  let uv = local / disc.radius * 0.5 + 0.5;
  let stepX = stepAlong(vec2i(1, 0), pixel, depth, sampleIndex, local);
  let stepY = stepAlong(vec2i(0, 1), pixel, depth, sampleIndex, local);
  let toUv = 0.5 / disc.radius;
  let color = disc.tint * sampleStrip(uv, stepX * toUv, stepY * toUv);

  // The rim fades over its last pixel, inward only: nothing outside the radius changes.
  let outward = local / max(reach, 1e-30);
  let pixelWidth = length(vec2f(dot(stepX, outward), dot(stepY, outward)));
  let alpha = color.a * saturate((disc.radius - reach) / clamp(pixelWidth, 1e-6 * disc.radius, disc.radius));
  return vec4f(color.rgb * alpha, alpha);
}

@fragment
fn drawDisc(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let depths = resolveDepths(vec2i(position.xy), disc.skyDepth);
  // A multisampled silhouette shows several surfaces in one pixel, and each gets its share.
  let surfaces = select(1, 4, multisampled && spread(depths) > 0.0);
  var color = vec4f(0.0);
  for (var i = 0; i < surfaces; i++) {
    color += drape(position.xy, depths[i], i);
  }
  if color.a == 0.0 {
    discard;
  }
  return color / f32(surfaces);
}
