// For maxAngle: fades a disc out on surfaces that face away from its axis. Follows disc.wgsl.

// Radians past maxAngle over which it fades. Much less, and the facets of a curved surface would show as steps.
const FADE = 0.09;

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

// The surface's normal in the disc's own space, where the axis is z.
fn facing(local: vec3f, slope: vec2f) -> f32 {
  let normal = normalOf(discMatrix, local, slope);
  return 1.0 - smoothstep(0.0, FADE, acos(clamp(normal.z, -1.0, 1.0)) - discOutline.w);
}
