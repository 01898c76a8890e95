// Tells a pick which shape is there, by the code that draws them. Follows shape-layers.wgsl.

const picking = true;
// One variant serves all lists of shapes.
const filled = true;
const lined = true;
const dashed = true;
const manyPlanes = true;

// The number of the topmost part at a texel's centre, plus 1, or else 0. On a silhouette it asks the nearest surface.
fn partAt(texel: vec2i) -> f32 {
  stretch = wholeIndex();
  topmostPart = -1.0;
  let own = loadOwnSamples(texel);
  let around = loadCross(texel, own, depthBuffer.firstTexel, depthBuffer.lastTexel);
  let depths = resolveDepths(own, around, depthBuffer.skyDepth);
  var i = 0;
  while i < 3 && depths[i] != nearestDepth(depths, depthBuffer.skyDepth) {
    i++;
  }
  drapeShapes(vec2f(texel) + 0.5, texel, i, depths[i], own[i], transpose(around)[i]);
  return topmostPart + 1.0;
}
