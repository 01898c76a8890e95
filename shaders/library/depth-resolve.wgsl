// The depth at a texel's centre. Follows depth-single, depth-multisampled or depth-layer.wgsl, which give loadSamples.
// Depth is always loaded and never filtered: a blend across a silhouette is a point in mid-air.

fn largest(v: vec4f) -> f32 {
  return max(max(v.x, v.y), max(v.z, v.w));
}

fn spread(v: vec4f) -> f32 {
  return largest(v) + largest(-v);
}

// The samples of a texel's neighbours, a column each: after it in x and in y, then before it in x and in y.
// Past the `first` and `last` texels, the slope from the other side carries on.
fn loadCross(texel: vec2i, own: vec4f, first: vec2i, last: vec2i) -> mat4x4f {
  let before = max(texel - 1, first);
  let after = min(texel + 1, last);
  let beforeX = loadSamples(vec2i(before.x, texel.y));
  let afterX = loadSamples(vec2i(after.x, texel.y));
  let beforeY = loadSamples(vec2i(texel.x, before.y));
  let afterY = loadSamples(vec2i(texel.x, after.y));
  return mat4x4f(
    select(afterX, 2.0 * own - beforeX, texel.x == last.x),
    select(afterY, 2.0 * own - beforeY, texel.y == last.y),
    select(beforeX, 2.0 * own - afterX, texel.x == first.x),
    select(beforeY, 2.0 * own - afterY, texel.y == first.y),
  );
}

// One texel along a plane, all four samples change by the same amount, wherever in the texel they lie.
fn continuesAlong(own: vec4f, before: vec4f, after: vec4f) -> bool {
  return min(spread(before - own), spread(after - own)) <= 0.75 * spread(own);
}

// Within one surface: four times the samples' mean, which is the depth at the centre, as depth is linear on screen.
// On a silhouette: the samples as they are. The four alone can't tell, for a two-and-two split looks like a slope;
// but an edge can repeat along one axis only, and a slope repeats along both.
fn resolveDepths(own: vec4f, around: mat4x4f, skyDepth: f32) -> vec4f {
  if multisampled && all(own != vec4f(skyDepth)) {
    if continuesAlong(own, around[2], around[0]) && continuesAlong(own, around[3], around[1]) {
      return vec4f(own.x + dot(own - own.x, vec4f(0.25)));
    }
  }
  return own;
}

fn nearestDepth(depths: vec4f, skyDepth: f32) -> f32 {
  return select(-largest(-depths), largest(depths), skyDepth == 0.0);
}

// One depth for the texel: on a silhouette, the nearest surface's.
fn depthAt(texel: vec2i, skyDepth: f32) -> f32 {
  let own = loadSamples(texel);
  let around = loadCross(texel, own, vec2i(0), vec2i(textureDimensions(depthTexture)) - 1);
  return nearestDepth(resolveDepths(own, around, skyDepth), skyDepth);
}
