// What the pick and the disc know of someone else's depth buffer. The constants `logarithmic` and `offCenter` are
// set before this.

struct DepthBuffer {
  // A pixel of the frame lies at pixel · texelsPerPixel + texelOfOrigin. Upside down, the scale in y is negative.
  texelsPerPixel: vec2f,
  texelOfOrigin: vec2f,
  // The camera's part.
  firstTexel: vec2i,
  lastTexel: vec2i,
  // Logarithmic depth stands for w = logScale · 2^(logOctaves · depth) − logShift.
  logScale: f32,
  logOctaves: f32,
  logShift: f32,
  skyDepth: f32,
  frameSize: vec2f,
  // With `offCenter`: where in its texel each depth was taken, from the centre.
  sampleOffset: vec2f,
  // Surfaces lie strictly between these: the ends of the depth range, less rounding.
  surfaceBounds: vec2f,
  // From skyDepth to the range's far end.
  farGap: f32,
  // How far rounding may have moved a stored depth: this much, and this share of itself.
  rounding: f32,
  relativeRounding: f32,
  layer: i32,
}

// Every kind of depth as one: larger toward the camera, and linear on screen across a plane. It is reversed depth
// from the far plane, as f32 is finest near 0; or 1/w.
fn nearnessOf(depth: vec4f) -> vec4f {
  if !logarithmic {
    return max(abs(depth - depthBuffer.skyDepth) - depthBuffer.farGap, vec4f(0.0));
  }
  let forward = abs(depth - (1.0 - depthBuffer.skyDepth));
  return 1.0 / (depthBuffer.logScale * exp2(depthBuffer.logOctaves * forward) - depthBuffer.logShift);
}

// The unit normal, facing the camera, of a surface whose nearness has this slope from texel to texel. `toSpace` takes
// (texel, nearness, 1) to the space that `point` and the result are in.
fn normalOf(toSpace: mat4x4f, point: vec3f, slope: vec2f) -> vec3f {
  let toward = toSpace[2].xyz - point * toSpace[2].w;
  let alongX = toSpace[0].xyz - point * toSpace[0].w + toward * slope.x;
  let alongY = toSpace[1].xyz - point * toSpace[1].w + toward * slope.y;
  let normal = normalize(cross(normalize(alongX), normalize(alongY)));
  return select(normal, -normal, dot(normal, toward) < 0.0);
}

// One end of the range is sky, and the other is what a discarded buffer reads as. Beyond them lie other layers.
fn areSurfaces(depths: vec4f) -> vec4<bool> {
  return (depths > depthBuffer.surfaceBounds.xxxx) & (depths < depthBuffer.surfaceBounds.yyyy);
}

fn isSurface(depth: f32) -> bool {
  return depth > depthBuffer.surfaceBounds.x && depth < depthBuffer.surfaceBounds.y;
}

// A texel's samples with another layer's as sky, so that none of those is taken for the nearest or goes into a mean.
fn loadOwnSamples(texel: vec2i) -> vec4f {
  let depths = loadSamples(texel);
  if !multisampled {
    return depths;
  }
  let isOther = !areSurfaces(depths) & (depths > vec4f(0.0)) & (depths < vec4f(1.0));
  return select(depths, vec4f(depthBuffer.skyDepth), isOther);
}
