// How nearness changes from texel to texel across the surface at a pick, which is all that its normal needs.
// Neighbours alone won't do: one may lie across a silhouette or a crease, and coarse depth drowns so short a step.
// So go out in eight directions for as long as depth stays on a straight line, and trust the two longest runs.

const LONGEST_RUN = 24;

// Its direction in xy, its slope in z, and its number of steps in w.
alias Run = vec4f;

fn runFrom(texel: vec2i, sampleIndex: i32, direction: vec2i, own: f32, noise: f32) -> Run {
  // The slopes that fit every step so far.
  var low = -1e30;
  var high = 1e30;
  var steps = 0;
  while steps < LONGEST_RUN {
    let next = sampleNearness(texel + (steps + 1) * direction, sampleIndex);
    let fitting = (next - own + vec2f(-noise, noise)) / f32(steps + 1);
    if next == 0.0 || fitting.x > high || fitting.y < low {
      break;
    }
    low = max(low, fitting.x);
    high = min(high, fitting.y);
    steps++;
  }
  let slope = 0.5 * (low + high);
  // Any one step fits a line. Off something thin it is a leap, and the step the other way is much the same.
  let back = sampleNearness(texel - direction, sampleIndex) - own;
  let leaps = abs(slope) > 0.25 * own || (sign(back) == sign(slope) && abs(back) < 4.0 * abs(slope));
  return Run(vec2f(direction), slope, f32(select(steps, 0, steps == 1 && leaps)));
}

fn outruns(a: Run, b: Run) -> bool {
  return a.w > b.w || (a.w == b.w && abs(a.z) < abs(b.z));
}

// Whether the 16 texels on the four lines through this one bear out a slope that two of them gave: a third lies exactly
// on it, as in the tip of a plane, or about half lie near it, as on a curved surface beside its silhouette.
fn isBorneOut(texel: vec2i, sampleIndex: i32, own: f32, noise: f32, slope: vec2f) -> bool {
  let allowed = vec2f(0.0, 0.3 * length(slope) + 0.5 * pixelStepAt(own));
  var following = vec2f();
  // The texels of one point all have the same depth, and so prove no plane.
  var hasTwin = false;
  for (var i = 0; i < 16; i++) {
    let away = (i % 4 - 2 + i % 4 / 2) * select(vec2i(i / 4 - 1, 1), vec2i(1, 0), i >= 12);
    let next = sampleNearness(texel + away, sampleIndex);
    let stray = (abs(next - own - dot(slope, vec2f(away))) - 2.0 * noise) / length(vec2f(away));
    following += select(vec2f(), step(vec2f(stray), allowed), next > 0.0);
    hasTwin = hasTwin || next == own;
  }
  return (following.x >= 3.0 && !hasTwin) || following.y >= 8.0;
}

// What a slope was taken from: a surface; a wire or a sprite, whose missing slope is taken as none; or separate points.
const SURFACE = 0.0;
const THIN = 1.0;
const SCATTERED = 2.0;

// The slope in xy, and what it was taken from in z.
fn surfaceSlope(texel: vec2i) -> vec3f {
  let samples = loadOwnSamples(texel);
  let depth = nearestDepth(samples, depthBuffer.skyDepth);
  var sampleIndex = 0;
  while sampleIndex < 3 && samples[sampleIndex] != depth {
    sampleIndex++;
  }
  let own = nearnessOf(vec4f(depth)).x;
  let noise = noiseOf(depth);

  var best = Run();
  var second = Run();
  // The four lines through the texel: along x, and the three that cross it. Each keeps its better direction.
  for (var line = 0; line < 4; line++) {
    let direction = select(vec2i(line - 1, 1), vec2i(1, 0), line == 3);
    var run = runFrom(texel, sampleIndex, direction, own, noise);
    let opposite = runFrom(texel, sampleIndex, -direction, own, noise);
    if outruns(opposite, run) {
      run = opposite;
    }
    if outruns(run, best) {
      second = best;
      best = run;
    } else if outruns(run, second) {
      second = run;
    }
  }

  // Where there is no run, as across a wire, the surface is taken to face the camera.
  if second.w == 0.0 {
    return vec3f(best.z * best.xy / max(dot(best.xy, best.xy), 1.0), select(SCATTERED, THIN, best.w > 1.0));
  }
  let a = best.xy;
  let b = second.xy;
  let slope = (best.z * vec2f(b.y, -b.x) - second.z * vec2f(a.y, -a.x)) / (a.x * b.y - a.y * b.x);
  // A point is drawn as a small patch of one depth, whichever way the surface that it was taken from faces.
  if second.w < LONGEST_RUN && max(abs(best.z) * best.w, abs(second.z) * second.w) <= 0.5 * noise {
    return vec3f(slope, THIN);
  }
  return vec3f(slope, select(SCATTERED, SURFACE, second.w > 1.0 || isBorneOut(texel, sampleIndex, own, noise, slope)));
}

// The same for a normal. The leap from one point to the next says nothing, so there it faces the camera.
fn slopeForNormal(texel: vec2i) -> vec3f {
  let found = surfaceSlope(texel);
  return vec3f(select(found.xy, vec2f(), found.z == SCATTERED), found.z);
}

// The depth at a texel's centre: on a silhouette, the nearest surface's.
fn centralDepth(texel: vec2i) -> f32 {
  let own = loadOwnSamples(texel);
  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depth = nearestDepth(resolveDepths(own, around, depthBuffer.skyDepth), depthBuffer.skyDepth);
  if offCenter {
    // Such depth is never logarithmic, so it changes as nearness does, or the other way.
    let moved = depth + changeToCenter(texel, depth, surfaceSlope(texel).xy) * (1.0 - 2.0 * depthBuffer.skyDepth);
    return select(depth, moved, isSurface(depth) && isSurface(moved));
  }
  return depth;
}
