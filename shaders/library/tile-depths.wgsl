// The range of nearness in each tile of the depth buffer, for disc-tiles.wgsl and shape-tiles.wgsl.

struct Measuring {
  // The tiles that the discs with a centre can reach: left, top, right, bottom.
  box: vec4i,
  firstTile: vec2i,
  // How many discs are given by their pixel. The constant `atPixel` says whether there are any.
  pixelDiscCount: i32,
}

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> measuring: Measuring;

// The CPU can't know where a disc at a pixel lies, so every tile is asked.
fn isWanted(tile: vec2i) -> bool {
  var wanted = all(tile >= measuring.box.xy) && all(tile < measuring.box.zw);
  let center = (vec2f(tile) + 0.5) * TILE;
  let anyDepth = vec2f(0.0, select(1.0, 1e12, logarithmic));
  for (var row = 0; row < measuring.pixelDiscCount && !wanted; row++) {
    wanted = reaches(transformMatrix(row), transformColumn(row, 4), center, vec2f(0.5 * TILE + 1.0), anyDepth);
  }
  return wanted;
}

// The least and the most nearness, and 1 if there is any surface.
fn measureTile(tile: vec2i) -> vec4f {
  if atPixel && !isWanted(tile) {
    return vec4f(0.0);
  }
  let first = depthBuffer.firstTexel;
  let last = depthBuffer.lastTexel;
  var low = vec4f(1.0);
  var high = vec4f(0.0);
  for (var y = 0; y < TILE; y++) {
    for (var x = 0; x < TILE; x++) {
      let depths = loadSamples(clamp(tile * TILE + vec2i(x, y), first, last));
      // Sky would stretch the range out to the horizon.
      let counts = areSurfaces(depths);
      low = select(low, min(low, depths), counts);
      high = select(high, max(high, depths), counts);
    }
  }
  let range = vec2f(-largest(-low), largest(high));
  let ends = nearnessOf(range.xyxy);
  return vec4f(min(ends.x, ends.y), max(ends.x, ends.y), f32(range.x <= range.y), 0.0);
}
