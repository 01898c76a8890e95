// Before the discs are drawn: the range of nearness in each tile of the depth buffer, for disc-tiles.wgsl.

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> firstTile: vec2i;
@group(0) @binding(3) var tileRanges: texture_storage_2d<rgba32float, write>;

@compute @workgroup_size(TILES_A_GROUP, TILES_A_GROUP)
fn measureTile(@builtin(global_invocation_id) id: vec3u) {
  let tile = firstTile + vec2i(id.xy);
  let first = depthBuffer.firstTexel;
  let last = depthBuffer.lastTexel;
  var low = vec4f(1.0);
  var high = vec4f(0.0);
  for (var y = 0; y < TILE; y++) {
    for (var x = 0; x < TILE; x++) {
      let depths = loadSamples(clamp(tile * TILE + vec2i(x, y), first, last));
      // Sky would stretch the range out to the horizon.
      let counts = (depths > vec4f(0.0)) & (depths < vec4f(1.0));
      low = select(low, min(low, depths), counts);
      high = select(high, max(high, depths), counts);
    }
  }
  let range = vec2f(-largest(-low), largest(high));
  let ends = nearnessOf(range.xyxy);
  textureStore(tileRanges, tile, vec4f(min(ends.x, ends.y), max(ends.x, ends.y), f32(range.x <= range.y), 0.0));
}
