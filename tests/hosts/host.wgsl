// The tests' stand-in for someone else's renderer: grey triangles, given in clip space.

@vertex
fn place(@location(0) clip: vec4f) -> @builtin(position) vec4f {
  return clip;
}

@fragment
fn shade() -> @location(0) vec4f {
  return vec4f(0.4, 0.4, 0.4, 1.0);
}
