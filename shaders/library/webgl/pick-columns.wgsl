// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../surface-slope.wgsl ../pick.wgsl ../fullscreen.wgsl
// Each fragment searches one column of a pick's box. It writes bits, since every device can draw into whole numbers.

@fragment
fn searchColumn(@builtin(position) texel: vec4f) -> @location(0) vec4u {
  return bitcast<vec4u>(bestOf(i32(texel.x), request.last.x - request.first.x + 1));
}
