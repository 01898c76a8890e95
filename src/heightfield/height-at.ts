import type { Grid } from './grid.js';

/** The world height of the surface over (x, z), or null where there is no triangle. */
export function heightAt(grid: Grid, x: number, z: number): number | null {
  const { heights, columns, rows, slackU, slackV } = grid;
  const u = (x - grid.originX) / grid.cellX;
  const v = (z - grid.originZ) / grid.cellZ;
  const slack = slackU + slackV;

  // Nearly always one cell. A point on a grid line belongs to the cells on both sides, and one of them may be a hole.
  const lastColumn = Math.min(Math.floor(u + slackU), columns - 2);
  const lastRow = Math.min(Math.floor(v + slackV), rows - 2);
  for (let row = Math.max(Math.floor(v - slackV), 0); row <= lastRow; row++) {
    for (let column = Math.max(Math.floor(u - slackU), 0); column <= lastColumn; column++) {
      const east = Math.min(Math.max(u - column, 0), 1);
      const south = Math.min(Math.max(v - row, 0), 1);
      const index = row * columns + column;
      // Positive in the north-west triangle, negative in the south-east one: the weight of the right-angled corner.
      const weight = 1 - east - south;
      const northEast = heights[index + 1];
      const southWest = heights[index + columns];
      if (weight >= -slack) {
        const height = weight * heights[index] + east * northEast + south * southWest;
        if (Number.isFinite(height)) return grid.originY + height;
      }
      if (weight <= slack) {
        const height = -weight * heights[index + columns + 1] + (1 - south) * northEast + (1 - east) * southWest;
        if (Number.isFinite(height)) return grid.originY + height;
      }
    }
  }
  return null;
}
