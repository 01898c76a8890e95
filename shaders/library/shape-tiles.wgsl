// The pass that drapes shapes. Each tile of the screen is a quad, whose vertices walk the shapes once for the whole tile.
// They hand its pixels the few runs of segments that come near, or shrink it to nothing. Follows shape-layers.wgsl.

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;

// What drawShapes takes: `runs`, with x at -1 in those that are unused.
struct ShapeTile {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(flat, either) run0: vec4i,
  @location(1) @interpolate(flat, either) run1: vec4i,
  @location(2) @interpolate(flat, either) run2: vec4i,
  @location(3) @interpolate(flat, either) run3: vec4i,
  @location(4) @interpolate(flat, either) run4: vec4i,
  @location(5) @interpolate(flat, either) run5: vec4i,
  @location(6) @interpolate(flat, either) run6: vec4i,
  @location(7) @interpolate(flat, either) run7: vec4i,
}

// About what it costs a pixel to walk from the end of one run to the start of the next.
fn gapBetween(run: vec4i, next: vec4i) -> f32 {
  return select(1e3 * f32(next.x - run.z), f32(next.y - run.w), next.x == run.z);
}

// With no room left, the two that are closest become one.
fn addRun(run: vec4i) {
  var closest = runCount - 1;
  if runCount > 0 && (runCount == MOST_RUNS || gapBetween(runs[closest], run) <= 0.0) {
    var least = gapBetween(runs[closest], run);
    for (var i = 0; i < runCount - 1 && least > 0.0; i++) {
      let gap = gapBetween(runs[i], runs[i + 1]);
      if gap < least {
        least = gap;
        closest = i;
      }
    }
    if closest == runCount - 1 {
      runs[closest] = vec4i(runs[closest].xy, run.zw);
      return;
    }
    runs[closest + 1] = vec4i(runs[closest].xy, runs[closest + 1].zw);
    runCount--;
    for (var i = closest; i < runCount; i++) {
      runs[i] = runs[i + 1];
    }
  }
  runs[runCount] = run;
  runCount++;
}

// The tile's ground lies within `radius` of the line from -probeX to probeX.
fn addRunsOfRing(node: i32, radius: f32) {
  let margin = radius + style.x;
  let across = vec2f(footprint[0].y, -footprint[0].x) / max(length(footprint[0]), 1e-18);
  let fineEnough = 0.5 * max(length(footprint[0]), radius);
  var isInside = false;
  beginWalk(0, ring.y);
  while segment < ring.y {
    readChord();
    let sides = vec2f(dot(ends.xy, across), dot(ends.zw, across));
    let isBeside = max(min(sides.x, sides.y), -max(sides.x, sides.y)) > margin + bulge + 1e-6 * length(ends);
    if !isBeside && isChordNear(margin, 1.0, vec2f()) {
      if level > 0 && 4.0 * bulge + select(distance(ends.xy, ends.zw), 0.0, style.w == FILL) > fineEnough {
        level--;
        continue;
      }
      if style.w == FILL {
        addRun(vec4i(node, 0, node, ring.y));
        return;
      }
      addRun(vec4i(node, segment, node, segment + (1i << u32(2 * level))));
    }
    isInside = isInside != ((ends.y > 0.0) != (ends.w > 0.0) && (area > 0.0) == (ends.w > 0.0));
    passChord();
  }
  if isInside && style.w == FILL {
    addRun(vec4i(node, INSIDE, node, ring.y));
  }
}

// A line in pixels shows on ground that its middle isn't on. So the tile's range of nearness is carried on for that
// many pixels, as steeply as it runs in any tile nearby.
fn widenedRange(tile: vec2i, range: vec2f, reach: f32) -> vec2f {
  var longest = 0.0;
  for (var i = 0; i < 9; i++) {
    let other = clamp(tile + vec2i(i % 3, i / 3) - 1, depthBuffer.firstTexel / TILE, depthBuffer.lastTexel / TILE);
    let found = textureLoad(tileRanges, other, 0);
    longest = max(longest, (found.y - found.x) * found.z);
  }
  return range + vec2f(-1.0, 1.0) * (longest * 1.5 * reach / TILE + range.y * 1e-6);
}

fn findRuns(tile: vec2i, center: vec2f, halfSize: vec2f, measured: vec2f) {
  let reach = shapeView.widestReach * abs(depthBuffer.texelsPerPixel.x);
  let range = widenedRange(tile, measured, reach);
  let toWorld = shapeView.toWorld;
  let far = toWorld * vec4f(center, range.x, 1.0);
  let near = toWorld * vec4f(center, range.y, 1.0);
  let aside = mat2x4f(toWorld[0] * (halfSize.x + reach), toWorld[1] * (halfSize.y + reach));
  let leastW = min(far.w, near.w) - abs(aside[0].w) - abs(aside[1].w);
  if !(leastW > 0.01 * max(far.w, near.w)) {
    // It reaches out to the horizon.
    addRun(vec4i(0, 0, shapeView.nodeCount - 1, i32(ONE)));
    return;
  }
  probePoint = 0.5 * (far.xyz / far.w + near.xyz / near.w);
  probeX = 0.5 * (far.xyz / far.w - near.xyz / near.w);
  let diagonal = max(length(aside[0].xyz + aside[1].xyz), length(aside[0].xyz - aside[1].xyz));
  let radius = (diagonal + (abs(aside[0].w) + abs(aside[1].w)) * (length(probePoint) + length(probeX))) / leastW;

  plane = -1;
  var box = vec4f();
  var node = 0;
  while node < shapeView.nodeCount {
    let links = linksOf(node);
    if links.y != plane {
      enterPlane(links.y);
      finestStep = radius;
      box = probeBox(1.0, radius);
    }
    if !touchesNode(box, node) {
      node = links.x;
      continue;
    }
    if links.z >= 0 {
      style = floatsAt(partAddress(links.z, STYLE));
      ring = integersAt(shapeView.rings + links.w);
      addRunsOfRing(node, radius);
    }
    node++;
  }
}

@vertex
fn placeShapeTile(@builtin(vertex_index) index: u32) -> ShapeTile {
  let first = depthBuffer.firstTexel / TILE;
  let across = depthBuffer.lastTexel.x / TILE - first.x + 1;
  let tile = first + vec2i(i32(index / 6) % across, i32(index / 6) / across);
  let start = vec2f(max(tile * TILE, depthBuffer.firstTexel));
  let end = vec2f(min(tile * TILE + TILE, depthBuffer.lastTexel + 1));
  let range = textureLoad(tileRanges, tile, 0);
  for (var i = 0; i < MOST_RUNS; i++) {
    runs[i] = vec4i(-1);
  }
  if range.z == 1.0 {
    findRuns(tile, (start + end) / 2.0, (end - start) / 2.0, range.xy);
  }
  let clip = select(vec4f(2.0, 2.0, 2.0, 1.0), tileCorner(start, end, index), runCount > 0);
  return ShapeTile(clip, runs[0], runs[1], runs[2], runs[3], runs[4], runs[5], runs[6], runs[7]);
}

@fragment
fn drawShapes(
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) run0: vec4i,
  @location(1) @interpolate(flat, either) run1: vec4i,
  @location(2) @interpolate(flat, either) run2: vec4i,
  @location(3) @interpolate(flat, either) run3: vec4i,
  @location(4) @interpolate(flat, either) run4: vec4i,
  @location(5) @interpolate(flat, either) run5: vec4i,
  @location(6) @interpolate(flat, either) run6: vec4i,
  @location(7) @interpolate(flat, either) run7: vec4i,
) -> @location(0) vec4f {
  runs = array(run0, run1, run2, run3, run4, run5, run6, run7);
  let isUsed = vec4f(vec4i(run0.x, run1.x, run2.x, run3.x) >= vec4i()) + vec4f(vec4i(run4.x, run5.x, run6.x, run7.x) >= vec4i());
  runCount = i32(dot(isUsed, vec4f(1.0)));
  sampleSpread = 1.0;
  let place = pixel.xy * depthBuffer.texelsPerPixel + depthBuffer.texelOfOrigin;
  let texel = clamp(vec2i(place), depthBuffer.firstTexel, depthBuffer.lastTexel);
  let own = loadOwnSamples(texel);
  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depths = resolveDepths(own, around, depthBuffer.skyDepth);
  let neighbours = transpose(around);
  // A silhouette shows several surfaces in one pixel, and each gets its share.
  let surfaces = select(1, 4, multisampled && spread(depths) > 0.0);
  var color = vec4f(0.0);
  for (var i = 0; i < surfaces; i++) {
    color += drapeShapes(place, texel, i, depths[i], own[i], neighbours[i]) / f32(surfaces);
  }
  return color * maskAt(pixel.xy);
}
