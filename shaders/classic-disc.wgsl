// A disc draped over the scene, from its depth alone. This runs once for every pixel.
struct Disc { inverseViewProjection: mat4x4f, center: vec3f, radius: f32, tint: vec4f, size: vec2f, skyDepth: f32 }
@group(0) @binding(1) var<uniform> disc: Disc;             // Direct3D: cbuffer
@group(0) @binding(2) var discTexture: texture_2d<f32>;    // Texture2D
@group(0) @binding(3) var discSampler: sampler;            // SamplerState

fn screenToWorld(pixel: vec2f, depth: f32) -> vec3f {
  // Pixels count downward and NDC upward, as in Direct3D.
  let ndc = vec2f(2.0 * pixel.x / disc.size.x - 1.0, 1.0 - 2.0 * pixel.y / disc.size.y);
  let point = disc.inverseViewProjection * vec4f(ndc, depth, 1.0); // mul(float4(ndc, depth, 1), invViewProj)
  return point.xyz / point.w;
}

@fragment
fn drawDisc(@builtin(position) pixel: vec4f) -> @location(0) vec4f { // SV_Position in, SV_Target out
  let depth = textureLoad(depthTexture, vec2i(pixel.xy), 0).r;      // depthTexture.Load(int3(pixel.xy, 0))
  let world = screenToWorld(pixel.xy, depth);
  let local = world.xz - disc.center.xz;
  if depth != disc.skyDepth && length(local) < disc.radius {
    let uv = local / disc.radius * 0.5 + 0.5;
    return disc.tint * textureSampleLevel(discTexture, discSampler, uv, 0.0); // discTexture.SampleLevel(s, uv, 0)
  }
  return vec4f(0.0); // Clear, so the scene shows.
}
