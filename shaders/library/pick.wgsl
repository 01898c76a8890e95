// Finds a pick's texel, and its depth and slope. Follows surface-slope.wgsl.

struct Request {
  // The place asked for and the texel that holds it, and the box of texels to search.
  pixel: vec2f,
  texel: vec2i,
  first: vec2i,
  last: vec2i,
  radius: f32,
  // Where the answer goes, and how much of it is wanted: 1 word is the depth, 3 add the texel, 5 the slope.
  slot: u32,
  words: u32,
}

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> request: Request;

struct Candidate {
  texel: vec2i,
  // Higher toward the camera.
  rank: f32,
  gap: f32,
}

fn candidateAt(texel: vec2i) -> Candidate {
  let depth = nearestDepth(loadOwnSamples(texel), depthBuffer.skyDepth);
  let pixel = (vec2f(texel) + 0.5 - depthBuffer.texelOfOrigin) / depthBuffer.texelsPerPixel;
  let rank = select(-depth, depth, depthBuffer.skyDepth == 0.0);
  return Candidate(texel, select(-2.0, rank, isSurface(depth)), distance(pixel, request.pixel));
}

fn beats(a: Candidate, b: Candidate) -> bool {
  return a.rank > b.rank || (a.rank == b.rank && a.gap < b.gap);
}

fn texelsToSearch() -> i32 {
  let size = request.last - request.first + 1;
  return size.x * size.y;
}

// Of the texel asked for, and of every `stride`th in the box.
fn bestOf(start: i32, stride: i32) -> Candidate {
  var best = candidateAt(request.texel);
  let across = request.last.x - request.first.x + 1;
  for (var i = start; i < texelsToSearch(); i += stride) {
    let next = candidateAt(request.first + vec2i(i % across, i / across));
    if next.gap <= request.radius && beats(next, best) {
      best = next;
    }
  }
  return best;
}

fn answerAt(texel: vec2i) -> array<f32, 5> {
  var slope = vec2f();
  if request.words == 5 {
    slope = surfaceSlope(texel);
  }
  return array(centralDepth(texel), f32(texel.x), f32(texel.y), slope.x, slope.y);
}
