// Four ramps of depth side by side, each over 2×2 pixels: up and down along x, then up and down along y.

@vertex
fn placeRamp(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  let ramp = index / 6;
  // Two triangles: the bits say which vertices are on the right, and which at the top.
  let corner = vec2f((vec2u(0x32, 0x2c) >> vec2u(index % 6)) & vec2u(1));
  let rise = (select(corner.x, corner.y, ramp >= 2) - 0.5) * select(0.8, -0.8, ramp % 2 == 1);
  return vec4f((f32(ramp) + corner.x) / 2.0 - 1.0, corner.y * 2.0 - 1.0, 0.5 + rise, 1.0);
}
