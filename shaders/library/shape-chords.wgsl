// Walks along a ring or a path in long strides where it is far from the probe, and in short ones where it is near.
// Any 4, 16, 64 … segments in a row are stored as one chord, with how far they bulge from it: see
// src/depth/chord-tree.ts. Follows shape-plane.wgsl.

// The ring's address, its number of segments, the size of its tree, and the address of its distances.
var<private> ring: vec4i;
// The chord stands for 4^level segments from `segment` on.
var<private> segment: i32;
var<private> level: i32;
var<private> topLevel: i32;
var<private> bulge: f32;
// Its start in xy and its end in zw, counted from the probe.
var<private> endsWhole: vec4i;
var<private> endsFraction: vec4f;
var<private> ends: vec4f;
// cross2(start, end), and its point that is nearest to the probe.
var<private> area: f32;
var<private> nearest: vec2f;

fn floorLog4(count: i32) -> i32 {
  return ((bitcast<i32>(f32(count)) >> 23) - 127) >> 1;
}

fn readEnd(address: i32) {
  let words = wordsAt(address);
  endsWhole = vec4i(endsWhole.xy, vec2i(words.xy) - hereWhole);
  endsFraction = vec4f(endsFraction.xy, vec2f(vec2i(words.zw >> vec2u(8))) / ONE - hereFraction);
  bulge = bitcast<f32>((words.z << 24) | ((words.w & 255) << 16));
}

fn startFromEnd() {
  endsWhole = endsWhole.zwzw;
  endsFraction = endsFraction.zwzw;
}

// The walk may start a little before `first`, where a long stride does.
fn beginWalk(first: i32, end: i32) {
  topLevel = floorLog4(end - first);
  level = topLevel;
  segment = first & -(1i << u32(2 * level));
  readEnd(ring.x + segment);
  startFromEnd();
}

// With both ends thousands of pixels off, f32 can't say where a chord passes.
fn isLong(along: vec2f) -> bool {
  return dot(along, along) > max(1e8 * finestStep * finestStep, 1.0);
}

fn readChord() {
  let shift = u32(2 * level);
  readEnd(ring.x + ring.z - (ring.z >> shift) + 3 * level + (segment >> shift) + 1);
  ends = vec4f(endsWhole) + endsFraction;
  let along = ends.zw - ends.xy;
  let squared = max(dot(along, along), 1e-30);
  area = cross2(ends.xy, along);
  if isLong(along) {
    let whole = vec2f(exactDot(vec3i(endsWhole.xy, 0), vec3i(endsWhole.w, -endsWhole.z, 0)));
    let rest = cross2(vec2f(endsWhole.xy), endsFraction.zw) + cross2(endsFraction.xy, ends.zw);
    area = whole.x * ONE + whole.y + rest;
  }
  let foot = vec2f(along.y, -along.x) * (area / squared);
  nearest = select(select(foot, ends.zw, dot(ends.zw, along) <= 0.0), ends.xy, dot(ends.xy, along) >= 0.0);
}

fn passChord() {
  segment += 1i << u32(2 * level);
  level = min(floorLog4(segment & -segment), topLevel);
  startFromEnd();
}

// Whether the segments of the chord, grown by `margin` units, may come within `reach` pixels. They all lie beyond a
// line across the way to its nearest point, and this is that line's distance on screen.
fn isChordNear(margin: f32, reach: f32, receding: vec2f) -> bool {
  let away = max(length(nearest), 1e-18);
  let gap = away - bulge - margin;
  return gap <= 1e-18 + reach * length(nearest * footprint / away - gap * receding);
}
