// Which part of a pixel lies inside a ring, by the even-odd rule. Follows shape-chords.wgsl.

// An area is asked at 16 points of the pixel, a bit each, so that two areas which share an edge share the pixel out
// exactly. Each has a row and a column to itself. For a pick, they all lie at the centre.
const ALL_SAMPLES = 0xffff;
const SPREAD = select(1.0, 1e-6, picking);

// A ray runs along x from each sample. These are the samples whose ray has the chord's ends on either side.
fn samplesBetweenEnds(rowHeight: f32) -> i32 {
  let below = vec2i(1) << vec2u(vec2i(clamp(ceil(ends.yw / rowHeight + 7.5), vec2f(0.0), vec2f(16.0))));
  return (below.x - 1) ^ (below.y - 1);
}

// The samples that have a near chord ahead of them. `grid` is the step from row to row, and then from column to column.
fn samplesBefore(grid: vec3f) -> i32 {
  // From its lower end, so that the area on its other side, which may run the other way, rounds the same.
  let isRising = ends.y < ends.w;
  let area = areaUnderChord(select(ends.zw, ends.xy, isRising));
  let along = ends.zw - ends.xy;
  let sides = vec3f(area, cross2(grid.xy, along), grid.z * along.y) * select(-1.0, 1.0, isRising);
  var samples = 0.0;
  for (var i = 0; i < 4; i++) {
    let rows = vec4i(0, 1, 2, 3) + 4 * i;
    let columns = (rows * 7 + 3) & vec4i(15);
    let isAhead = vec4f(sides.x) > (vec4f(rows) - 7.5) * sides.y + (vec4f(columns) - 7.5) * sides.z;
    samples += dot(vec4f(isAhead), vec4f(1.0, 2.0, 4.0, 8.0)) * f32(1i << u32(4 * i));
  }
  return i32(samples);
}

// A ray crosses a chord as often as its segments, but for an even number, if it starts outside their bulge.
fn samplesInside() -> i32 {
  let rise = vec2f(footprint[0].y, footprint[1].y);
  let height = max(length(rise), 1e-18);
  let skew = dot(vec2f(footprint[0].x, footprint[1].x), rise);
  let grid = vec3f(skew / height, height, cross2(footprint[0], footprint[1]) / height) * (SPREAD / 16.0);
  let fineEnough = finestStep * SPREAD / 256.0;
  var inside = 0;
  beginWalk(0, floorLog4(max(ring.y >> 1, 1)));
  let topLevel = level;
  loop {
    level = min(level, topLevel);
    readChord();
    let rows = samplesBetweenEnds(grid.y);
    let isNear = isChordNear(0.0, 0.75, vec2f());
    let descends = isNear && bulge > fineEnough;
    // All samples are on one side of a far chord. This asks the point between them that is level with some of it.
    let y = clamp(0.0, min(ends.y, ends.w), max(ends.y, ends.w));
    let side = cross2(ends.xy - grid.xy * (y / grid.y), ends.zw - ends.xy);
    inside ^= select(0, rows, !isNear && (side > 0.0) == (ends.y < ends.w));
    if isNear && !descends && rows != 0 {
      inside ^= rows & samplesBefore(grid);
    }
    stepOn(descends);
    continuing {
      break if segment >= ring.y;
    }
  }
  return inside;
}
