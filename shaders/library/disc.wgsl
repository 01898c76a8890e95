// Drapes a disc over whatever the depth buffer holds: screen to world, the radius test, the texture.
// classic-disc.wgsl is the bare idea. Depth comes through depth-resolve.wgsl and depth-buffer.wgsl, and the
// constants `textured`, `premultiplied`, `masked` and `angled` are set before this. disc-tiles.wgsl chooses the pixels
// that get here.

// The disc that is being drawn. Adreno drivers keep a struct's members in 16 bits, so no fragment shader has one.
// The matrix is multiplied out in f64, so that far-off worlds lose nothing. It takes (texel, nearness, 1) to the disc's
// own space, where x and y run from -1 to 1 across its texture, and z along its axis. For a disc that is given by its
// pixel, pixel-disc.wgsl makes it.
var<private> discMatrix: mat4x4f;
var<private> discTint: vec4f;
// The inner radius as a share of the outer; 1 for a square; radius / heightBand; and maxAngle.
var<private> discOutline: vec4f;

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(5) var discTexture: texture_2d<f32>;
@group(0) @binding(6) var discSampler: sampler;

// 1. Screen to world, with the disc's place and size taken off.
fn toLocal(place: vec2f, nearness: f32) -> vec4f {
  let homogeneous = discMatrix[0] * place.x + discMatrix[1] * place.y + discMatrix[2] * nearness + discMatrix[3];
  return vec4f(homogeneous.xyz, 1.0) / homogeneous.w;
}

// 2. The radius test: inside, this is below 1. Without a band, height plays no part.
fn reachOf(local: vec3f) -> f32 {
  let level = select(length(local.xy), max(abs(local.x), abs(local.y)), discOutline.y == 1.0);
  let height = abs(local.z) * discOutline.z;
  return select(height, level, height <= 1.0);
}

// Most pixels of a tile can tell from their own samples, and are spared loading the neighbours'.
fn isClearlyOutside(place: vec2f, samples: vec4f) -> bool {
  let nearness = nearnessOf(samples);
  let nearest = toLocal(place, largest(nearness)).xyz;
  let toFurthest = (toLocal(place, -largest(-nearness)).xyz - nearest) * vec3f(1.0, 1.0, discOutline.z);
  let doubt = select(0.0, length(toFurthest), multisampled);
  return reachOf(nearest) - doubt > 1.0 && all(fract(place) == vec2f(0.5)) && !offCenter;
}

// 3. The texture: its mean over one pixel, which at a grazing angle is a long strip. An anisotropic sampler would do this,
// but Mesa's software driver then ignores the steps it is given, and the halo is back.
fn sampleStrip(uv: vec2f, stepX: vec2f, stepY: vec2f) -> vec4f {
  let xIsLonger = length(stepX) > length(stepY);
  let along = select(stepY, stepX, xIsLonger);
  let across = select(stepX, stepY, xIsLonger);
  let taps = clamp(round(length(along) / max(length(across), 1e-12)), 1.0, 8.0);
  var sum = vec4f(0.0);
  for (var i = 0.5; i < taps; i += 1.0) {
    let tap = textureSampleGrad(discTexture, discSampler, uv + along * (i / taps - 0.5), along / taps, across);
    sum += select(vec4f(tap.rgb * tap.a, tap.a), tap, premultiplied);
  }
  return sum / taps;
}

// 4. A rim fades over its last pixel, and nothing outside the radius changes. Nor does a ring's hole, until the ring is
// under two pixels wide: then the inner rim gives way, so that the ring grows faint and doesn't break into dots.
fn coverage(reach: f32, inner: f32, pixelWidth: f32) -> f32 {
  let hole = inner + clamp(1.0 - inner - pixelWidth, 0.0, pixelWidth);
  return saturate((1.0 - reach) / pixelWidth) - select(0.0, saturate((hole - reach) / pixelWidth), inner > 0.0);
}

// One surface's premultiplied colour. `offset` is from where its depth was taken, which in depth of another size isn't
// the pixel's centre; following the slope from there keeps the disc smooth.
fn drape(place: vec2f, offset: vec2f, depth: f32, own: f32, neighbours: vec4f, further: vec4f) -> vec4f {
  let nearness = nearnessOf(vec4f(depth, own, own, own));
  let around = nearnessOf(neighbours);
  let slope = slopeOf(nearness.y, around);
  var change = dot(slope, offset);
  // Where depth runs straight through the neighbours, no more of them need be asked.
  if offCenter && length(around.xy + around.zw - 2.0 * nearness.y) > CURVED * length(slope) {
    change = changeToCenter(vec2i(place), depth, slope);
  }
  let local = toLocal(place, nearness.x + change);
  let reach = reachOf(local.xyz);
  if !(isSurface(depth) && local.w > 0.0 && reach < 1.0) {
    return vec4f(0.0);
  }

  // How `local` changes from this pixel to the next.
  let alongX = (discMatrix[0] + discMatrix[2] * slope.x) * (depthBuffer.texelsPerPixel.x * local.w);
  let alongY = (discMatrix[1] + discMatrix[2] * slope.y) * (depthBuffer.texelsPerPixel.y * local.w);
  let stepX = alongX.xy - local.xy * alongX.w;
  let stepY = alongY.xy - local.xy * alongY.w;

  var color = vec4f(discTint.rgb, 1.0) * discTint.a;
  if angled {
    let normal = normalOf(discMatrix, local.xyz, faceSlope(nearness.y, around, nearnessOf(further), slope));
    color *= facing(normal.z, discOutline.w);
  }
  if textured {
    color *= sampleStrip(local.xy * 0.5 + 0.5, stepX * 0.5, stepY * 0.5);
  }
  let outward = select(local.xy / max(reach, 1e-30), step(vec2f(reach), abs(local.xy)), discOutline.y == 1.0);
  let pixelWidth = clamp(length(vec2f(dot(stepX, outward), dot(stepY, outward))), 1e-6, 1.0);
  return color * coverage(reach, discOutline.x, pixelWidth);
}

@fragment
fn drawDisc(
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) perTexelX: vec4f,
  @location(1) @interpolate(flat, either) perTexelY: vec4f,
  @location(2) @interpolate(flat, either) perNearness: vec4f,
  @location(3) @interpolate(flat, either) atOrigin: vec4f,
  @location(4) @interpolate(flat, either) tint: vec4f,
  @location(5) @interpolate(flat, either) outline: vec4f,
) -> @location(0) vec4f {
  discMatrix = mat4x4f(perTexelX, perTexelY, perNearness, atOrigin);
  discTint = tint;
  discOutline = outline;
  let place = pixel.xy * depthBuffer.texelsPerPixel + depthBuffer.texelOfOrigin;
  let texel = clamp(vec2i(place), depthBuffer.firstTexel, depthBuffer.lastTexel);
  let own = loadOwnSamples(texel);
  if isClearlyOutside(place, own) {
    return vec4f(0.0);
  }

  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depths = resolveDepths(own, around, depthBuffer.skyDepth);
  let neighbours = transpose(around);
  var further = mat4x4f();
  if angled {
    further = loadFurther(texel);
  }
  let offset = place - vec2f(texel) - 0.5 - select(vec2f(0.0), depthBuffer.sampleOffset, offCenter);
  var color = vec4f(0.0);
  if multisampled {
    // A silhouette shows several surfaces in one pixel, and each gets its share. So does a crease, if angles count.
    let surfaces = select(1, 4, spread(depths) > 0.0 || (angled && isCrease(own, around)));
    for (var i = 0; i < surfaces; i++) {
      color += drape(place, offset, depths[i], own[i], neighbours[i], further[i]) / f32(surfaces);
    }
  } else {
    color = drape(place, offset, own.x, own.x, neighbours[0], further[0]);
  }

  return color * maskAt(pixel.xy);
}
