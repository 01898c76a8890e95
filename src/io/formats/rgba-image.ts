import type { RgbaImage } from '../codecs/wasm-image.js';
import { ColourGrid } from '../grid/colour-grid.js';

export function toColourGrid({ data, width, height }: RgbaImage, maxSamples: number): ColourGrid {
  const grid = new ColourGrid(width, height, maxSamples, 8);
  for (let row = 0; row < height; row++) grid.putRow(row, data.subarray(row * width * 4, (row + 1) * width * 4), 4);
  return grid;
}
