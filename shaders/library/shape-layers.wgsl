// Finds the shapes on one surface under a pixel, and lays them over each other. Follows shape-fill.wgsl and shape-line.wgsl.

// The stretch of the index that is worth a look: from node x, at box y of its ring, to node z, before box w of that one's.
var<private> stretch: vec4i;

fn wholeIndex() -> vec4i {
  return vec4i(0, 0, shapeView.nodeCount - 1, i32(ONE));
}

var<private> surfaceNormal: vec3f;
// Radians to add to maxAngle where depth is too coarse to show a slope. Far ground would be taken for a wall.
var<private> normalDoubt: f32;

// The index is ordered by place, so parts turn up in any order. These are the four topmost so far, with -1 for none.
var<private> foundParts: vec4f;
var<private> foundSamples: vec4f;
var<private> foundWeights: vec4f;

// For a pick: the topmost part that covers the pixel's centre, or -1.
var<private> topmostPart: f32;

fn addFound(part: i32, samples: i32, weight: f32) {
  let key = vec4f(f32(part));
  let isSame = foundParts == key;
  if any(isSame) {
    // Another ring of an area, such as a hole, or of its outline.
    let toggled = vec4f(vec4i(foundSamples) ^ vec4i(select(0, samples, isFill())));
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

fn coverRing(node: i32, part: i32) {
  var samples = ALL_SAMPLES;
  var weight = 1.0;
  if isFill() {
    samples = samplesInside();
  } else {
    let end = select(ring.w, min(stretch.w, ring.w), node == stretch.z);
    weight = lineCoverage(part, select(0, stretch.y, node == stretch.x), end);
  }
  if samples != 0 && weight > 0.0 {
    weight *= surfaceWeight(part);
    if weight > select(0.0, 0.499, picking) {
      addFound(part, samples, weight);
    }
  }
}

// Steps to the next ring in the index whose box the probe touches, from `node` to `last`, and enters its plane. Returns
// that leaf, or else -1, and the node to go on from.
fn nextRing(node: i32, last: i32, reach: f32, margin: f32) -> vec2i {
  var end = last + 1;
  if manyPlanes {
    end = min(end, enterPlaneOf(node));
  }
  return nextLeaf(shapeView.index, node, end, probeBox(reach, margin), 0.0);
}

fn findPartsBelow(limit: f32) {
  foundParts = vec4f(-1.0);
  var found = vec2i(-1, stretch.x);
  loop {
    var facts = vec4i();
    var isWanted = false;
    loop {
      found = nextRing(found.y, stretch.z, shapeView.widestReach, 0.0);
      facts = factsOf(max(found.x, 0));
      isWanted = found.x >= 0 && f32(facts.x) >= foundParts.w && f32(facts.x) < limit;
      continuing {
        break if isWanted || found.y > stretch.z;
      }
    }
    if isWanted && (picking || floatsAt(partAddress(facts.x, COLOR)).a > 0.0) {
      style = floatsAt(partAddress(facts.x, STYLE));
      enterRing(facts.y);
      coverRing(found.x, facts.x);
    }
    continuing {
      break if found.y > stretch.z;
    }
  }
}

fn fourBits(bits: i32) -> vec4f {
  return vec4f((vec4i(bits) >> vec4u(0, 1, 2, 3)) & vec4i(1));
}

// 1 for each of the samples' bits that is set.
fn spreadOut(samples: i32) -> mat4x4f {
  return mat4x4f(fourBits(samples), fourBits(samples >> 4), fourBits(samples >> 8), fourBits(samples >> 12));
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
  var round = 0;
  loop {
    findPartsBelow(limit);
    limit = foundParts.w;
    loop {
      let part = foundParts.x;
      let weight = select(0.0, foundWeights.x, part >= 0.0);
      let samples = i32(foundSamples.x);
      let tint = floatsAt(partAddress(max(i32(part), 0), COLOR + shapeView.isLinear));
      let covers = spreadOut(samples) * (tint.a * weight);
      let shown = mat4x4f(clear[0] * covers[0], clear[1] * covers[1], clear[2] * covers[2], clear[3] * covers[3]);
      color += vec4f(tint.rgb, 1.0) * meanOf(shown);
      clear -= shown;
      if topmostPart < 0.0 && (samples & 1) == 1 {
        topmostPart = part;
      }
      foundParts = vec4f(foundParts.yzw, -1.0);
      foundSamples = foundSamples.yzww;
      foundWeights = foundWeights.yzww;
      continuing {
        break if foundParts.x < 0.0;
      }
    }
    round++;
    continuing {
      break if limit <= 0.0 || select(color.a > 0.998, topmostPart >= 0.0, picking) || round == MOST_ROUNDS;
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
  let noise = noiseOf(depth);
  let coarseness = noise / pixelStepAt(nearness.x);
  let bends = abs(around.xy + around.zw - 2.0 * nearness.y);
  let isBent = length(bends) > CURVED * length(slope);
  if offCenter && isBent {
    change = changeToCenter(texel, depth, slope);
  }
  // Where fine depth runs straight through the neighbours, no more of them need be asked.
  if isBent || coarseness > 0.05 {
    let further = nearnessOf(loadFurther(texel)[sampleIndex]);
    // Rounding matters a quarter as much over four texels.
    let isStraight = max(bends, abs(further.xy + further.zw - 2.0 * nearness.y)) <= vec2f(noise);
    slope = select(faceSlope(nearness.y, around, further, slope), 0.25 * (further.xy - further.zw), isStraight);
  } else {
    // One neighbour may lie just past a crease. By that side alone, a wall could seem to lean by 7°, and be painted.
    slope = 0.5 * (around.xy - around.zw);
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
  probeToward = (toWorld[2].xyz - probePoint * toWorld[2].w) / point.w;
  ownTexel = vec3i(texel, sampleIndex);
  ownSurface = vec3f(nearness.y, slope);
  recession = vec2f(alongX.w, alongY.w);
  surfaceNormal = normalOf(toWorld, probePoint, slope);
  normalDoubt = max(coarseness - 4.0, 0.0);
  if !manyPlanes {
    enterFirstPlane();
  }
  return layParts();
}
