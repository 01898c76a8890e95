/** RGBA bytes in rows, top first. */
export interface Picture {
  width: number;
  height: number;
  texels: Uint8Array<ArrayBuffer>;
}

/** Whether the fourth channel is opacity, in which case a clear texel's colour must not bleed into the smaller levels. */
type FourthChannel = 'opacity' | 'data';

function halved({ width, height, texels }: Picture, fourth: FourthChannel): Picture {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1) };
  const result = new Uint8Array(half.width * half.height * 4);
  const across = width > 1 ? 4 : 0;
  const down = height > 1 ? width * 4 : 0;
  const weighted = fourth === 'opacity';
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let x = 0; x < half.width; x++, to += 4) {
      const a = 2 * y * down + 2 * x * across;
      const b = a + across;
      const c = a + down;
      const d = c + across;
      const wa = weighted ? texels[a + 3] + 0.01 : 1;
      const wb = weighted ? texels[b + 3] + 0.01 : 1;
      const wc = weighted ? texels[c + 3] + 0.01 : 1;
      const wd = weighted ? texels[d + 3] + 0.01 : 1;
      for (let k = 0; k < 3; k++) {
        const sum = wa * texels[a + k] + wb * texels[b + k] + wc * texels[c + k] + wd * texels[d + k];
        result[to + k] = sum / (wa + wb + wc + wd) + 0.5;
      }
      result[to + 3] = (texels[a + 3] + texels[b + 3] + texels[c + 3] + texels[d + 3] + 2) >> 2;
    }
  }
  return { ...half, texels: result };
}

export function createMipmapped(device: GPUDevice, label: string, picture: Picture, fourth: FourthChannel): GPUTexture {
  const texture = device.createTexture({
    label,
    size: [picture.width, picture.height],
    format: 'rgba8unorm',
    mipLevelCount: Math.floor(Math.log2(Math.max(picture.width, picture.height))) + 1,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  for (let mipLevel = 0, level = picture; mipLevel < texture.mipLevelCount; mipLevel++, level = halved(level, fourth)) {
    const { width, height, texels } = level;
    device.queue.writeTexture({ texture, mipLevel }, texels, { bytesPerRow: width * 4 }, [width, height]);
  }
  return texture;
}
