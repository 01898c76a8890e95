// Finds the shapes on one surface under a pixel, and lays them over each other. Follows shape-cover.wgsl.

// The stretches of the index that are worth a look: from node x, at segment y of its ring, to node z, before segment w.
// With y at INSIDE, the probe is known to lie inside the ring of node x.
const MOST_RUNS = 8;
const INSIDE = -1;
var<private> runs: array<vec4i, MOST_RUNS>;
var<private> runCount: i32;

var<private> surfaceNormal: vec3f;
// How far coarse depth may have turned that normal, in radians.
var<private> normalDoubt: f32;

// The index is ordered by place, so parts turn up in any order. These are the four topmost so far, with -1 for none.
var<private> foundParts: vec4f;
var<private> foundSamples: vec4f;
var<private> foundWeights: vec4f;

// The topmost part that covers the pixel's centre, or -1.
var<private> topmostPart: f32;

fn addFound(part: i32, samples: i32, weight: f32) {
  let key = vec4f(f32(part));
  let isSame = foundParts == key;
  if any(isSame) {
    // Another ring of an area, such as a hole, or another stretch of a line.
    let toggled = vec4f(vec4i(foundSamples) ^ vec4i(select(0, samples, style.w == FILL)));
    foundSamples = select(foundSamples, toggled, isSame);
    foundWeights = select(foundWeights, max(foundWeights, vec4f(weight)), isSame);
    return;
  }
  let stays = foundParts > key;
  let isNew = vec4<bool>(true, stays.xyz);
  foundParts = select(select(foundParts.xxyz, key, isNew), foundParts, stays);
  foundSamples = select(select(foundSamples.xxyz, vec4f(f32(samples)), isNew), foundSamples, stays);
  foundWeights = select(select(foundWeights.xxyz, vec4f(weight), isNew), foundWeights, stays);
}

// What maxAngle and heightBand leave of a part on this surface.
fn surfaceWeight(part: i32) -> f32 {
  let axis = vec3f(planeAxis) / ONE;
  var weight = facing(dot(surfaceNormal, axis), style.z + normalDoubt);
  // The band's middle as a whole number and a fraction, and half its height, which is 0 without one.
  let words = wordsAt(partAddress(part, BAND));
  let band = bitcast<vec2f>(words.yz);
  if band.y > 0.0 {
    let origin = exactDot(shapeView.origin, planeAxis);
    let height = f32(origin.x - i32(words.x)) + f32(origin.y) / ONE - band.x + dot(probePoint, axis);
    weight *= saturate(0.5 + (band.y - abs(height)) / max(length(vec2f(dot(probeX, axis), dot(probeY, axis))), 1e-18));
  }
  return weight;
}

fn coverRing(part: i32, first: i32, end: i32) {
  var samples = ALL_SAMPLES;
  var weight = 1.0;
  if style.w != FILL {
    weight = lineCoverage(part, first, end);
  } else if first != INSIDE {
    samples = samplesInside();
  }
  if samples != 0 && weight > 0.0 {
    weight *= surfaceWeight(part);
    if weight > 0.0 {
      addFound(part, samples, weight);
    }
  }
}

fn findPartsBelow(limit: f32) {
  foundParts = vec4f(-1.0);
  plane = -1;
  var box = vec4f();
  for (var i = 0; i < runCount; i++) {
    let run = runs[i];
    var node = run.x;
    while node <= run.z {
      let links = linksOf(node);
      if links.y != plane {
        enterPlane(links.y);
        box = probeBox(shapeView.widestReach, 0.0);
      }
      if !touchesNode(box, node) {
        node = links.x;
        continue;
      }
      if f32(links.z) >= max(foundParts.w, 0.0) && f32(links.z) < limit {
        style = floatsAt(partAddress(links.z, STYLE));
        ring = integersAt(shapeView.rings + links.w);
        coverRing(links.z, select(0, run.y, node == run.x), select(ring.y, min(run.w, ring.y), node == run.z));
      }
      node++;
    }
  }
}

// 1 for each of the samples' bits that is set.
fn spreadOut(samples: i32) -> mat4x4f {
  let bits = vec4i(samples) >> vec4u(0, 1, 2, 3);
  let one = vec4i(1);
  return mat4x4f(vec4f(bits & one), vec4f((bits >> vec4u(4)) & one), vec4f((bits >> vec4u(8)) & one), vec4f((bits >> vec4u(12)) & one));
}

fn meanOf(values: mat4x4f) -> f32 {
  return dot(values * vec4f(1.0), vec4f(1.0 / 16.0));
}

// A GPU that is kept at one task for long is reset, so only the topmost 256 parts at a pixel count.
const MOST_ROUNDS = 64;

// From the top down, for as long as anything shows through. Returns a premultiplied colour.
fn layParts() -> vec4f {
  var color = vec4f();
  // How much each sample still lets through.
  var clear = spreadOut(ALL_SAMPLES);
  var limit = ONE;
  topmostPart = -1.0;
  for (var round = 0; round < MOST_ROUNDS && limit > 0.0 && color.a < 0.998; round++) {
    findPartsBelow(limit);
    limit = foundParts.w;
    for (var i = 0; i < 4 && foundParts[i] >= 0.0; i++) {
      var tint = floatsAt(partAddress(i32(foundParts[i]), COLOR));
      if shapeView.isLinear == 1 {
        let light = select(pow((abs(tint.rgb) + 0.055) / 1.055, vec3f(2.4)), tint.rgb / 12.92, tint.rgb <= vec3f(0.04045));
        tint = vec4f(light, tint.a);
      }
      let samples = i32(foundSamples[i]);
      let covers = spreadOut(samples) * (tint.a * foundWeights[i]);
      let shown = mat4x4f(clear[0] * covers[0], clear[1] * covers[1], clear[2] * covers[2], clear[3] * covers[3]);
      color += vec4f(tint.rgb, 1.0) * meanOf(shown);
      clear -= shown;
      if topmostPart < 0.0 && (samples & 1) == 1 && foundWeights[i] >= 0.499 {
        topmostPart = foundParts[i];
      }
    }
  }
  return color;
}

// One surface's colour at `place`, in texels. `own` is the depth of its sample, `depth` that at the texel's centre.
fn drapeShapes(place: vec2f, texel: vec2i, sampleIndex: i32, depth: f32, own: f32, neighbours: vec4f) -> vec4f {
  let nearness = nearnessOf(vec4f(depth, own, own, own));
  let around = nearnessOf(neighbours);
  var slope = slopeOf(nearness.y, around);
  var change = dot(slope, place - vec2f(texel) - 0.5 - select(vec2f(0.0), depthBuffer.sampleOffset, offCenter));
  // Where depth runs straight through the neighbours, no more of them need be asked.
  if length(around.xy + around.zw - 2.0 * nearness.y) > CURVED * length(slope) {
    if offCenter {
      change = changeToCenter(texel, depth, slope);
    }
    slope = faceSlope(nearness.y, around, nearnessOf(loadFurther(texel)[sampleIndex]), slope);
  }
  let toWorld = shapeView.toWorld;
  let point = toWorld * vec4f(place, nearness.x + change, 1.0);
  if !isSurface(depth) || point.w <= 0.0 {
    return vec4f(0.0);
  }
  let alongX = (toWorld[0] + toWorld[2] * slope.x) * (depthBuffer.texelsPerPixel.x / point.w);
  let alongY = (toWorld[1] + toWorld[2] * slope.y) * (depthBuffer.texelsPerPixel.y / point.w);
  probePoint = point.xyz / point.w;
  probeX = alongX.xyz - probePoint * alongX.w;
  probeY = alongY.xyz - probePoint * alongY.w;
  recession = vec2f(alongX.w, alongY.w);
  surfaceNormal = normalOf(toWorld, probePoint, slope);
  normalDoubt = depthBuffer.rounding / pixelStepAt(nearness.x);
  return layParts();
}
