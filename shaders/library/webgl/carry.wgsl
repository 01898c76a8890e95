// A row of texels as vertices, which transform feedback puts in a buffer.

@group(0) @binding(0) var answers: texture_2d<u32>;

struct Carried {
  @builtin(position) position: vec4f,
  @location(0) @interpolate(flat, either) words: vec4u,
}

@vertex
fn carryTexel(@builtin(vertex_index) index: u32) -> Carried {
  return Carried(vec4f(0.0, 0.0, 0.0, 1.0), textureLoad(answers, vec2u(index, 0), 0));
}
