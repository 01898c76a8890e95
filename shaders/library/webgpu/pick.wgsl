// A texture copy can't bring a pick back: it must take a whole depth texture, and not every format.

@group(0) @binding(3) var<storage, read> queries: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

const THREADS = 64;

var<workgroup> finalists: array<Candidate, THREADS>;

@compute @workgroup_size(THREADS)
fn storeAnswers(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  let index = i32(id.x) / request.lanes;
  let lane = i32(id.x) % request.lanes;
  let query = queries[min(index, request.count - 1)];
  var best = nearestAround(query, request.radius, lane, request.lanes);
  finalists[thread] = best;
  workgroupBarrier();
  if lane > 0 || index >= request.count {
    return;
  }
  for (var i = 1; i < request.lanes; i++) {
    if beats(finalists[i], best) {
      best = finalists[i];
    }
  }
  var part = vec3f();
  for (var word = 0; word < request.words; word++) {
    if word % 3 == 0 {
      part = answerPart(word / 3, query, best);
    }
    results[request.slot + index * request.words + word] = part[word % 3];
  }
}
