// How much of a pixel one ring covers: as a line, or as the edge of an area. Follows shape-chords.wgsl.

// The part's half width in units and in pixels, its maxAngle, and its kind.
var<private> style: vec4f;
const FILL = 0.0;
const DASHED = 2.0;

// An area is asked at 16 points of the pixel, a bit each, so that two areas which share an edge share the pixel out
// exactly. Point i lies in row i, and `sampleSpread` is the share of the pixel that they are spread over.
const ALL_SAMPLES = 0xffff;
var<private> sampleSpread: f32;

fn samplesBelow(y: f32, rowHeight: f32) -> i32 {
  return (1i << u32(clamp(ceil(y / rowHeight + 7.5), 0.0, 16.0))) - 1;
}

// The even-odd rule: a ray runs along x from each sample, and these are the ones that the chord crosses. A chord
// crosses as often as its segments do, but for an even number, so long as the sample is outside their bulge.
fn crossedSamples(isNear: bool) -> i32 {
  let rise = vec2f(footprint[0].y, footprint[1].y);
  let height = max(length(rise), 1e-18);
  let perRow = vec2f(dot(vec2f(footprint[0].x, footprint[1].x), rise) / height, height) * (sampleSpread / 16.0);
  let rows = samplesBelow(ends.y, perRow.y) ^ samplesBelow(ends.w, perRow.y);
  if rows == 0 {
    return 0;
  }
  // From its lower end, so that the area on its other side, which may run the other way, rounds the same.
  let isRising = ends.y < ends.w;
  let sorted = select(ends.zwxy, ends, isRising);
  let along = sorted.zw - sorted.xy;
  let side = select(cross2(sorted.xy, along), select(-area, area, isRising), isLong(along));
  if !isNear {
    return select(0, rows, side > cross2(perRow, along) * (clamp(0.0, sorted.y, sorted.w) / perRow.y));
  }
  let perColumn = cross2(footprint[0], footprint[1]) / height * (sampleSpread / 16.0);
  var crossed = 0;
  for (var i = 0; i < 16; i++) {
    // Each has a column to itself too.
    let column = f32(((i * 7) + 3) & 15) - 7.5;
    let point = perRow * (f32(i) - 7.5) + vec2f(perColumn * column, 0.0);
    crossed |= i32(side > cross2(point, along)) << u32(i);
  }
  return crossed & rows;
}

fn samplesInside() -> i32 {
  let receding = vec2f(0.0);
  var inside = 0;
  beginWalk(0, ring.y);
  while segment < ring.y {
    readChord();
    let isNear = isChordNear(0.0, 0.75, receding);
    if isNear && bulge > finestStep * sampleSpread / 256.0 {
      level--;
    } else {
      inside ^= crossedSamples(isNear);
      passChord();
    }
  }
  return inside;
}

// How much of a pixel's width lies in a band of this half width, whose middle is `away` from it. All are in pixels.
fn bandCoverage(halfWidth: f32, away: f32) -> f32 {
  return saturate(halfWidth - away + 0.5) - saturate(0.5 - halfWidth - away);
}

// How much is "on" in a `stretch` of the line round the point that is `ahead` of the probe's foot on the chord.
fn dashCoverage(part: i32, direction: vec2f, ahead: f32, stretch: f32) -> f32 {
  let words = wordsAt(partAddress(part, DASH));
  // Dashes in each unit, the share of each that is on, and the offset in dashes.
  let dash = bitcast<vec3f>(words.xyz);
  let distances = integersAt(ring.w + (segment >> 1));
  let toStart = select(distances.xy, distances.zw, (segment & 1) == 1);
  let fromStart = exactDot(vec3i(-endsWhole.xy, 0), vec3i(vec2i(round(direction * ONE)), 0));
  // words.w is the fraction of dash.x in 32 bits, so whole dashes fall off the top of the product.
  let ofWhole = f32(u32(toStart.x + fromStart.x) * words.w) / 4294967296.0;
  let rest = f32(toStart.y + fromStart.y) / ONE - dot(endsFraction.xy, direction) + ahead;
  let width = max(stretch * dash.x, 1e-5);
  let limits = fract(ofWhole + rest * dash.x + dash.z) + vec2f(-0.5, 0.5) * width;
  let on = floor(limits) * dash.y + min(fract(limits), vec2f(dash.y));
  return (on.y - on.x) / width;
}

// Whether the probe lay past the end of the last chord that was near.
var<private> wasPastEnd: bool;
// From the pixel to the middle of the line, on screen, for a width in pixels.
var<private> toMiddle: vec2f;

// The disc's test, with the nearest point of the chord for its centre. Returns the coverage, and `toMiddle` for it.
fn chordCoverage(part: i32, receding: vec2f) -> vec3f {
  let along = ends.zw - ends.xy;
  let size = length(along);
  let direction = select(vec2f(1.0, 0.0), along / size, size > 1e-15);
  let normal = vec2f(direction.y, -direction.x);
  // Places on the chord count from the probe's foot on it.
  let foot = normal * select(dot(ends.xy, normal), area / size, size > 1e-15);
  let limits = vec2f(dot(ends.xy, direction), dot(ends.zw, direction));
  var place = 0.0;
  var stretch = length(direction * footprint);
  var cover = vec3f();
  if style.y > 0.0 {
    // On screen the chord is (start + step · t) / (w.x + w.y · t), which is nearest at `place`.
    let toScreen = mat2x2f(footprint[1].y, -footprint[0].y, -footprint[1].x, footprint[0].x) *
      (1.0 / cross2(footprint[0], footprint[1]));
    let start = toScreen * foot;
    let stride = toScreen * direction;
    let w = vec2f(1.0 - dot(receding, start), -dot(receding, stride));
    let heading = stride * w.x - start * w.y;
    place = -dot(start, heading) / max(dot(stride, heading), 1e-6 * dot(stride, stride));
    let t = clamp(place, limits.x, limits.y);
    let divisor = max(w.x + w.y * t, 1e-6);
    let middle = (start + stride * t) / divisor;
    cover = vec3f(bandCoverage(style.y * shapeView.pixelScale, length(middle)), middle);
    stretch = divisor * divisor / length(heading);
  } else {
    let away = length(nearest);
    let pixelWidth = length(select(normal, nearest / away, away > 1e-15) * footprint);
    cover.x = bandCoverage(style.x / pixelWidth, away / pixelWidth);
  }
  if style.w == DASHED {
    // A dash is cut square, so a chord has round ends only outside a bend, and at the ends of the line.
    let isBefore = place < limits.x;
    let isPast = place > limits.y;
    let isOwn = (wasPastEnd || !isBefore) && (!isPast || segment + (1i << u32(2 * level)) >= ring.y);
    wasPastEnd = isPast;
    let ahead = select(select(place, limits.y - 0.5 * stretch, isPast), limits.x + 0.5 * stretch, isBefore);
    cover.x *= f32(isOwn) * dashCoverage(part, direction, ahead, stretch);
  }
  return cover;
}

// The most that any of these segments covers, so that a line blends once where it crosses itself.
fn lineCoverage(part: i32, first: i32, end: i32) -> f32 {
  let reach = style.y * shapeView.pixelScale + 0.5;
  let receding = recessionWithin(reach);
  var best = 0.0;
  wasPastEnd = true;
  beginWalk(first, end);
  while segment < end && best < 0.998 {
    readChord();
    // Only what would cover more is of interest.
    if isChordNear(style.x, max(reach - best, 0.0), receding) {
      // Dashes need the length along each segment, which a chord doesn't have.
      let isTooLong = style.w == DASHED && level > 0 && distance(ends.xy, ends.zw) > finestStep;
      if bulge > finestStep / 32.0 || isTooLong {
        level--;
        continue;
      }
      let cover = chordCoverage(part, receding);
      if cover.x > best {
        best = cover.x;
        toMiddle = cover.yz;
      }
    }
    passChord();
  }
  return best;
}
