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

// Its texel in xy; its rank, which is higher toward the camera, in z; and its gap from the place asked for in w.
alias Candidate = vec4f;

fn candidateAt(texel: vec2i) -> Candidate {
  let depth = nearestDepth(loadOwnSamples(texel), depthBuffer.skyDepth);
  let pixel = (vec2f(texel) + 0.5 - depthBuffer.texelOfOrigin) / depthBuffer.texelsPerPixel;
  let rank = select(-depth, depth, depthBuffer.skyDepth == 0.0);
  return Candidate(vec2f(texel), select(-2.0, rank, isSurface(depth)), distance(pixel, request.pixel));
}

fn beats(a: Candidate, b: Candidate) -> bool {
  return a.z > b.z || (a.z == b.z && a.w < b.w);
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
    if next.w <= request.radius && beats(next, best) {
      best = next;
    }
  }
  return best;
}

// The first three words of the answer, and the last two.
fn depthAndTexelOf(best: Candidate) -> vec3f {
  return vec3f(centralDepth(vec2i(best.xy)), best.xy);
}

fn slopeAt(best: Candidate) -> vec2f {
  if request.words < 5 {
    return vec2f();
  }
  return surfaceSlope(vec2i(best.xy));
}
