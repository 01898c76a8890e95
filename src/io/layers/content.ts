import type { SampleGrid } from '../grid/sample-grid.js';

const PROBED_ROWS = 128;
/** Smaller grids of real ground can be as rough as noise. */
const ENOUGH_TO_JUDGE = 32 * 32;
/** The step between neighbours over that between distant samples is under 0.3 for terrain, and about 1 for noise. */
const NOISE = 0.6;

/** The mean steps to the next column, to the next row, and to a distant sample. Holes don't count. */
export function meanSteps({ values, columns, rows }: Pick<SampleGrid, 'values' | 'columns' | 'rows'>): number[] {
  return [1, columns, Math.floor(rows / 3) * columns + Math.floor(columns / 3)].map((offset) => {
    let [sum, count] = [0, 0];
    for (let row = 0; row < rows - 1; row += Math.ceil(rows / PROBED_ROWS)) {
      for (let i = row * columns; i < (row + 1) * columns - 1; i++) {
        const step = Math.abs(values[i] - values[(i + offset) % values.length]);
        if (!(step < 1e30)) continue;
        sum += step;
        count++;
      }
    }
    return count > 0 ? sum / count : 0;
  });
}

export function isNoise(grid: SampleGrid): boolean {
  const [across, down, far] = meanSteps(grid);
  return grid.values.length >= ENOUGH_TO_JUDGE && Math.max(across, down) > NOISE * far;
}

/** Why the samples aren't terrain, or null when they may be. */
export function flawOf(grid: SampleGrid, noData?: number): 'constant' | 'a mask' | 'an index' | 'noise' | null {
  const { values } = grid;
  const kinds = new Set<number>();
  for (let i = 0; i < values.length && kinds.size < 3; i++) {
    if (values[i] !== noData && !Number.isNaN(values[i])) kinds.add(values[i]);
  }
  if (kinds.size < 3) return kinds.size < 2 ? 'constant' : 'a mask';
  // Numbered one by one, along the rows or down the columns.
  if (meanSteps(grid).includes(1) && values.every((value) => !(value % 1))) return 'an index';
  return isNoise(grid) ? 'noise' : null;
}
