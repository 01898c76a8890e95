// The slope of the surface under a pixel, from its neighbours' depth, for discs and shapes. surface-slope.wgsl has a
// better one for picks, which is too slow for every pixel.

// How nearness changes along x and y. dpdx would jump at a silhouette, pick the smallest mip and leave a halo;
// of two neighbours, the one closer in depth is on this surface.
fn slopeOf(own: f32, neighbours: vec4f) -> vec2f {
  let ahead = neighbours.xy - own;
  let behind = own - neighbours.zw;
  let slope = select(behind, ahead, abs(ahead) < abs(behind));
  // Something one texel thin has no such neighbour: depth turns back, or leaps. Treat it as facing the camera.
  return select(vec2f(0.0), slope, (sign(ahead) == sign(behind)) & (abs(slope) < vec2f(0.25 * own)));
}

// The same sample two texels on, in the order of slopeOf's neighbours. Past the edge there is nothing.
fn loadFurther(texel: vec2i) -> mat4x4f {
  var further = mat4x4f();
  for (var side = 0; side < 4; side++) {
    let at = texel + select(2, -2, side >= 2) * vec2i(1 - side % 2, side % 2);
    let inside = clamp(at, depthBuffer.firstTexel, depthBuffer.lastTexel);
    further[side] = select(vec4f(depthBuffer.skyDepth), loadSamples(inside), all(at == inside));
  }
  return transpose(further);
}

// slopeOf is good enough for a mip, but beside a crease it may take the other face's, which would show as speckle.
// Two texels in a row say more: of the two sides, the one that leads straight to this texel is on its face.
fn faceSlope(own: f32, neighbours: vec4f, further: vec4f, fallback: vec2f) -> vec2f {
  let bends = abs(2.0 * neighbours - further - own);
  let isAhead = bends.xy <= bends.zw;
  let slope = 0.5 * select(own - further.zw, further.xy - own, isAhead);
  // After a leap over a silhouette, the bend is twice the slope.
  return select(fallback, slope, min(bends.xy, bends.zw) <= abs(slope));
}

// Whether the surface turns by more than 45° at this texel, as from a roof to a wall. Its samples may then lie on either face.
fn isCrease(own: vec4f, around: mat4x4f) -> bool {
  let depth = dot(own, vec4f(0.25));
  let here = nearnessOf(vec4f(depth)).x;
  let tangents = (nearnessOf(vec4f(0.25) * around) - here) * (vec4f(1.0, 1.0, -1.0, -1.0) / pixelStepAt(here));
  let doubt = 4.0 * noiseOf(depth) / pixelStepAt(here);
  return any(abs(tangents.xy - tangents.zw) > 1.0 + doubt + tangents.xy * tangents.zw);
}

// Radians past maxAngle over which a drape fades. Much less, and the facets of a curved surface would show as steps.
const FADE = 0.09;

fn facing(cosine: f32, maxAngle: f32) -> f32 {
  return 1.0 - smoothstep(0.0, FADE, acos(clamp(cosine, -1.0, 1.0)) - maxAngle);
}
