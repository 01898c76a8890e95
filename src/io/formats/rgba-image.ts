import type { RgbaImage } from '../codecs/wasm-image.js';
import { ColourGrid } from '../grid/colour-grid.js';
import type { ColourImage } from '../grid/decode-colours.js';

export const channelReader =
  ({ data, width, height }: RgbaImage, maxSamples: number): ColourImage['read'] =>
  (channel) => {
    const grid = new ColourGrid(width, height, maxSamples, 8, channel);
    for (let row = 0; row < height; row++) grid.putRow(row, data.subarray(row * width * 4, (row + 1) * width * 4), 4);
    return grid.samples;
  };
