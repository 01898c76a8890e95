// The towers and the bridge: in the depth buffer, but not in the heightfield.

struct Prop {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) hole: f32,
  @location(2) normal: vec3f,
  @location(3) color: vec3f,
}

@vertex
fn placeProp(@location(0) world: vec3f, @location(1) normal: vec3f, @location(2) color: vec3f) -> Prop {
  let position = world - frame.anchor;
  let stretched = normalize(normal * vec3f(frame.exaggeration, 1.0, frame.exaggeration));
  return Prop(frame.viewProjection * vec4f(position, 1.0), position, 0.0, stretched, color);
}

@fragment
fn shadeProp(
  @location(0) position: vec3f,
  @location(1) hole: f32,
  @location(2) normal: vec3f,
  @location(3) color: vec3f,
) -> @location(0) vec4f {
  let world = position + frame.anchor;
  let weathering = textureSample(noiseTexture, repeatSampler, vec2f(world.x + world.z, 4.0 * world.y) / 900.0).a;
  let bounced = vec3f(0.12, 0.13, 0.07) * (1.0 - normal.y);
  let light = daylight(normal, 1.0, 0.8) + bounced;
  return toDisplay(throughHaze(color * (0.45 + 0.5 * weathering) * light, hazeAt(position)));
}
