// Fills the pixels that nothing else covered. It leaves depth as cleared, which is how the disc and picks know sky.

struct Sky {
  @builtin(position) clip: vec4f,
  @location(0) direction: vec3f,
}

@vertex
fn placeSky(@builtin(vertex_index) index: u32) -> Sky {
  let ndc = fullscreenCorner(index);
  return Sky(vec4f(ndc, frame.skyDepth, 1.0), frame.forward + ndc.x * frame.right + ndc.y * frame.up);
}

@fragment
fn shadeSky(@location(0) toward: vec3f) -> @location(0) vec4f {
  let direction = normalize(toward);
  var color = skyColor(direction.y);
  if detailed {
    let overhead = direction.xz / (max(direction.y, 0.0) + 0.1);
    let cloud = textureSample(noiseTexture, repeatSampler, overhead * vec2f(0.045, 0.07)).r;
    color = mix(color, vec3f(1.15, 1.1, 1.05), 0.8 * smoothstep(0.5, 0.85, cloud) * smoothstep(0.0, 0.12, direction.y));
  }
  return toDisplay(color);
}
