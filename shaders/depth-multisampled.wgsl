@group(0) @binding(0) var depthTexture: texture_multisampled_2d<f32>;

const multisampled = true;

fn loadSamples(pixel: vec2i) -> vec4f {
  return vec4f(
    textureLoad(depthTexture, pixel, 0).r,
    textureLoad(depthTexture, pixel, 1).r,
    textureLoad(depthTexture, pixel, 2).r,
    textureLoad(depthTexture, pixel, 3).r,
  );
}
