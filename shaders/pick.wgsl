// Finds a pick's texel and copies its depth into a buffer. A texture copy can't: it must take a whole depth texture,
// and not every format.

struct Request {
  // The place asked for and the texel that holds it, and the box of texels to search.
  pixel: vec2f,
  texel: vec2i,
  first: vec2i,
  last: vec2i,
  radius: f32,
  // How far rounding may have moved a stored depth: this much, and this share of itself.
  rounding: f32,
  relativeRounding: f32,
  // Where the answer goes, and how much of it is wanted: 1 word is the depth, 3 add the texel, 5 the slope.
  slot: u32,
  words: u32,
}

@group(0) @binding(1) var<uniform> depthBuffer: DepthBuffer;
@group(0) @binding(2) var<uniform> request: Request;
@group(0) @binding(3) var<storage, read_write> results: array<f32>;

const THREADS = 64;

struct Candidate {
  texel: vec2i,
  // Higher toward the camera.
  rank: f32,
  gap: f32,
}

var<workgroup> finalists: array<Candidate, THREADS>;

fn candidateAt(texel: vec2i) -> Candidate {
  let depth = nearestDepth(loadSamples(texel), depthBuffer.skyDepth);
  let pixel = (vec2f(texel) + 0.5 - depthBuffer.texelOfOrigin) / depthBuffer.texelsPerPixel;
  let rank = select(-depth, depth, depthBuffer.skyDepth == 0.0);
  return Candidate(texel, select(-2.0, rank, isSurface(depth)), distance(pixel, request.pixel));
}

fn beats(a: Candidate, b: Candidate) -> bool {
  return a.rank > b.rank || (a.rank == b.rank && a.gap < b.gap);
}

@compute @workgroup_size(THREADS)
fn pick(@builtin(local_invocation_index) thread: u32) {
  var best = candidateAt(request.texel);
  let size = request.last - request.first + 1;
  for (var i = i32(thread); i < size.x * size.y; i += THREADS) {
    let next = candidateAt(request.first + vec2i(i % size.x, i / size.x));
    if next.gap <= request.radius && beats(next, best) {
      best = next;
    }
  }
  finalists[thread] = best;
  workgroupBarrier();
  if thread > 0 {
    return;
  }
  for (var i = 1; i < min(size.x * size.y, THREADS); i++) {
    if beats(finalists[i], best) {
      best = finalists[i];
    }
  }

  let around = loadCross(best.texel, loadSamples(best.texel), depthBuffer.firstTexel, depthBuffer.lastTexel);
  results[request.slot] = nearestDepth(resolveDepths(around, depthBuffer.skyDepth), depthBuffer.skyDepth);
  if request.words >= 3 {
    results[request.slot + 1] = f32(best.texel.x);
    results[request.slot + 2] = f32(best.texel.y);
  }
  if request.words == 5 {
    let slope = surfaceSlope(best.texel);
    results[request.slot + 3] = slope.x;
    results[request.slot + 4] = slope.y;
  }
}
