// Centres a disc on what the depth shows at a pixel, and works out the matrix that the CPU gives any other disc.
// Follows surface-slope.wgsl and nearest-surface.wgsl.

struct PixelDisc {
  // Takes (texel, nearness, 1) to the world, counted from a point by the camera, so f32 holds it anywhere on Earth.
  toWorld: mat4x4f,
  // No axis stands for the surface's normal, and no top for the default.
  axis: vec3f,
  radius: f32,
  top: vec3f,
  // What a pixel spans where w is 1, for a radius in pixels. Otherwise 0.
  pixelSpan: f32,
  // As in disc.wgsl, but with 1 / heightBand in z.
  outline: vec4f,
  // Its pixel, as nearest-surface.wgsl takes it.
  query: vec4f,
  pickRadius: f32,
  row: i32,
}

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> pixelDisc: PixelDisc;

fn rightOf(axis: vec3f) -> vec3f {
  let wanted = cross(pixelDisc.top, axis);
  let usual = cross(select(vec3f(0.0, 1.0, 0.0), vec3f(0.0, 0.0, -1.0), abs(axis.y) > 0.7071), axis);
  // A surface may face the way that `top` points.
  return normalize(select(usual, wanted, length(wanted) > 0.01));
}

// One texel of the disc's row in discTransforms: the four columns of its matrix, and then its outline.
fn transformTexel(column: i32) -> vec4f {
  let texel = vec2i(nearestAround(pixelDisc.query, pixelDisc.pickRadius, 0, 1).xy);
  let depth = centralDepth(texel);
  let toWorld = pixelDisc.toWorld;
  let point = toWorld * vec4f(vec2f(texel) + 0.5, nearnessOf(vec4f(depth)).x, 1.0);
  if !isSurface(depth) || point.w <= 0.0 {
    // With w below 0 everywhere, it reaches no tile.
    return vec4f(0.0, 0.0, 0.0, select(0.0, -1.0, column == 3));
  }
  let center = point.xyz / point.w;
  let radius = pixelDisc.radius * select(1.0, pixelDisc.pixelSpan / point.w, pixelDisc.pixelSpan > 0.0);
  if column == 4 {
    return pixelDisc.outline * vec4f(1.0, 1.0, radius, 1.0);
  }
  var axis = pixelDisc.axis;
  if all(axis == vec3f()) {
    axis = normalOf(toWorld, center, slopeForNormal(texel).xy);
  }
  let right = rightOf(axis);
  let axes = mat3x3f(right, cross(right, axis), axis);
  let inWorld = pixelDisc.toWorld[column];
  return vec4f((inWorld.xyz - center * inWorld.w) * axes / radius, inWorld.w);
}
