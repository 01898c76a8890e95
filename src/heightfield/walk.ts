import { hitCell } from './cell.js';
import type { GridRay } from './grid-ray.js';
import { ROUNDING, type Grid } from './grid.js';
import { LEVEL_BITS, type Pyramid } from './pyramid.js';

/** Walks the pyramid along the ray, nearest block first, and leaves the first hit in `ray`. */
export function walk(grid: Grid, pyramid: Pyramid, ray: GridRay): boolean {
  if (!ray.clipToField(grid, pyramid)) return false;
  const { heights, columns, rows } = grid;
  const { bounds, starts, widths, top } = pyramid;
  const { y, dy, slackY, to: end } = ray;

  // Mirror each axis that the ray runs backwards along, so that the walk only ever counts up. Negating u turns cell n
  // into cell -n - 1, which is n ^ -1, and the same goes for the blocks of every level.
  const flipU = ray.du < 0 ? -1 : 0;
  const flipV = ray.dv < 0 ? -1 : 0;
  const du = Math.abs(ray.du);
  const dv = Math.abs(ray.dv);
  // Lagging by the slack keeps a ray along the far border inside the last cell.
  const u = (flipU | 1) * ray.u - ray.slackU;
  const v = (flipV | 1) * ray.v - ray.slackV;
  const perU = Math.min(1 / du, Number.MAX_VALUE);
  const perV = Math.min(1 / dv, Number.MAX_VALUE);
  const perY = 1 / dy;
  const endColumn = flipU ? 0 : columns - 1;
  const endRow = flipV ? 0 : rows - 1;

  let column = endColumn - (columns - 1);
  let row = endRow - (rows - 1);
  let level = top;
  let t = ray.from;

  for (;;) {
    const shift = level * LEVEL_BITS;
    const nextColumn = Math.min(((column >> shift) + 1) << shift, endColumn);
    const nextRow = Math.min(((row >> shift) + 1) << shift, endRow);
    const exitU = (nextColumn - u) * perU;
    const exitV = (nextRow - v) * perV;
    const exit = Math.max(Math.min(exitU, exitV, end), t);

    let low, high;
    if (level > 0) {
      const block = starts[level] + ((row ^ flipV) >> shift) * widths[level] + ((column ^ flipU) >> shift);
      low = bounds[2 * block];
      high = bounds[2 * block + 1];
    } else {
      const index = (row ^ flipV) * columns + (column ^ flipU);
      low = Infinity;
      high = -Infinity;
      for (let k = 0; k < 4; k++) {
        const height = heights[index + (k & 1) + (k >> 1) * columns];
        if (height < low) low = height;
        if (height > high) high = height;
      }
    }
    low -= 4 * (slackY + ROUNDING * Math.abs(low));
    high += 4 * (slackY + ROUNDING * Math.abs(high));
    const yIn = y + t * dy;
    const yOut = y + exit * dy;

    if ((yIn <= high || yOut <= high) && (yIn >= low || yOut >= low)) {
      if (level > 0) {
        if (yIn > high) t = Math.max(t, Math.min((high - y) * perY, exit));
        column = Math.min(Math.max(Math.floor(u + t * du), column), nextColumn - 1) | 0;
        row = Math.min(Math.max(Math.floor(v + t * dv), row), nextRow - 1) | 0;
        level--;
        continue;
      }
      ray.from = t;
      ray.to = exit;
      if (hitCell(grid, ray, column ^ flipU, row ^ flipV)) return true;
    }

    if (exit >= end) return false;
    t = exit;
    let crossed;
    if (exitU < exitV) {
      if (nextColumn === endColumn) return false;
      crossed = column = nextColumn;
      row = Math.min(Math.max(Math.floor(v + t * dv), row), nextRow - 1) | 0;
    } else {
      if (nextRow === endRow) return false;
      crossed = row = nextRow;
      column = Math.min(Math.max(Math.floor(u + t * du), column), nextColumn - 1) | 0;
    }
    if ((crossed & ((1 << (shift + LEVEL_BITS)) - 1)) === 0) level++;
  }
}
