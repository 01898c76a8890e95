// One depth a texel into an r32float texture, for the adapters. Follows depth-resolve.wgsl.

@fragment
fn keepDepth(@builtin(position) texel: vec4f) -> @location(0) vec4f {
  return vec4f(depthAt(vec2i(texel.xy), skyDepth));
}
