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

/** A grid of the same extent and at most `limit` a side; the grid itself if it fits. */
export function thinned(grid: Grid, limit: number): Grid {
  const columns = Math.min(grid.columns, limit);
  const rows = Math.min(grid.rows, limit);
  const { heights, cellSize } = grid;
  if (columns === grid.columns && rows === grid.rows) return { heights, columns, rows, cellSize };
  const stepX = (grid.columns - 1) / (columns - 1);
  const stepZ = (grid.rows - 1) / (rows - 1);
  const result = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    // Interpolated, or an uneven step would show as stripes in the shading.
    const top = Math.min(Math.floor(row * stepZ), grid.rows - 2);
    const v = row * stepZ - top;
    for (let column = 0; column < columns; column++) {
      const left = Math.min(Math.floor(column * stepX), grid.columns - 2);
      const u = column * stepX - left;
      const i = top * grid.columns + left;
      const north = heights[i] * (1 - u) + heights[i + 1] * u;
      const south = heights[i + grid.columns] * (1 - u) + heights[i + grid.columns + 1] * u;
      result[row * columns + column] = north * (1 - v) + south * v;
    }
  }
  return { heights: result, columns, rows, cellSize: [cellSize[0] * stepX, cellSize[1] * stepZ] };
}
