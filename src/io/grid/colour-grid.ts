import { SampleGrid } from './sample-grid.js';

export const pack = (red: number, green: number, blue: number): number => (red << 16) | (green << 8) | blue;

/**
 * The pixels kept from a colour image, before its encoding is known. A 24-bit colour is exact in a float, so the
 * colours wait in the array that will hold the heights. Transparent pixels are NaN.
 */
export class ColourGrid {
  readonly colours: SampleGrid;
  /** For 16 bits a channel: the first channel in use at full depth, which the packed colour has lost. */
  readonly deepGrey: SampleGrid | null;
  private readonly row: Float32Array;

  constructor(columns: number, rows: number, maxSamples: number, bits: 8 | 16) {
    this.colours = new SampleGrid(columns, rows, maxSamples);
    this.deepGrey = bits === 16 ? new SampleGrid(columns, rows, maxSamples) : null;
    this.row = new Float32Array(columns);
  }

  /** As `SampleGrid.putRow`, for interleaved RGB or RGBA. `clear` is a colour that stands for no data. */
  putRow(
    row: number,
    pixels: ArrayLike<number>,
    channels: 3 | 4,
    { count = this.row.length, firstColumn = 0, columnStep = 1, clear = [] as readonly number[] } = {},
  ): void {
    if (!this.colours.keepsRow(row)) return;
    const { row: packed, deepGrey } = this;
    const shift = deepGrey ? 8 : 0;
    const [clearRed = -1, clearGreen = -1, clearBlue = -1] = clear;
    for (let i = 0, at = 0; i < count; i++, at += channels) {
      const red = pixels[at];
      const green = pixels[at + 1];
      const blue = pixels[at + 2];
      const isHole =
        (channels === 4 && pixels[at + 3] === 0) || (red === clearRed && green === clearGreen && blue === clearBlue);
      packed[i] = isHole ? NaN : pack(red >> shift, green >> shift, blue >> shift);
    }
    this.colours.putRow(row, packed, count, firstColumn, columnStep);
    if (!deepGrey) return;
    for (let i = 0, at = 0; i < count; i++, at += channels) {
      if (!Number.isNaN(packed[i])) packed[i] = pixels[at] || pixels[at + 1] || pixels[at + 2];
    }
    deepGrey.putRow(row, packed, count, firstColumn, columnStep);
  }
}
