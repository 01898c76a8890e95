// Answers a batch of queries: each is a pick, or asks whether a point is hidden. Follows surface-slope.wgsl,
// nearest-surface.wgsl, visibility.wgsl, and shape-pick.wgsl or no-shape-pick.wgsl.

struct Request {
  radius: f32,
  count: i32,
  // How many threads or fragments share the search of one query.
  lanes: i32,
  // Where the first answer goes, and the size of each: 1 word is the depth, 3 add the texel, 6 the slope, and 7 the
  // part of a shape.
  slot: i32,
  words: i32,
  // If so, the one word is from visibility.wgsl.
  asksVisibility: i32,
}

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> request: Request;

// Three words of an answer. `best` is what the query's search has found.
fn answerPart(part: i32, query: vec4f, best: Candidate) -> vec3f {
  if request.asksVisibility != 0 {
    return vec3f(f32(visibilityOf(query.xyz)));
  }
  if part == 0 {
    return vec3f(centralDepth(vec2i(best.xy)), best.xy);
  }
  if part == 1 {
    return slopeForNormal(vec2i(best.xy));
  }
  return vec3f(partAt(vec2i(best.xy)));
}
