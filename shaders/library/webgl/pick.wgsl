// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../surface-slope.wgsl ../nearest-surface.wgsl ../visibility.wgsl ../pick.wgsl ../fullscreen.wgsl seal.wgsl ../no-shape-pick.wgsl
// Each fragment gives three words of an answer. Before that, with `how` at SEARCH, each row shares one query's search.

const SEARCH = 1;

// Queries come in rows of this many texels, and answers leave so. Both are bits, which every device can draw into.
const ROW = 256;

@group(0) @binding(4) var queries: texture_2d<u32>;

fn queryAt(index: i32) -> vec4f {
  return bitcast<vec4f>(textureLoad(queries, vec2i(index % ROW, index / ROW), 0));
}

// What the search has found, if there are several lanes.
@group(0) @binding(3) var finalists: texture_2d<u32>;

@fragment
fn answer(@builtin(position) texel: vec4f) -> @location(0) vec4u {
  if how == SEARCH {
    return bitcast<vec4u>(nearestAround(queryAt(i32(texel.y)), request.radius, i32(texel.x), request.lanes));
  }
  let at = i32(texel.y) * ROW + i32(texel.x) - request.slot;
  let parts = request.words / 3;
  let index = min(at / parts, request.count - 1);
  let query = queryAt(index);
  var best = nearestAround(query, select(0.0, request.radius, request.lanes == 1), 0, 1);
  for (var lane = 0; request.lanes > 1 && lane < request.lanes; lane++) {
    let finalist = bitcast<vec4f>(textureLoad(finalists, vec2i(lane, index), 0));
    if beats(finalist, best) {
      best = finalist;
    }
  }
  return sealed(answerPart(at % parts, query, best));
}
