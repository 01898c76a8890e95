@group(0) @binding(3) var discTransforms: texture_storage_2d<rgba32float, write>;

@compute @workgroup_size(1)
fn storeTransform() {
  var transform = transformOfDisc();
  for (var column = 0; column < 4; column++) {
    textureStore(discTransforms, vec2i(column, pixelDisc.row), transform.toDisc[column]);
  }
  textureStore(discTransforms, vec2i(4, pixelDisc.row), transform.outline);
}
