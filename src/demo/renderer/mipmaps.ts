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

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length / 4);

/** Two of a texel's four bytes, each with room above it for a sum. */
const PAIR = 0x00ff00ff;
const meanOfPairs = (a: number, b: number, c: number, d: number): number =>
  (((a & PAIR) + (b & PAIR) + (c & PAIR) + (d & PAIR) + 0x00020002) >> 2) & PAIR;

/** Fills a region of the next smaller level. */
function halve({ width, height, texels }: Picture, half: Picture, region: SampleRegion, fourth: FourthChannel): void {
  const [words, halved] = [wordsOf(texels), wordsOf(half.texels)];
  const across = width > 1 ? 1 : 0;
  const down = height > 1 ? width : 0;
  const weighted = fourth === 'opacity';
  for (let y = region.row; y < region.row + region.rows; y++) {
    for (let x = region.column; x < region.column + region.columns; x++) {
      const to = y * half.width + x;
      const from = 2 * y * down + 2 * x * across;
      const a = words[from] | 0;
      const b = words[from + across] | 0;
      const c = words[from + down] | 0;
      const d = words[from + down + across] | 0;
      halved[to] = meanOfPairs(a, b, c, d) | (meanOfPairs(a >> 8, b >> 8, c >> 8, d >> 8) << 8);
      if (weighted && (a !== b || a !== c || a !== d))
        weighColors(texels, 4 * from, 4 * across, 4 * down, half, 4 * to);
    }
  }
}

/** The mean colour of four texels, by their opacities. */
function weighColors(texels: Uint8Array, a: number, across: number, down: number, half: Picture, to: number): void {
  const b = a + across;
  const c = a + down;
  const d = c + across;
  const wa = texels[a + 3] + 0.01;
  const wb = texels[b + 3] + 0.01;
  const wc = texels[c + 3] + 0.01;
  const wd = texels[d + 3] + 0.01;
  for (let k = 0; k < 3; k++) {
    const sum = wa * texels[a + k] + wb * texels[b + k] + wc * texels[c + k] + wd * texels[d + k];
    half.texels[to + k] = sum / (wa + wb + wc + wd) + 0.5;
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
