// Which depths of a tile a disc can touch. For disc-tiles.wgsl and tile-depths.wgsl.

// The row that pixel-disc.wgsl has written for each disc given by its pixel: a matrix, and then its outline.
@group(0) @binding(4) var discTransforms: texture_2d<f32>;

fn transformColumn(row: i32, column: i32) -> vec4f {
  return textureLoad(discTransforms, vec2i(column, row), 0);
}

fn transformMatrix(row: i32) -> mat4x4f {
  return mat4x4f(transformColumn(row, 0), transformColumn(row, 1), transformColumn(row, 2), transformColumn(row, 3));
}

// Before the divide by w, a plane is as flat in (texel, nearness) as in the world. So each of the four planes
// w ± a = 0 and w ± b = 0 leaves the tile a range of nearness in which some of it is on the inner side. This is what
// all four leave of `range`. The arguments are rows of the disc's matrix.
fn within(range: vec2f, w: vec4f, a: vec4f, b: vec4f, center: vec2f, halfSize: vec2f) -> vec2f {
  let planes = transpose(mat4x4f(w + a, w - a, w + b, w - b));
  let best = planes[0] * center.x + planes[1] * center.y + planes[3] +
    abs(planes[0]) * halfSize.x + abs(planes[1]) * halfSize.y;
  let rising = planes[2] >= vec4f(0.0);
  let crossing = -best / select(min(planes[2], vec4f(-1e-20)), max(planes[2], vec4f(1e-20)), rising);
  let low = select(vec4f(range.x), crossing, rising);
  let high = select(crossing, vec4f(range.y), rising);
  return vec2f(max(range.x, largest(low)), min(range.y, -largest(-high)));
}

// An octagon round the disc: a square, and one turned by 45°. Then the band.
fn reaches(toDisc: mat4x4f, outline: vec4f, center: vec2f, halfSize: vec2f, whole: vec2f) -> bool {
  let rows = transpose(toDisc);
  let corner = select(sqrt(2.0), 2.0, outline.y == 1.0);
  var range = within(whole, rows[3], rows[0], rows[1], center, halfSize);
  range = within(range, corner * rows[3], rows[0] + rows[1], rows[0] - rows[1], center, halfSize);
  range = within(range, rows[3], outline.z * rows[2], outline.z * rows[2], center, halfSize);
  return range.x <= range.y;
}
