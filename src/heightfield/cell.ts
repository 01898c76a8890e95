import type { GridRay } from './grid-ray.js';
import { ROUNDING, type Grid } from './grid.js';

/** A cell's two triangles, named for the corner with the right angle. The value is that corner's offset in u and v. */
const NORTH_WEST = 0;
const SOUTH_EAST = 1;

/** Finds the first hit in the ray's stretch, which lies over the given cell. */
export function hitCell(grid: Grid, ray: GridRay, column: number, row: number): boolean {
  const { heights, columns } = grid;
  const index = row * columns + column;
  if (Number.isNaN(heights[index] + heights[index + 1] + heights[index + columns] + heights[index + columns + 1])) {
    return hitAroundHole(grid, ray, column, row);
  }

  const { from, to } = ray;
  // Negative north-west of the diagonal, positive south-east of it.
  const side = ray.u - column + (ray.v - row) - 1;
  const sideRate = ray.du + ray.dv;
  const first = side + from * sideRate > 0 ? SOUTH_EAST : NORTH_WEST;
  const last = side + to * sideRate > 0 ? SOUTH_EAST : NORTH_WEST;
  if (first !== last) {
    const diagonal = Math.min(Math.max(-side / sideRate, from), to);
    ray.to = diagonal;
    if (hitPlane(grid, ray, column, row, first)) return true;
    ray.from = diagonal;
    ray.to = to;
  }
  return hitPlane(grid, ray, column, row, last);
}

/** Over a hole, the ray can still touch the rim: an edge or corner of a triangle in this cell or a neighbour. */
function hitAroundHole(grid: Grid, ray: GridRay, column: number, row: number): boolean {
  const { from, du, dv } = ray;
  const slackU = 2 * ray.slackU;
  const slackV = 2 * ray.slackV;
  let { to } = ray;
  let found = false;
  for (let r = Math.max(row - 1, 0); r <= Math.min(row + 1, grid.rows - 2); r++) {
    for (let c = Math.max(column - 1, 0); c <= Math.min(column + 1, grid.columns - 2); c++) {
      for (let corner = NORTH_WEST; corner <= SOUTH_EAST; corner++) {
        const inward = 1 - 2 * corner;
        const u = inward * (ray.u - (c + corner));
        const v = inward * (ray.v - (r + corner));
        ray.from = from;
        ray.to = to;
        ray.keepPositive(u + slackU, inward * du);
        ray.keepPositive(v + slackV, inward * dv);
        ray.keepPositive(1 - u - v + slackU + slackV, -inward * (du + dv));
        if (ray.from <= ray.to && hitPlane(grid, ray, c, r, corner)) {
          found = true;
          to = ray.t;
        }
      }
    }
  }
  return found;
}

/** Finds the hit in the ray's stretch, which lies over the given triangle. A triangle with a hole is never hit. */
function hitPlane(grid: Grid, ray: GridRay, column: number, row: number, corner: number): boolean {
  const { heights, columns } = grid;
  const { from, to } = ray;
  const inward = 1 - 2 * corner;
  const index = (row + corner) * columns + column + corner;
  const height = heights[index];
  const riseU = inward * (heights[index + inward] - height);
  const riseV = inward * (heights[index + inward * columns] - height);

  // The ray's height over the plane is gap + t × gapRate.
  const gap = ray.y - height - riseU * (ray.u - (column + corner)) - riseV * (ray.v - (row + corner));
  const gapRate = ray.dy - riseU * ray.du - riseV * ray.dv;
  const gapFrom = gap + from * gapRate;
  const gapTo = gap + to * gapRate;
  const slack =
    2 * (ray.slackY + ROUNDING * Math.abs(height) + Math.abs(riseU) * ray.slackU + Math.abs(riseV) * ray.slackV);
  if (!(slack < Infinity) || (gapFrom > slack && gapTo > slack) || (gapFrom < -slack && gapTo < -slack)) return false;

  ray.riseU = riseU;
  ray.riseV = riseV;
  if (Math.abs(gapFrom) > slack && Math.abs(gapTo) > slack) {
    ray.t = -gap / gapRate;
    return true;
  }

  // An end of the stretch is within rounding of the plane. A cliff's plane is that close to points far above the
  // cliff's top, so only the part of the stretch at the triangle's own heights counts.
  const low = Math.min(height, heights[index + inward], heights[index + inward * columns]);
  const high = Math.max(height, heights[index + inward], heights[index + inward * columns]);
  ray.keepPositive(ray.y - low + 2 * (ray.slackY + ROUNDING * Math.abs(low)), ray.dy);
  ray.keepPositive(high - ray.y + 2 * (ray.slackY + ROUNDING * Math.abs(high)), -ray.dy);
  if (ray.from > ray.to) return false;
  const liesInPlane = Math.abs(gapFrom) <= slack && Math.abs(gapTo) <= slack;
  ray.t = liesInPlane ? ray.from : Math.min(Math.max(-gap / gapRate, ray.from), ray.to);
  return Math.abs(gap + ray.t * gapRate) <= 2 * slack;
}
