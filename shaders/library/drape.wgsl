// What the passes of discs and shapes share: tiles as quads, and the mask. The constant `fromBottom` says which way
// pixels count.

// From tile-depths.wgsl.
@group(0) @binding(2) var tileRanges: texture_2d<f32>;
@group(0) @binding(3) var maskTexture: texture_2d<f32>;

// One of the six vertices of the quad between two corners, which are in texels.
fn tileCorner(start: vec2f, end: vec2f, index: u32) -> vec4f {
  // Two triangles: the bits say which vertices are on the right, and which at the bottom.
  let texel = select(start, end, ((vec2u(0x32, 0x2c) >> vec2u(index % 6)) & vec2u(1)) == vec2u(1));
  // The outermost tiles go on to the scissor, which is the viewport: a texel of small depth may straddle its edge.
  let past = vec2f(texel > vec2f(depthBuffer.lastTexel)) - vec2f(texel <= vec2f(depthBuffer.firstTexel));
  let pixel = round((texel + past - depthBuffer.texelOfOrigin) / depthBuffer.texelsPerPixel);
  return vec4f((pixel / depthBuffer.frameSize * 2.0 - 1.0) * vec2f(1.0, select(-1.0, 1.0, fromBottom)), 0.0, 1.0);
}

fn maskAt(pixel: vec2f) -> f32 {
  if !masked {
    return 1.0;
  }
  let texel = pixel / depthBuffer.frameSize * vec2f(textureDimensions(maskTexture));
  return saturate(textureLoad(maskTexture, vec2i(texel), 0).r);
}
