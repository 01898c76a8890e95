import type { SampleRegion } from 'depthpick';

/** Heights in rows, north first: the part of a Heightfield that crosses to and from a worker. */
export interface Grid {
  heights: Float32Array;
  columns: number;
  rows: number;
  cellSize: readonly [number, number];
}

/** From n to 2n - 1 samples a side, with a cubic curve through the old ones. */
export function doubleResolution(source: Float32Array, size: number): Float32Array {
  const doubled = 2 * size - 1;
  const result = new Float32Array(doubled * doubled);
  const last = size - 1;
  for (let row = 0; row < size; row++) {
    const from = row * size;
    const to = 2 * row * doubled;
    for (let column = 0; column < size; column++) {
      const here = source[from + column];
      result[to + 2 * column] = here;
      if (column === last) break;
      const outer = source[from + Math.max(column - 1, 0)] + source[from + Math.min(column + 2, last)];
      result[to + 2 * column + 1] = (9 * (here + source[from + column + 1]) - outer) / 16;
    }
  }
  for (let row = 1; row < doubled; row += 2) {
    const at = row * doubled;
    const before = Math.max(row - 3, 0) * doubled;
    const after = Math.min(row + 3, doubled - 1) * doubled;
    for (let column = 0; column < doubled; column++) {
      const inner = result[at - doubled + column] + result[at + doubled + column];
      result[at + column] = (9 * inner - result[before + column] - result[after + column]) / 16;
    }
  }
  return result;
}

export const wholeOf = ({ columns, rows }: Pick<Grid, 'columns' | 'rows'>): SampleRegion => ({
  column: 0,
  row: 0,
  columns,
  rows,
});

/** A region with a margin all round, as far as the grid goes. */
export function widened(region: SampleRegion, margin: number, grid: Pick<Grid, 'columns' | 'rows'>): SampleRegion {
  const [column, row] = [Math.max(region.column - margin, 0), Math.max(region.row - margin, 0)];
  const columns = Math.min(region.column + region.columns + margin, grid.columns) - column;
  const rows = Math.min(region.row + region.rows + margin, grid.rows) - row;
  return { column, row, columns: Math.max(columns, 0), rows: Math.max(rows, 0) };
}

/** A region in bands of rows, each of about so many samples. */
export function* bandsOf(region: SampleRegion, samples: number): Generator<SampleRegion> {
  const step = Math.ceil(samples / region.columns);
  for (let down = 0; down < region.rows; down += step) {
    yield { ...region, row: region.row + down, rows: Math.min(step, region.rows - down) };
  }
}

export function copyRegion(
  { heights, columns: stride }: Grid,
  { column, row, columns, rows }: SampleRegion,
): Float32Array<ArrayBuffer> {
  const copy = new Float32Array(columns * rows);
  for (let down = 0, at = row * stride + column; down < rows; down++, at += stride) {
    copy.set(heights.subarray(at, at + columns), down * columns);
  }
  return copy;
}

export function pasteRegion(
  { heights, columns: stride }: Grid,
  { column, row, columns, rows }: SampleRegion,
  values: Float32Array,
): void {
  for (let down = 0; down < rows; down++) {
    heights.set(values.subarray(down * columns, (down + 1) * columns), (row + down) * stride + column);
  }
}

/** Tells one set of heights from any other, to find what was stored for it. */
export function fingerprintOf({ heights, columns, rows }: Grid): string {
  const words = new Uint32Array(heights.buffer, heights.byteOffset, heights.length);
  let a = 1;
  let b = 2;
  for (let i = 0; i < words.length; i++) {
    // Holes may be any NaN.
    const word = (words[i] & 0x7fffffff) > 0x7f800000 ? -1 : words[i];
    a = Math.imul(a ^ word, 0x9e3779b1);
    a ^= a >>> 15;
    b = Math.imul(b + a, 0x85ebca6b);
    b ^= b >>> 13;
  }
  return `${columns}x${rows}-${(a >>> 0).toString(16)}-${(b >>> 0).toString(16)}`;
}

/** A grid of the same extent and at most `limit` a side, or only a region of that; the grid itself if that is it. */
export function thinned(grid: Grid, limit: number, only?: SampleRegion): Grid {
  const [across, down] = [Math.min(grid.columns, limit), Math.min(grid.rows, limit)];
  const { heights, cellSize } = grid;
  const { column: first, row: firstRow, columns, rows } = only ?? wholeOf({ columns: across, rows: down });
  if (across === grid.columns && down === grid.rows)
    return { heights: only ? copyRegion(grid, only) : heights, columns, rows, cellSize };
  const stepX = (grid.columns - 1) / (across - 1);
  const stepZ = (grid.rows - 1) / (down - 1);
  const result = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    // Interpolated, or an uneven step would show as stripes in the shading.
    const top = Math.min(Math.floor((firstRow + row) * stepZ), grid.rows - 2);
    const v = (firstRow + row) * stepZ - top;
    for (let column = 0; column < columns; column++) {
      const left = Math.min(Math.floor((first + column) * stepX), grid.columns - 2);
      const u = (first + column) * stepX - left;
      const i = top * grid.columns + left;
      const north = heights[i] * (1 - u) + heights[i + 1] * u;
      const south = heights[i + grid.columns] * (1 - u) + heights[i + grid.columns + 1] * u;
      result[row * columns + column] = north * (1 - v) + south * v;
    }
  }
  return { heights: result, columns, rows, cellSize: [cellSize[0] * stepX, cellSize[1] * stepZ] };
}
