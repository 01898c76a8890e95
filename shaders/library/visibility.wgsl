// Whether a point of the world is hidden. It seldom lies where a depth was taken, and on a slope half a pixel is a long
// way, so it is compared with the farthest of the 3×3 texels round it.

// The bits of an answer, as src/depth/visibility.ts reads them. A place is covered if all the block has a surface.
const IS_COVERED = 1;
const IS_HIDDEN = 2;

// At the texel's centre: the mean of its samples. 0 is nothing.
fn meanNearness(texel: vec2i) -> f32 {
  let depths = loadSamples(texel);
  return dot(select(vec4f(), nearnessOf(depths), areSurfaces(depths)), vec4f(0.25));
}

// `point` has its place, in texels, in xy, and its nearness in z.
fn visibilityOf(point: vec3f) -> i32 {
  let first = depthBuffer.firstTexel;
  let last = depthBuffer.lastTexel;
  let texel = clamp(vec2i(point.xy), first, last);
  let depth = nearestDepth(loadOwnSamples(texel), depthBuffer.skyDepth);
  if !isSurface(depth) {
    return 0;
  }
  // At the edge of the view, the block moves inward.
  let center = min(max(texel, first + 1), max(last - 1, first));
  var block: array<f32, 9>;
  for (var i = 0; i < 9; i++) {
    block[i] = meanNearness(clamp(center + vec2i(i % 3, i / 3) - 1, first, last));
  }
  // The gentler side's, so that the leap at a silhouette is no slope.
  let before = block[4] - vec2f(block[3], block[1]);
  let after = vec2f(block[5], block[7]) - block[4];
  let slope = clamp(before, min(after, vec2f()), max(after, vec2f()));
  var farthest = block[4];
  var bend = 0.0;
  for (var i = 0; i < 9; i++) {
    farthest = min(farthest, block[i]);
    bend = max(bend, abs(block[i] - block[4] - dot(slope, vec2f(vec2i(i % 3, i / 3) - 1))));
  }

  let away = point.xy - vec2f(center) - 0.5 - select(vec2f(), depthBuffer.sampleOffset, offCenter);
  // On a plane, the block moves with the point. The margin then stays one pixel, and no answer flickers as it moves.
  let shift = dot(slope, away);
  let pixelStep = pixelStepAt(point.z);
  // The bottom of a crease lies beyond all the texels round it, and so does ground that runs in under an edge.
  let beyond = min(bend, 2.0 * pixelStep) + dot(max(min(-before, after), vec2f()), abs(away));
  let slack = beyond + 0.25 * pixelStep + 2.0 * noiseOf(depth);
  let isHidden = point.z < farthest + min(shift, max(shift - bend, 0.0)) - slack;
  return select(0, IS_COVERED, farthest > 0.0) + select(0, IS_HIDDEN, isHidden);
}
