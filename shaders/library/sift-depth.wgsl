// A copy of an engine's depth that tells what was drawn since an earlier copy from what was there before.
// Red is the result, and green the buffer's nearest sample, by which the next copy sees a change.
// The constants `how`, `hasEarlier` and `skyDepth`, and the type `EarlierTexture`, are set before this.

const ADD = 0;
const ERASE = 1;
const SKIP = 2;
const MASK = 3;

@group(0) @binding(1) var earlierCopy: EarlierTexture;

@fragment
fn siftDepth(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let texel = vec2i(position.xy);
  let nearest = nearestDepth(loadSamples(texel), skyDepth);
  if hasEarlier {
    let earlier = textureLoad(earlierCopy, texel, 0);
    if earlier.g == nearest || how == SKIP {
      return vec4f(select(earlier.r, 0.0, how == MASK), nearest, 0.0, 0.0);
    }
  }
  if how == ADD {
    return vec4f(depthAt(texel, skyDepth), nearest, 0.0, 0.0);
  }
  return vec4f(select(skyDepth, 1.0, how == MASK), nearest, 0.0, 0.0);
}
