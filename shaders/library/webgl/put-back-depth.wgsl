// #include ../depth-single.wgsl ../fullscreen.wgsl
// Writes a copy of depth back where it came from. A blit can't write to a multisampled buffer.

@fragment
fn putBackDepth(@builtin(position) texel: vec4f) -> @builtin(frag_depth) f32 {
  return loadSamples(vec2i(texel.xy)).x;
}
