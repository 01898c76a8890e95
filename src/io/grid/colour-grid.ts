import { SampleGrid } from './sample-grid.js';

export const pack = (red: number, green: number, blue: number): number => (red << 16) | (green << 8) | blue;

export const ALPHA = 3;

/**
 * The pixels kept from a colour image: one channel at full depth, or with `channel` null the colours, before their
 * encoding is known. A 24-bit colour is exact in a float, so they wait in the array that will hold the heights.
 * Transparent pixels are NaN.
 */
export class ColourGrid {
  readonly samples: SampleGrid;
  private readonly row: Float32Array;

  constructor(
    columns: number,
    rows: number,
    maxSamples: number,
    private readonly bits: number,
    private readonly channel: number | null,
  ) {
    this.samples = new SampleGrid(columns, rows, maxSamples);
    this.row = new Float32Array(columns);
  }

  /** As `SampleGrid.putRow`, for interleaved RGB or RGBA. `clear` is a colour that stands for no data. */
  putRow(
    row: number,
    pixels: ArrayLike<number>,
    channels: 3 | 4,
    { count = this.row.length, firstColumn = 0, columnStep = 1, clear = [] as readonly number[] } = {},
  ): void {
    if (!this.samples.keepsRow(row)) return;
    const { row: kept, channel } = this;
    const shift = this.bits - 8;
    const [clearRed = -1, clearGreen = -1, clearBlue = -1] = clear;
    for (let i = 0, at = 0; i < count; i++, at += channels) {
      const red = pixels[at];
      const green = pixels[at + 1];
      const blue = pixels[at + 2];
      const isHole =
        (channels === 4 && pixels[at + 3] === 0) || (red === clearRed && green === clearGreen && blue === clearBlue);
      if (isHole && channel !== ALPHA) kept[i] = NaN;
      else kept[i] = channel === null ? pack(red >> shift, green >> shift, blue >> shift) : pixels[at + channel];
    }
    this.samples.putRow(row, kept, count, firstColumn, columnStep);
  }
}
