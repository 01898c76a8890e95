// #include ../depth-single.wgsl ../fullscreen.wgsl seal.wgsl
// For each of the four ramps, the depth of its first pixel, and of that one's neighbours in x and in y.

@fragment
fn readRamp(@builtin(position) texel: vec4f) -> @location(0) vec4u {
  let first = vec2i(2 * i32(texel.x), 0);
  return sealed(vec3f(loadSamples(first).x, loadSamples(first + vec2i(1, 0)).x, loadSamples(first + vec2i(0, 1)).x));
}
