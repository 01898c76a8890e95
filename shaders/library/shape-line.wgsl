// How much of a pixel a line along a ring or a path covers. Follows shape-chords.wgsl.

// How much of a pixel's width lies in a band of this half width, whose middle is `away` from it. All are in pixels.
fn bandCoverage(halfWidth: f32, away: f32) -> f32 {
  return saturate(halfWidth - away + 0.5) - saturate(0.5 - halfWidth - away);
}

// The distance along the line to the probe's foot on the chord, by way of one of its ends. It is a whole number, and the
// bits of a small float.
fn distanceToFoot(point: i32, whole: vec2i, fraction: vec2f, direction: vec2f) -> vec2i {
  let pair = integersAt(ring.z + ring.w + (point >> 1));
  let sum = select(pair.xy, pair.zw, (point & 1) == 1) - exactDot(vec3i(whole, 0), vec3i(vec2i(direction * ONE), 0));
  return vec2i(sum.x, bitcast<i32>(f32(sum.y) / ONE - dot(fraction, direction)));
}

// How much is "on" in a `span` of the line round the point that is `ahead` of the probe's foot on the chord. A round
// join or end is one point of the line, so it is on or off as the line just after it is: `lean` is then 1, or -1 for before.
fn dashCoverage(part: i32, direction: vec2f, ahead: f32, span: f32, lean: f32) -> f32 {
  let words = wordsAt(partAddress(part, DASH));
  // Dashes in each unit, the share of each that is on, and the offset in dashes.
  let dash = bitcast<vec3f>(words.xyz);
  // `direction` is rounded, which over 1,000 km comes to centimetres. Counted from either end, the errors are opposite.
  let byStart = distanceToFoot(segment, endsWhole.xy, endsFraction.xy, direction);
  let byEnd = distanceToFoot(min(segment + (1i << u32(2 * level)), ring.y), endsWhole.zw, endsFraction.zw, direction);
  let apart = f32(byEnd.x - byStart.x) + bitcast<f32>(byEnd.y) - bitcast<f32>(byStart.y);
  let share = saturate((ahead - dot(ends.xy, direction)) / max(distance(ends.xy, ends.zw), 1e-18));
  let rest = bitcast<f32>(byStart.y) + share * apart + ahead;
  // words.w is the fraction of dash.x in 32 bits, so whole dashes fall off the top of the product. For long dashes, the
  // float has more digits.
  let ofWhole = select(f32(u32(byStart.x) * words.w) / 4294967296.0, fract(f32(byStart.x) * dash.x), dash.x < 0.002);
  let width = max(span * dash.x * select(1.0, 0.05, lean != 0.0 && span * dash.x < 0.5), 1e-6);
  let limits = fract(ofWhole + rest * dash.x + dash.z) + (vec2f(-0.5, 0.5) + lean) * width;
  let on = floor(limits) * dash.y + min(fract(limits), vec2f(dash.y));
  return saturate((on.y - on.x) / (limits.y - limits.x));
}

// Whether the probe lay past the end of the last chord that was near.
var<private> wasPastEnd: bool;

// The pixel's texel and sample, and its nearness and the slope of that.
var<private> ownTexel: vec3i;
var<private> ownSurface: vec3f;

// How far the line's middle really is. `middle` says where on screen it would be if the ground were a plane, and `ground`
// how far that is in the world. This looks at the depth there.
fn awayOnGround(middle: vec2f, ground: f32, toScreen: mat2x2f) -> f32 {
  let away = max(length(middle), 1e-6);
  // Just short of it, since a line may run along the very edge of a roof.
  let steps = round(middle * depthBuffer.texelsPerPixel * saturate(1.0 - 0.5 / away));
  let texel = clamp(ownTexel.xy + vec2i(steps), depthBuffer.firstTexel, depthBuffer.lastTexel);
  let offset = vec2f(texel - ownTexel.xy);
  let there = sampleNearness(texel, ownTexel.z);
  let nearer = select(0.0, there - ownSurface.x - dot(ownSurface.yz, offset), there > 0.0);
  let pixels = max(length(offset / depthBuffer.texelsPerPixel), 1.0);
  // How many times as fast as on the plane the ground goes by.
  let pace = 1.0 + dot(middle / away, toScreen * perNearness) * nearer / pixels;
  // Below 0 or far above 1, the depth there is another surface's.
  let corrected = away / select(1.0, mix(pace, 1.0, smoothstep(2.0, 4.0, pace)), pace > 0.0);
  // The more the ground falls away, as behind a roof, the less of it a pixel may stand for: at last, three times its width.
  let ownStep = pixelStepAt(ownSurface.x);
  let beyond = select(0.0, max(pace - 1.0, 0.0), nearer < 0.0) * ownStep / pixelStepAt(there);
  let fall = select(beyond, 1e3, there == 0.0);
  return max(corrected, ground / (ownStep * length(probeToward) * (3.0 + 12.0 / max(fall * fall, 1e-9))));
}

// The disc's test, with the nearest point of the chord for its centre.
fn chordCoverage(part: i32, toScreen: mat2x2f) -> f32 {
  let along = ends.zw - ends.xy;
  let size = length(along);
  let direction = select(vec2f(1.0, 0.0), along / size, size > 1e-15);
  let normal = vec2f(direction.y, -direction.x);
  // Places on the chord count from the probe's foot on it.
  let foot = normal * select(dot(ends.xy, normal), areaUnderChord(ends.xy) / size, size > 1e-15);
  let limits = vec2f(dot(ends.xy, direction), dot(ends.zw, direction));
  // With a width in pixels, the chord on screen is (start + stride · t) / (w.x + w.y · t), which is nearest at some t.
  let inPixels = style.y > 0.0;
  let start = toScreen * foot;
  let stride = toScreen * direction;
  let w = vec2f(1.0 - dot(recession, start), -dot(recession, stride));
  let heading = stride * w.x - start * w.y;
  let place = select(0.0, -dot(start, heading) / max(dot(stride, heading), 1e-6 * dot(stride, stride)), inPixels);
  let t = clamp(place, limits.x, limits.y);
  let divisor = max(w.x + w.y * t, 1e-6);
  let middle = (start + stride * t) / divisor;

  // With a width in units, t is the foot's, or the nearer end's.
  let nearest = foot + direction * t;
  let away = length(nearest);
  let pixelWidth = length(select(normal, nearest / away, away > 1e-15) * footprint);
  let onScreen = vec2f(style.y * shapeView.pixelScale, awayOnGround(middle, away, toScreen));
  let band = select(vec2f(style.x, away) / pixelWidth, onScreen, inPixels);
  var cover = bandCoverage(band.x, band.y);
  if dashed && style.w == DASHED {
    // A dash is cut square, so a chord has round ends only outside a bend, and at the ends of the line.
    let isBefore = place < limits.x;
    let isPast = place > limits.y;
    let isOwn = (wasPastEnd || !isBefore) && (!isPast || segment + (1i << u32(2 * level)) >= ring.y);
    wasPastEnd = isPast;
    let span = select(length(direction * footprint), divisor * divisor / length(heading), inPixels);
    cover *= f32(isOwn) * dashCoverage(part, direction, t, span, f32(isBefore) - f32(isPast));
  }
  return cover;
}

// Walks on to a chord before `end` that is near, and as good as its segments. Returns whether there is one.
fn seekNearChord(end: i32, reach: f32, receding: vec2f) -> bool {
  loop {
    readChord();
    let isNear = isChordNear(style.x, reach, receding);
    // Dashes need the length along each segment, which a chord doesn't have.
    let isTooLong = dashed && style.w == DASHED && level > 0 && distance(ends.xy, ends.zw) > finestStep;
    let isFound = isNear && !(bulge > finestStep / 32.0 || isTooLong);
    if !isFound {
      stepOn(isNear);
    }
    continuing {
      break if isFound || segment >= end;
    }
  }
  return segment < end;
}

// The most that any segment covers, so that a line blends once where it crosses itself. Only the ring's boxes from
// `first` to before `end` are looked at.
fn lineCoverage(part: i32, first: i32, end: i32) -> f32 {
  // Half as far again, since the plane is only a guess. src/depth/shape-table.ts allows as much.
  let reach = 1.5 * style.y * shapeView.pixelScale + 0.5;
  let receding = recessionWithin(reach);
  let box = probeBox(reach, style.x);
  let toScreen = mat2x2f(footprint[1].y, -footprint[0].y, -footprint[1].x, footprint[0].x) *
    (1.0 / cross2(footprint[0], footprint[1]));
  var best = 0.0;
  var found = vec2i(-1, first);
  var chunkEnd = 0;
  segment = 0;
  loop {
    if segment >= chunkEnd {
      found = nextLeaf(ring.z, found.y, end, box, finestStep / 16.0);
      chunkEnd = select(0, beginChunk(max(found.x, 0)), found.x >= 0);
      // Chunks come in any order, and a dash's join depends on the segment before.
      wasPastEnd = segment == 0;
      if dashed && style.w == DASHED && segment > 0 {
        beginWalk(segment - 1, 0);
      }
    }
    // Only a chord that may cover more is of interest.
    if segment < chunkEnd && seekNearChord(chunkEnd, max(reach - best, 0.0), receding) {
      best = max(best, chordCoverage(part, toScreen));
      stepOn(false);
    }
    continuing {
      break if best > 0.998 || (segment >= chunkEnd && found.y >= end);
    }
  }
  return best;
}
