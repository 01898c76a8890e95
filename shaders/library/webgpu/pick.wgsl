// A texture copy can't bring a pick back: it must take a whole depth texture, and not every format.

@group(0) @binding(3) var<storage, read_write> results: array<f32>;

const THREADS = 64;

var<workgroup> finalists: array<Candidate, THREADS>;

@compute @workgroup_size(THREADS)
fn storePick(@builtin(local_invocation_index) thread: u32) {
  var best = bestOf(i32(thread), THREADS);
  finalists[thread] = best;
  workgroupBarrier();
  if thread > 0 {
    return;
  }
  for (var i = 1; i < min(texelsToSearch(), THREADS); i++) {
    if beats(finalists[i], best) {
      best = finalists[i];
    }
  }
  let found = depthAndTexelOf(best);
  let slope = slopeAt(best);
  var words = array(found.x, found.y, found.z, slope.x, slope.y);
  for (var i = 0u; i < request.words; i++) {
    results[request.slot + i] = words[i];
  }
}
