import { badValue } from './checks.js';
import type { Grid } from './grid.js';
import type { SampleRegion } from './types.js';

/** Each level's blocks are 2^LEVEL_BITS times as wide as those of the level below. */
export const LEVEL_BITS = 3;
const FAN = 1 << LEVEL_BITS;

/**
 * The lowest and highest sample of every block of cells, at every scale. A block of level n is 8ⁿ cells wide, and the
 * top level is one block. Level 0, the single cell, isn't stored: the cast reads its corners instead.
 */
export class Pyramid {
  /** Low and high of every block, level after level, row-major. A block of holes has Infinity and -Infinity. */
  readonly bounds: Float32Array;
  /** By level: the number of its first block, and its size in blocks. */
  readonly starts: Int32Array;
  readonly widths: Int32Array;
  private readonly depths: Int32Array;
  readonly top: number;
  private readonly grid: Grid;

  constructor(grid: Grid, built?: Float32Array) {
    const starts = [0];
    const widths = [grid.columns - 1];
    const depths = [grid.rows - 1];
    let blocks = 0;
    let level = 0;
    do {
      starts.push(blocks);
      widths.push(Math.ceil(widths[level] / FAN));
      depths.push(Math.ceil(depths[level] / FAN));
      level++;
      blocks += widths[level] * depths[level];
    } while (widths[level] * depths[level] > 1);

    if (built !== undefined && !(built instanceof Float32Array && built.length === 2 * blocks)) {
      throw badValue('index', `the index of a field of this size, a Float32Array(${2 * blocks})`, built);
    }
    this.bounds = built ?? new Float32Array(2 * blocks);
    this.starts = Int32Array.from(starts);
    this.widths = Int32Array.from(widths);
    this.depths = Int32Array.from(depths);
    this.top = level;
    this.grid = grid;
    if (!built) this.refresh({ column: 0, row: 0, columns: grid.columns, rows: grid.rows });
  }

  get low(): number {
    return this.bounds[this.bounds.length - 2];
  }

  get high(): number {
    return this.bounds[this.bounds.length - 1];
  }

  /** Recomputes the blocks that hold any sample of the region. */
  refresh({ column, row, columns, rows }: SampleRegion): void {
    // A sample is a corner of the cells on both sides of it.
    let west = Math.max(column - 1, 0);
    let north = Math.max(row - 1, 0);
    let east = Math.min(column + columns, this.widths[0]) - 1;
    let south = Math.min(row + rows, this.depths[0]) - 1;
    for (let level = 1; level <= this.top; level++) {
      west >>= LEVEL_BITS;
      north >>= LEVEL_BITS;
      east >>= LEVEL_BITS;
      south >>= LEVEL_BITS;
      for (let blockRow = north; blockRow <= south; blockRow++) {
        if (level === 1) this.boundSamples(blockRow, west, east);
        else this.boundBlocks(level, blockRow, west, east);
      }
    }
  }

  private boundSamples(blockRow: number, west: number, east: number): void {
    const { heights, columns, rows } = this.grid;
    const { bounds } = this;
    const firstRow = blockRow * FAN;
    const lastRow = Math.min(firstRow + FAN, rows - 1);
    for (let blockColumn = west; blockColumn <= east; blockColumn++) {
      const firstColumn = blockColumn * FAN;
      const lastColumn = Math.min(firstColumn + FAN, columns - 1);
      let low = Infinity;
      let high = -Infinity;
      // On a slope the extremes are at the corners. Taking those first makes the branches after them predictable.
      for (let corner = 0; corner < 4; corner++) {
        const height = heights[(corner & 2 ? lastRow : firstRow) * columns + (corner & 1 ? lastColumn : firstColumn)];
        if (height < low) low = height;
        if (height > high) high = height;
      }
      for (let row = firstRow; row <= lastRow; row++) {
        for (let column = firstColumn; column <= lastColumn; column++) {
          // Both comparisons are false for NaN, which leaves holes out.
          const height = heights[row * columns + column];
          if (height < low) low = height;
          if (height > high) high = height;
        }
      }
      const block = blockRow * this.widths[1] + blockColumn;
      bounds[2 * block] = low;
      bounds[2 * block + 1] = high;
    }
  }

  private boundBlocks(level: number, blockRow: number, west: number, east: number): void {
    const { bounds } = this;
    const childStart = this.starts[level - 1];
    const childWidth = this.widths[level - 1];
    const endRow = Math.min((blockRow + 1) * FAN, this.depths[level - 1]);
    for (let blockColumn = west; blockColumn <= east; blockColumn++) {
      const endColumn = Math.min((blockColumn + 1) * FAN, childWidth);
      let low = Infinity;
      let high = -Infinity;
      for (let row = blockRow * FAN; row < endRow; row++) {
        for (let column = blockColumn * FAN; column < endColumn; column++) {
          const child = childStart + row * childWidth + column;
          if (bounds[2 * child] < low) low = bounds[2 * child];
          if (bounds[2 * child + 1] > high) high = bounds[2 * child + 1];
        }
      }
      const block = this.starts[level] + blockRow * this.widths[level] + blockColumn;
      bounds[2 * block] = low;
      bounds[2 * block + 1] = high;
    }
  }
}
