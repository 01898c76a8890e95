// What the pick and the disc know of someone else's depth buffer. The constant `logarithmic` is set before this.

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
  layer: i32,
}

// Every kind of depth as one: larger toward the camera, and linear on screen across a plane. It is reversed depth,
// as f32 is finest near 0; or 1/w.
fn nearnessOf(depth: vec4f) -> vec4f {
  if !logarithmic {
    return abs(depth - depthBuffer.skyDepth);
  }
  let forward = abs(depth - (1.0 - depthBuffer.skyDepth));
  return 1.0 / (depthBuffer.logScale * exp2(depthBuffer.logOctaves * forward) - depthBuffer.logShift);
}

// One end of the range is sky, and the other is what a discarded buffer reads as.
fn isSurface(depth: f32) -> bool {
  return depth > 0.0 && depth < 1.0;
}
