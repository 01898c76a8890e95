// The pass that drapes shapes. Each tile of the screen is a quad, whose vertices walk the shapes once for the whole tile.
// They hand its pixels the stretch of the index that comes near, or shrink it to nothing. Follows shape-layers.wgsl.

const picking = false;

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;

// What drawShapes takes.
struct ShapeTile {
  @builtin(position) clip: vec4f,
  @location(0) @interpolate(flat, either) stretch: vec4i,
}

fn extendStretch(node: i32, first: i32, end: i32) {
  stretch = vec4i(select(stretch.xy, vec2i(node, first), stretch.x < 0), node, end);
}

// The tile's ground lies within `radius` of the line from -probeX to probeX.
fn includeLine(node: i32, radius: f32) {
  let margin = radius + style.x;
  let box = probeBox(1.0, margin);
  let across = vec2f(footprint[0].y, -footprint[0].x) / max(length(footprint[0]), 1e-18);
  var found = vec2i(-1, 0);
  loop {
    found = nextLeaf(ring.z, found.y, ring.w, box, 0.0);
    if found.x >= 0 {
      let end = beginChunk(found.x);
      loop {
        readChord();
        let sides = vec2f(dot(ends.xy, across), dot(ends.zw, across));
        let isBeside = max(min(sides.x, sides.y), -max(sides.x, sides.y)) > margin + bulge + 1e-6 * length(ends);
        let isNear = !isBeside && isChordNear(margin, 1.0, vec2f());
        if isNear && bulge <= 0.25 * radius {
          extendStretch(node, found.y - 1, found.y);
          segment = end;
        } else {
          stepOn(isNear);
        }
        continuing {
          break if segment >= end;
        }
      }
    }
    continuing {
      break if found.y >= ring.w;
    }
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
  return range + vec2f(-1.0, 1.0) * (longest * reach / TILE + range.y * 1e-6);
}

fn findStretch(tile: vec2i, center: vec2f, halfSize: vec2f, measured: vec2f) {
  let reach = shapeView.widestReach * abs(depthBuffer.texelsPerPixel.x);
  let range = widenedRange(tile, measured, reach);
  let toWorld = shapeView.toWorld;
  let far = toWorld * vec4f(center, range.x, 1.0);
  let near = toWorld * vec4f(center, range.y, 1.0);
  let aside = mat2x4f(toWorld[0] * (halfSize.x + reach), toWorld[1] * (halfSize.y + reach));
  let leastW = min(far.w, near.w) - abs(aside[0].w) - abs(aside[1].w);
  if !(leastW > 0.01 * max(far.w, near.w)) {
    // It reaches out to the horizon.
    stretch = wholeIndex();
    return;
  }
  probePoint = 0.5 * (far.xyz / far.w + near.xyz / near.w);
  probeX = 0.5 * (far.xyz / far.w - near.xyz / near.w);
  let diagonal = max(length(aside[0].xyz + aside[1].xyz), length(aside[0].xyz - aside[1].xyz));
  let radius = (diagonal + (abs(aside[0].w) + abs(aside[1].w)) * (length(probePoint) + length(probeX))) / leastW;

  enterFirstPlane();
  var found = vec2i(-1, 0);
  loop {
    found = nextRing(found.y, shapeView.nodeCount - 1, 1.0, radius);
    if found.x >= 0 {
      let facts = factsOf(found.x);
      style = floatsAt(partAddress(facts.x, STYLE));
      if isFill() {
        extendStretch(found.x, 0, 0);
      } else {
        enterRing(facts.y);
        includeLine(found.x, radius);
      }
    }
    continuing {
      break if found.y >= shapeView.nodeCount;
    }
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
  stretch = vec4i(-1);
  if range.z == 1.0 {
    findStretch(tile, (start + end) / 2.0, (end - start) / 2.0, range.xy);
  }
  return ShapeTile(select(vec4f(2.0, 2.0, 2.0, 1.0), tileCorner(start, end, index), stretch.x >= 0), stretch);
}

@fragment
fn drawShapes(
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) ofTile: vec4i,
) -> @location(0) vec4f {
  stretch = ofTile;
  let place = pixel.xy * depthBuffer.texelsPerPixel + depthBuffer.texelOfOrigin;
  let texel = clamp(vec2i(place), depthBuffer.firstTexel, depthBuffer.lastTexel);
  let own = loadOwnSamples(texel);
  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depths = resolveDepths(own, around, depthBuffer.skyDepth);
  let neighbours = transpose(around);
  // A silhouette or a crease shows several surfaces in one pixel, and each gets its share.
  let surfaces = select(1, 4, multisampled && (spread(depths) > 0.0 || isCrease(own, around)));
  var color = vec4f(0.0);
  var i = 0;
  loop {
    color += drapeShapes(place, texel, i, depths[i], own[i], neighbours[i]) / f32(surfaces);
    i++;
    continuing {
      break if !multisampled || i == surfaces;
    }
  }
  return color * maskAt(pixel.xy);
}
