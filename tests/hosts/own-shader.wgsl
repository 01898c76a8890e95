@group(0) @binding(0) var<storage, read_write> io: array<mat4x4f, 2>;

// The matrix comes in first; then the pixel and depth, the size, and room for the answer.
@compute @workgroup_size(1)
fn main() {
  io[1][2] = vec4f(screenToWorld(io[1][0].xy, io[1][0].z, io[1][1].xy, io[0]), 1.0);
}
