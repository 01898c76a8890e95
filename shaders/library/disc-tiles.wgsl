// Keeps the disc's cost near the disc. Each tile in its box on screen is a quad, which shrinks to nothing unless the
// disc can touch the depths that tile-depths.wgsl found there.

struct DiscInstance {
  // With `atPixel`, x is its row of discTransforms, which has the matrix and the outline.
  @location(0) perTexelX: vec4f,
  @location(1) perTexelY: vec4f,
  @location(2) perNearness: vec4f,
  @location(3) atOrigin: vec4f,
  @location(4) tint: vec4f,
  @location(5) outline: vec4f,
  // Its box in texels: left, top, right, bottom.
  @location(6) box: vec4f,
}

// What drawDisc takes.
struct TileCorner {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(flat, either) perTexelX: vec4f,
  @location(1) @interpolate(flat, either) perTexelY: vec4f,
  @location(2) @interpolate(flat, either) perNearness: vec4f,
  @location(3) @interpolate(flat, either) atOrigin: vec4f,
  @location(4) @interpolate(flat, either) tint: vec4f,
  @location(5) @interpolate(flat, either) outline: vec4f,
}

fn canTouch(toDisc: mat4x4f, outline: vec4f, center: vec2f, halfSize: vec2f, measured: vec2f) -> bool {
  // A pixel's depth is carried along its slope a little way past its texel. And f32 rounds.
  let whole = measured + vec2f(-1.0, 1.0) * ((measured.y - measured.x) / 8.0 + measured.y * 1e-6);

  // A ring's hole is convex, so a tile that is in it at both ends of its range is in it throughout.
  let margin = abs(toDisc[0]) * (halfSize.x + 1.0) + abs(toDisc[1]) * (halfSize.y + 1.0);
  let far = toDisc * vec4f(center, whole.x, 1.0);
  let near = toDisc * vec4f(center, whole.y, 1.0);
  let reach = vec2f(length(abs(far.xy) + margin.xy), length(abs(near.xy) + margin.xy));
  let inHole = all(reach < outline.x * (vec2f(far.w, near.w) - margin.w));
  return reaches(toDisc, outline, center, halfSize, whole) && !inHole;
}

@vertex
fn placeTile(disc: DiscInstance, @builtin(vertex_index) index: u32) -> TileCorner {
  let first = vec2u(disc.box.xy) / TILE;
  let last = (vec2u(disc.box.zw) - 1) / TILE;
  let across = last.x - first.x + 1;
  let tile = first + vec2u(index / 6 % across, index / 6 / across);
  let start = max(vec2f(tile * TILE), disc.box.xy);
  let end = min(vec2f(tile * TILE + TILE), disc.box.zw);
  let range = textureLoad(tileRanges, min(tile, last), 0);

  var clip = vec4f(2.0, 2.0, 2.0, 1.0);
  var toDisc = mat4x4f(disc.perTexelX, disc.perTexelY, disc.perNearness, disc.atOrigin);
  var outline = disc.outline;
  let hasSurface = tile.y <= last.y && range.z == 1.0;
  if atPixel && hasSurface {
    toDisc = transformMatrix(i32(disc.perTexelX.x));
    outline = transformColumn(i32(disc.perTexelX.x), 4);
  }
  if hasSurface && canTouch(toDisc, outline, (start + end) / 2.0, (end - start) / 2.0 + 0.5, range.xy) {
    clip = tileCorner(start, end, index);
  }
  return TileCorner(clip, toDisc[0], toDisc[1], toDisc[2], toDisc[3], disc.tint, outline);
}
