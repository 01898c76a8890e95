// The raw WebGPU example's scene: rolling hills, made from the vertex index alone.

const CELLS = 96u;

@group(0) @binding(0) var<uniform> viewProjection: mat4x4f;

struct Hill {
  @builtin(position) clip: vec4f,
  @location(0) normal: vec3f,
}

// One instance is one row of cells, drawn as a strip.
@vertex
fn place(@builtin(vertex_index) index: u32, @builtin(instance_index) row: u32) -> Hill {
  let at = (vec2f(f32(index / 2u), f32(row + index % 2u)) / f32(CELLS) - 0.5) * 20.0;
  let wave = 0.7 * at;
  let height = sin(wave.x) * cos(wave.y);
  let normal = vec3f(-0.7 * cos(wave.x) * cos(wave.y), 1.0, 0.7 * sin(wave.x) * sin(wave.y));
  return Hill(viewProjection * vec4f(at.x, height, at.y, 1.0), normal);
}

@fragment
fn shade(@location(0) normal: vec3f) -> @location(0) vec4f {
  let light = 0.35 + 0.65 * max(dot(normalize(normal), vec3f(-0.6, 0.7, 0.39)), 0.0);
  return vec4f(vec3f(0.42, 0.62, 0.5) * light, 1.0);
}
