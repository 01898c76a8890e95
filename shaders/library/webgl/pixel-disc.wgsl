// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../surface-slope.wgsl ../nearest-surface.wgsl ../pixel-disc.wgsl ../fullscreen.wgsl

@fragment
fn storeTransform(@builtin(position) texel: vec4f) -> @location(0) vec4f {
  return transformTexel(i32(texel.x));
}
