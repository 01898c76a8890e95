// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../surface-slope.wgsl ../pick.wgsl ../fullscreen.wgsl seal.wgsl
// A pick's answer, in two texels that start at an even one.

// What pick-columns.wgsl has found, if there is a radius.
@group(0) @binding(3) var finalists: texture_2d<u32>;

@fragment
fn answerPick(@builtin(position) texel: vec4f) -> @location(0) vec4u {
  var best = candidateAt(request.texel);
  for (var column = 0; request.radius > 0.0 && column <= request.last.x - request.first.x; column++) {
    let finalist = bitcast<vec4f>(textureLoad(finalists, vec2i(column, 0), 0));
    if beats(finalist, best) {
      best = finalist;
    }
  }
  if i32(texel.x) % 2 == 0 {
    return sealed(depthAndTexelOf(best));
  }
  return sealed(vec3f(slopeAt(best), 0.0));
}
