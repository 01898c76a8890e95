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

fn surfaceSlope(texel: vec2i) -> vec2f {
  let samples = loadOwnSamples(texel);
  let depth = nearestDepth(samples, depthBuffer.skyDepth);
  var sampleIndex = 0;
  while sampleIndex < 3 && samples[sampleIndex] != depth {
    sampleIndex++;
  }
  let rounded = nearnessOf(depth + vec4f(0.0, depthBuffer.rounding + depthBuffer.relativeRounding * depth, 0.0, 0.0));
  let noise = abs(rounded.y - rounded.x);

  var best = Run();
  var second = Run();
  // The four lines through the texel: along x, and the three that cross it. Each keeps its better direction.
  for (var line = 0; line < 4; line++) {
    let direction = select(vec2i(line - 1, 1), vec2i(1, 0), line == 3);
    var run = runFrom(texel, sampleIndex, direction, rounded.x, noise);
    let opposite = runFrom(texel, sampleIndex, -direction, rounded.x, noise);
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
    return best.z * best.xy / max(dot(best.xy, best.xy), 1.0);
  }
  let a = best.xy;
  let b = second.xy;
  return (best.z * vec2f(b.y, -b.x) - second.z * vec2f(a.y, -a.x)) / (a.x * b.y - a.y * b.x);
}

// The depth at a texel's centre: on a silhouette, the nearest surface's.
fn centralDepth(texel: vec2i) -> f32 {
  let own = loadOwnSamples(texel);
  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depth = nearestDepth(resolveDepths(own, around, depthBuffer.skyDepth), depthBuffer.skyDepth);
  if offCenter {
    // Such depth is never logarithmic, so it changes as nearness does, or the other way.
    let moved = depth + changeToCenter(texel, depth, surfaceSlope(texel)) * (1.0 - 2.0 * depthBuffer.skyDepth);
    return select(depth, moved, isSurface(depth) && isSurface(moved));
  }
  return depth;
}
