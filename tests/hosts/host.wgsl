// The tests' stand-in for someone else's renderer: grey triangles, given in clip space. host.js sets the constants.

struct Placed {
  @builtin(position) position: vec4f,
  @location(0) w: f32,
}

@vertex
fn place(@location(0) clip: vec4f) -> Placed {
  return Placed(clip, clip.w);
}

@vertex
fn placeSky(@builtin(vertex_index) index: u32) -> Placed {
  return Placed(vec4f(vec2f(f32(index & 1), f32(index >> 1)) * 4.0 - 1.0, f32(!reversed), 1.0), 1.0);
}

fn colorFor(depth: f32) -> vec4f {
  return select(vec4f(grey, grey, grey, 1.0), vec4f(depth), isCopy);
}

@fragment
fn shade(placed: Placed) -> @location(0) vec4f {
  return colorFor(placed.position.z);
}

struct Shaded {
  @location(0) color: vec4f,
  @builtin(frag_depth) depth: f32,
}

@fragment
fn shadeWithDepth(placed: Placed) -> Shaded {
  let start = max(near, 1e-9);
  let forward = select(log(1.0 + placed.w) / log(1.0 + far), log(placed.w / start) / log(far / start), near > 0.0);
  let depth = select(forward, 1.0 - forward, reversed);
  return Shaded(colorFor(depth), depth);
}
