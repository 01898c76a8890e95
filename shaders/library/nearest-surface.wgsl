// Finds the surface nearest the camera within a radius of a place, for picks and for discs that are given by a pixel.
// A `query` has that place, in texels, in xy, and the texel that holds it in zw. A radius is in pixels of the frame.

// Its texel in xy; its rank, which is higher toward the camera, in z; and its gap from the place asked for in w.
alias Candidate = vec4f;

fn candidateAt(texel: vec2i, query: vec4f) -> Candidate {
  let depth = nearestDepth(loadOwnSamples(texel), depthBuffer.skyDepth);
  let rank = select(-depth, depth, depthBuffer.skyDepth == 0.0);
  let gap = length((vec2f(texel) + 0.5 - query.xy) / depthBuffer.texelsPerPixel);
  // From a texel's edge its neighbour is as close, but the one asked for comes first.
  return Candidate(vec2f(texel), select(-2.0, rank, isSurface(depth)), select(gap, -1.0, all(texel == vec2i(query.zw))));
}

// No two texels tie, so the winner is the same however a search is shared out.
fn beats(a: Candidate, b: Candidate) -> bool {
  let isEarlier = a.y < b.y || (a.y == b.y && a.x < b.x);
  return a.z > b.z || (a.z == b.z && (a.w < b.w || (a.w == b.w && isEarlier)));
}

// Of the texel asked for, and of one lane's share of the others.
fn nearestAround(query: vec4f, radius: f32, lane: i32, lanes: i32) -> Candidate {
  var best = candidateAt(vec2i(query.zw), query);
  let reach = radius * abs(depthBuffer.texelsPerPixel);
  let first = vec2i(max(query.xy - reach, vec2f(depthBuffer.firstTexel)));
  let size = vec2i(min(query.xy + reach, vec2f(depthBuffer.lastTexel))) - first + 1;
  for (var i = lane; radius > 0.0 && i < size.x * size.y; i += lanes) {
    let next = candidateAt(first + vec2i(i % size.x, i / size.x), query);
    if next.w <= radius && beats(next, best) {
      best = next;
    }
  }
  return best;
}
