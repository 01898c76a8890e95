@group(0) @binding(3) var discTransforms: texture_storage_2d<rgba32float, write>;

@compute @workgroup_size(5)
fn storeTransform(@builtin(local_invocation_index) column: u32) {
  textureStore(discTransforms, vec2i(i32(column), pixelDisc.row), transformTexel(i32(column)));
}
