// What the pick and the disc know of someone else's depth buffer. The constants `logarithmic` and `offCenter` are
// set before this.

struct DepthBuffer {
  // A pixel of the frame lies at pixel · texelsPerPixel + texelOfOrigin. Upside down, the scale in y is negative.
  texelsPerPixel: vec2f,
  texelOfOrigin: vec2f,
  // The camera's part.
  firstTexel: vec2i,
  lastTexel: vec2i,
  // Logarithmic depth stands for w = logScale · 2^(logOctaves · depth) − logShift.
  logScale: f32,
  logOctaves: f32,
  logShift: f32,
  skyDepth: f32,
  frameSize: vec2f,
  // With `offCenter`: where in its texel each depth was taken, from the centre.
  sampleOffset: vec2f,
  // A step along the view as long as a pixel is wide changes nearness by x + y · nearness.
  pixelStep: vec2f,
  // Surfaces lie strictly between these: the ends of the depth range, less rounding.
  surfaceBounds: vec2f,
  // From skyDepth to the range's far end.
  farGap: f32,
  // How far rounding may have moved a stored depth: this much, and this share of itself.
  rounding: f32,
  relativeRounding: f32,
  layer: i32,
}

// Every kind of depth as one: larger toward the camera, and linear on screen across a plane. It is reversed depth
// from the far plane, as f32 is finest near 0; or 1/w.
fn nearnessOf(depth: vec4f) -> vec4f {
  if !logarithmic {
    return max(abs(depth - depthBuffer.skyDepth) - depthBuffer.farGap, vec4f(0.0));
  }
  let forward = abs(depth - (1.0 - depthBuffer.skyDepth));
  return 1.0 / (depthBuffer.logScale * exp2(depthBuffer.logOctaves * forward) - depthBuffer.logShift);
}

// The unit normal, facing the camera, of a surface whose nearness has this slope from texel to texel. `toSpace` takes
// (texel, nearness, 1) to the space that `point` and the result are in.
fn normalOf(toSpace: mat4x4f, point: vec3f, slope: vec2f) -> vec3f {
  let toward = toSpace[2].xyz - point * toSpace[2].w;
  let alongX = toSpace[0].xyz - point * toSpace[0].w + toward * slope.x;
  let alongY = toSpace[1].xyz - point * toSpace[1].w + toward * slope.y;
  let normal = normalize(cross(normalize(alongX), normalize(alongY)));
  return select(normal, -normal, dot(normal, toward) < 0.0);
}

// One end of the range is sky, and the other is what a discarded buffer reads as. Beyond them lie other layers.
fn areSurfaces(depths: vec4f) -> vec4<bool> {
  return (depths > depthBuffer.surfaceBounds.xxxx) & (depths < depthBuffer.surfaceBounds.yyyy);
}

fn isSurface(depth: f32) -> bool {
  return depth > depthBuffer.surfaceBounds.x && depth < depthBuffer.surfaceBounds.y;
}

// A texel's samples with another layer's as sky, so that none of those is taken for the nearest or goes into a mean.
fn loadOwnSamples(texel: vec2i) -> vec4f {
  let depths = loadSamples(texel);
  if !multisampled {
    return depths;
  }
  let isOther = !areSurfaces(depths) & (depths > vec4f(0.0)) & (depths < vec4f(1.0));
  return select(depths, vec4f(depthBuffer.skyDepth), isOther);
}

// Always the same sample of each texel: they lie a whole texel apart, wherever the adapter puts them. 0 is nothing.
fn sampleNearness(texel: vec2i, sampleIndex: i32) -> f32 {
  let depth = loadSamples(clamp(texel, depthBuffer.firstTexel, depthBuffer.lastTexel))[sampleIndex];
  let inside = all((texel >= depthBuffer.firstTexel) & (texel <= depthBuffer.lastTexel));
  return select(0.0, nearnessOf(vec4f(depth)).x, inside && isSurface(depth));
}

// How far rounding may have moved the nearness of a stored depth.
fn noiseOf(depth: f32) -> f32 {
  let rounded = nearnessOf(depth + vec4f(0.0, depthBuffer.rounding + depthBuffer.relativeRounding * depth, 0.0, 0.0));
  return abs(rounded.y - rounded.x);
}

// How much nearness changes in a step along the view that is as long as a pixel is wide.
fn pixelStepAt(nearness: f32) -> f32 {
  return dot(depthBuffer.pixelStep, vec2f(1.0, nearness));
}

// How far a surface may stray from its slope, as a share of that: a curved one, and a plane.
const CURVED = 0.3;
const FLAT = 0.01;

// Whether three texels in a row follow the slope on each of the four lines through this one. In the corner of a
// plane, two lines that follow it closely will do.
fn isSlopeOfSurface(texel: vec2i, depth: f32, slope: vec2f) -> bool {
  let own = nearnessOf(vec4f(depth)).x;
  let noise = depthBuffer.rounding + depthBuffer.relativeRounding * depth;
  var bends = vec4f();
  for (var line = 0; line < 4; line++) {
    let direction = select(vec2i(line - 1, 1), vec2i(1, 0), line == 3);
    // At -2, -1, 1 and 2 steps.
    var strays = vec4f();
    for (var i = 0; i < 4; i++) {
      let away = (i - 2 + i / 2) * direction;
      strays[i] = (abs(sampleNearness(texel + away, 0) - own - dot(slope, vec2f(away))) - noise) / length(vec2f(away));
    }
    bends[line] = -largest(-max(strays.xyzz, strays.yzww));
  }
  let steepest = vec4f(length(slope));
  return all(bends <= CURVED * steepest) || dot(step(bends, FLAT * steepest), vec4f(1.0)) >= 2.0;
}

// With `offCenter`: how nearness changes from the sample to the texel's centre. Among wires or points, a slope may be
// the leap from one to the next, and lead into mid-air. So only a surface's is followed for more than 0.4 of a pixel's
// width, which still ends within a pixel of a wire.
fn changeToCenter(texel: vec2i, depth: f32, slope: vec2f) -> f32 {
  let change = -dot(slope, depthBuffer.sampleOffset);
  let limit = 0.4 * pixelStepAt(nearnessOf(vec4f(depth)).x);
  if abs(change) <= limit || isSlopeOfSurface(texel, depth, slope) {
    return change;
  }
  return sign(change) * limit;
}
