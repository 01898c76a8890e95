// Three floats on their way back to the CPU, with a checksum that src/webgl/readback.ts works out again. The constant
// `serial` is new for each read-back, so that an old answer can't pass for a new one.
fn sealed(values: vec3f) -> vec4u {
  let bits = bitcast<vec3u>(values);
  return vec4u(bits, bits.x + 3u * bits.y + 5u * bits.z + u32(serial));
}
