// Copies one pixel's depth into a buffer. A texture copy can't: it must take a whole depth texture, and not every format.

struct Request {
  pixel: vec2i,
  slot: u32,
  skyDepth: f32,
}

@group(0) @binding(1) var<uniform> request: Request;
@group(0) @binding(2) var<storage, read_write> results: array<f32>;

@compute @workgroup_size(1)
fn pick() {
  results[request.slot] = depthAt(request.pixel, request.skyDepth);
}
