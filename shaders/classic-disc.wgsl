// A disc draped from depth alone. This runs once for every pixel.
struct Disc { inverseViewProjection: mat4x4f, center: vec3f,
              radius: f32, tint: vec4f, size: vec2f, skyDepth: f32 }
// The host declares depthTexture, at binding 0.    In Direct3D:
@group(0) @binding(1) var<uniform> disc: Disc;     // cbuffer
@group(0) @binding(2) var image: texture_2d<f32>;  // Texture2D
@group(0) @binding(3) var linear: sampler;         // SamplerState

fn screenToWorld(pixel: vec2f, depth: f32) -> vec3f {
  var ndc = 2.0 * pixel / disc.size - 1.0;
  ndc.y = -ndc.y; // Pixels count down, NDC up. The same in Direct3D.
  // mul(float4(ndc, depth, 1), invViewProj)
  let point = disc.inverseViewProjection * vec4f(ndc, depth, 1.0);
  return point.xyz / point.w;
}

@fragment // SV_Position in, SV_Target out
fn drawDisc(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let depth = textureLoad(depthTexture, vec2i(pixel.xy), 0).r; // Load
  let world = screenToWorld(pixel.xy, depth);
  let local = world.xz - disc.center.xz;
  if depth != disc.skyDepth && length(local) < disc.radius {
    let uv = local / disc.radius * 0.5 + 0.5;
    return disc.tint * textureSampleLevel(image, linear, uv, 0.0);
  }
  return vec4f(0.0); // Clear, so the scene shows. Or clip(-1).
}
