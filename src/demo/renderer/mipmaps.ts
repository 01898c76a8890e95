import type { SampleRegion } from 'depthpick';
import { wholeOf, widened } from '../model/terrain/grid.js';

/** RGBA bytes in rows, top first. */
export interface Picture {
  width: number;
  height: number;
  texels: Uint8Array<ArrayBuffer>;
}

/** Whether the fourth channel is opacity, in which case a clear texel's colour must not bleed into the smaller levels. */
type FourthChannel = 'opacity' | 'data';

/** Fills a region of the next smaller level. */
function halve({ width, height, texels }: Picture, half: Picture, region: SampleRegion, fourth: FourthChannel): void {
  const result = half.texels;
  const across = width > 1 ? 4 : 0;
  const down = height > 1 ? width * 4 : 0;
  const weighted = fourth === 'opacity';
  for (let y = region.row; y < region.row + region.rows; y++) {
    for (let x = region.column; x < region.column + region.columns; x++) {
      const to = 4 * (y * half.width + x);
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
}

const sizeOf = ({ width, height }: Picture): { columns: number; rows: number } => ({ columns: width, rows: height });

/** The picture itself, and its smaller levels down to one texel. */
export function levelsOf(picture: Picture, fourth: FourthChannel): Picture[] {
  const levels = [picture];
  for (let last = picture; last.width > 1 || last.height > 1; last = levels[levels.length - 1]) {
    const [width, height] = [Math.max(1, last.width >> 1), Math.max(1, last.height >> 1)];
    const half = { width, height, texels: new Uint8Array(width * height * 4) };
    halve(last, half, wholeOf(sizeOf(half)), fourth);
    levels.push(half);
  }
  return levels;
}

function upload(
  device: GPUDevice,
  texture: GPUTexture,
  mipLevel: number,
  { width, texels }: Picture,
  region: SampleRegion,
): void {
  const { column, row, columns, rows } = region;
  const layout = { offset: 4 * (row * width + column), bytesPerRow: 4 * width };
  if (columns * rows > 0)
    device.queue.writeTexture({ texture, mipLevel, origin: [column, row] }, texels, layout, [columns, rows]);
}

export function createTextureOf(device: GPUDevice, label: string, levels: Picture[]): GPUTexture {
  const texture = device.createTexture({
    label,
    size: [levels[0].width, levels[0].height],
    format: 'rgba8unorm',
    mipLevelCount: levels.length,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  levels.forEach((level, mipLevel) => upload(device, texture, mipLevel, level, wholeOf(sizeOf(level))));
  return texture;
}

export const createMipmapped = (
  device: GPUDevice,
  label: string,
  picture: Picture,
  fourth: FourthChannel,
): GPUTexture => createTextureOf(device, label, levelsOf(picture, fourth));

/** After a region of the largest level has changed. */
export function refreshLevels(device: GPUDevice, texture: GPUTexture, levels: Picture[], region: SampleRegion): void {
  levels.forEach((level, mipLevel) => {
    if (mipLevel > 0) {
      const { column, row, columns, rows } = region;
      region = widened(
        { column: column >> 1, row: row >> 1, columns: (columns >> 1) + 1, rows: (rows >> 1) + 1 },
        0,
        sizeOf(level),
      );
      halve(levels[mipLevel - 1], level, region, 'data');
    }
    upload(device, texture, mipLevel, level, region);
  });
}
