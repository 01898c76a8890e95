// In place of shape-pick.wgsl, so that a pick compiles none of the shapes' code until there are some.
fn partAt(texel: vec2i) -> f32 {
  return 0.0;
}
