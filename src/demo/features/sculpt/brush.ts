import type { SampleRegion, Vec3 } from 'depthpick';
import { smoothstep } from '../../model/math.js';
import { copyRegion, widened, type Grid } from '../../model/terrain/grid.js';

export type BrushMode = 'raise' | 'lower' | 'smooth' | 'flatten';

export interface Dab {
  mode: BrushMode;
  center: Vec3;
  radius: number;
  /** From 0 to 1, as is the share of the radius over which the brush fades. */
  strength: number;
  falloff: number;
  /** How far a full dab raises the ground, and the height that flattening goes toward. */
  lift: number;
  level: number;
}

/** The share of the way to the mean or the level that one full dab goes. All of it would leave each dab's rim showing. */
const EASING = 0.6;

export function regionUnder(grid: Grid, { center, radius }: Dab): SampleRegion {
  const [column, row] = [0, 1].map((axis) => Math.ceil((center[2 * axis] - radius) / grid.cellSize[axis]));
  const [columns, rows] = grid.cellSize.map((cell) => Math.floor((2 * radius) / cell) + 1);
  return widened({ column, row, columns, rows }, 0, grid);
}

/**
 * Gives, for one row after another of a region, the mean of the ground round each sample as it was at the start.
 * The sums run along, so a wide mean costs no more than a narrow one.
 */
function meansOver(grid: Grid, region: SampleRegion, reach: number): () => Float64Array {
  const around = widened(region, reach, grid);
  const source = copyRegion(grid, around);
  const [sums, counts, means] = [around.columns, around.columns, region.columns].map(
    (length) => new Float64Array(length),
  );
  const addRow = (row: number, sign: number): void => {
    for (let i = 0; row >= 0 && row < around.rows && i < around.columns; i++) {
      const height = source[row * around.columns + i];
      if (height !== height) continue;
      sums[i] += sign * height;
      counts[i] += sign;
    }
  };
  let row = region.row - around.row;
  for (let above = row - reach - 1; above < row + reach; above++) addRow(above, 1);
  return () => {
    addRow(row + reach, 1);
    addRow(row++ - reach - 1, -1);
    const left = region.column - around.column;
    for (let i = -reach, sum = 0, count = 0; i < left + region.columns; i++) {
      sum += (sums[i + reach] ?? 0) - (sums[i - reach - 1] ?? 0);
      count += (counts[i + reach] ?? 0) - (counts[i - reach - 1] ?? 0);
      if (i >= left) means[i - left] = sum / count;
    }
    return means;
  };
}

/** Returns a function to be called with the bands of the dab's region, in order. A hole is NaN, and so stays one. */
export function dabber(grid: Grid, dab: Dab): (band: SampleRegion) => void {
  const { heights, columns, cellSize } = grid;
  const { mode, center, radius, strength, falloff, lift, level } = dab;
  const reach = Math.ceil(radius / 10 / Math.max(...cellSize));
  const nextMeans = mode === 'smooth' ? meansOver(grid, regionUnder(grid, dab), reach) : null;
  const step = mode === 'raise' ? lift : mode === 'lower' ? -lift : null;
  const core = radius * (1 - Math.max(falloff, 1e-6));
  return (band) => {
    for (let row = band.row; row < band.row + band.rows; row++) {
      const means = nextMeans?.();
      const south = row * cellSize[1] - center[2];
      for (let along = 0, i = row * columns + band.column; along < band.columns; along++, i++) {
        const east = (band.column + along) * cellSize[0] - center[0];
        const weight = strength * smoothstep(radius, core, Math.sqrt(east * east + south * south));
        if (weight > 0) heights[i] += weight * (step ?? EASING * ((means ? means[along] : level) - heights[i]));
      }
    }
  };
}
