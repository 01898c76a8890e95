// Walks along a ring or a path in long strides where it is far from the probe, and in short ones where it is near.
// Any 4, 16, 64 … segments in a row are stored as one chord, with how far they bulge from it: see
// src/depth/chord-tree.ts. Follows shape-plane.wgsl.

// The ring's address, its number of segments, and the address and the number of nodes of its tree of boxes.
var<private> ring: vec4i;
var<private> ringSize: i32;
// The chord stands for 4^level segments from `segment` on.
var<private> segment: i32;
var<private> level: i32;
var<private> bulge: f32;
// Its start in xy and its end in zw, counted from the probe.
var<private> endsWhole: vec4i;
var<private> endsFraction: vec4f;
var<private> ends: vec4f;
// Where the next one starts.
var<private> nextWhole: vec2i;
var<private> nextFraction: vec2f;

fn enterRing(number: i32) {
  ring = integersAt(shapeView.rings + number);
  ringSize = ring.y + (ring.y >> 1);
}

fn floorLog4(count: i32) -> i32 {
  return ((bitcast<i32>(f32(count)) >> 23) - 127) >> 1;
}

// Reads the end of a chord, whose start is given.
fn readEnd(address: i32, startWhole: vec2i, startFraction: vec2f) {
  let words = wordsAt(address);
  endsWhole = vec4i(startWhole, vec2i(words.xy) - hereWhole);
  endsFraction = vec4f(startFraction, vec2f(vec2i(words.zw >> vec2u(8))) * (1.0 / ONE) - hereFraction);
  ends = vec4f(endsWhole) + endsFraction;
  bulge = bitcast<f32>((words.z << 24) | ((words.w & 255) << 16));
}

fn beginWalk(first: i32, firstLevel: i32) {
  segment = first;
  level = firstLevel;
  readEnd(ring.x + first, vec2i(), vec2f());
  nextWhole = endsWhole.zw;
  nextFraction = endsFraction.zw;
}

// The leaf of a ring's boxes is a chord, with its level in the last four bits. Returns the segment after it.
fn beginChunk(leaf: i32) -> i32 {
  beginWalk(leaf >> 4, leaf & 15);
  return min(segment + (1i << u32(2 * level)), ring.y);
}

fn readChord() {
  let shift = u32(2 * level);
  readEnd(ring.x + ringSize - (ringSize >> shift) + 3 * level + (segment >> shift) + 1, nextWhole, nextFraction);
}

// Goes on to the chord's first quarter, or else to the longest chord that starts at its end.
fn stepOn(descends: bool) {
  segment += select(1i << u32(2 * level), 0, descends);
  level = select(floorLog4(segment & -segment), level - 1, descends);
  nextWhole = select(endsWhole.zw, endsWhole.xy, descends);
  nextFraction = select(endsFraction.zw, endsFraction.xy, descends);
}

// Whether the segments of the chord, grown by `margin` units, may come within `reach` pixels. They all lie beyond a
// line across the way to its nearest point, and this goes by that line's distance on screen.
fn isChordNear(margin: f32, reach: f32, receding: vec2f) -> bool {
  let along = ends.zw - ends.xy;
  let nearest = ends.xy + along * saturate(-dot(ends.xy, along) / max(dot(along, along), 1e-30));
  let away = max(length(nearest), 1e-18);
  let gap = away - bulge - margin - 1e-6 * (abs(ends.x) + abs(ends.y));
  return gap <= 1e-18 + reach * length(nearest * footprint / away - gap * receding);
}

// cross2(start, end), which is the chord's length times how far its line passes from the probe. `end` is either
// of its ends. With both of them thousands of pixels off, f32 can't say.
fn areaUnderChord(end: vec2f) -> f32 {
  let along = ends.zw - ends.xy;
  let whole = vec2f(exactDot(vec3i(endsWhole.xy, 0), vec3i(endsWhole.w, -endsWhole.z, 0)));
  let rest = cross2(vec2f(endsWhole.xy), endsFraction.zw) + cross2(endsFraction.xy, ends.zw);
  let isLong = dot(along, along) > max(1e8 * finestStep * finestStep, 1.0);
  return select(cross2(end, along), whole.x * ONE + whole.y + rest, isLong);
}
