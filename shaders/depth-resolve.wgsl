// The depth at a pixel's centre. Follows depth-single.wgsl or depth-multisampled.wgsl, which give loadSamples.
// Depth is always loaded and never filtered: a blend across a silhouette is a point in mid-air.

fn largest(v: vec4f) -> f32 {
  return max(max(v.x, v.y), max(v.z, v.w));
}

fn spread(v: vec4f) -> f32 {
  return largest(v) + largest(-v);
}

// At the texture's border, the neighbour on the other side stands in.
fn loadNeighbour(pixel: vec2i, offset: vec2i) -> vec4f {
  let last = vec2i(textureDimensions(depthTexture)) - 1;
  let wanted = pixel + offset;
  let mirrored = select(wanted, pixel - offset, (wanted < vec2i(0)) | (wanted > last));
  return loadSamples(clamp(mirrored, vec2i(0), last));
}

// One pixel along a plane, all four samples change by the same amount, wherever in the pixel they lie.
fn continuesAlong(pixel: vec2i, samples: vec4f, axis: vec2i) -> bool {
  let tolerance = 0.75 * spread(samples);
  return spread(loadNeighbour(pixel, axis) - samples) <= tolerance ||
    spread(loadNeighbour(pixel, -axis) - samples) <= tolerance;
}

// Within one surface: four times the samples' mean, which is the depth at the centre, as depth is linear on screen.
// On a silhouette: the samples as they are. The four alone can't tell, for a two-and-two split looks like a slope;
// but an edge can repeat along one axis only, and a slope repeats along both.
fn resolveDepths(pixel: vec2i, skyDepth: f32) -> vec4f {
  let samples = loadSamples(pixel);
  if multisampled && spread(samples) > 0.0 && all(samples != vec4f(skyDepth)) {
    if continuesAlong(pixel, samples, vec2i(1, 0)) && continuesAlong(pixel, samples, vec2i(0, 1)) {
      return vec4f(samples.x + dot(samples - samples.x, vec4f(0.25)));
    }
  }
  return samples;
}

// One depth for the pixel: on a silhouette, the nearest surface's.
fn depthAt(pixel: vec2i, skyDepth: f32) -> f32 {
  let depths = resolveDepths(pixel, skyDepth);
  return select(-largest(-depths), largest(depths), skyDepth == 0.0);
}
