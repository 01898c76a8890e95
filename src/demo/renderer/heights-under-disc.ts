import type { Vec3 } from 'depthpick';
import { HALF_HEIGHT } from '../camera/camera.js';
import { viewDepthOf, type View } from '../camera/view.js';
import { clamp } from '../math.js';
import { CHUNK_CELLS } from '../scene/chunk-tree.js';

/** The range of heights drawn under a disc, with a level of detail of `tolerance` pixels. The tighter, the fewer pixels to shade. */
export function heightsUnderDisc(
  view: View,
  center: Vec3,
  radius: number,
  tolerance: number,
): [low: number, high: number] {
  const { terrain, settings, camera, height } = view;
  // Coarse depth can throw a point from anywhere into the disc.
  if (settings.format !== 'depth32float' || !settings.reversed) return [terrain.low[1], terrain.high[1]];

  const relief = (terrain.high[1] - terrain.low[1]) * settings.exaggeration;
  const furthest =
    settings.projection === 'perspective' ? viewDepthOf(view, center) + 2 * radius + relief : camera.focus;
  const pixel = (2 * HALF_HEIGHT * furthest) / height;
  const reach = radius + 2 * pixel;
  let low = clamp(center[1], terrain.low[1], terrain.high[1]);
  let high = low;

  const { levels } = terrain.chunks;
  const [cellX, cellZ] = terrain.grid.cellSize;
  const chunksAcross = reach / (CHUNK_CELLS * Math.min(cellX, cellZ));
  const level = clamp(Math.ceil(Math.log2(chunksAcross / 8)), 0, levels.length - 1);
  const chunks = levels[level];
  const span = (middle: number, cell: number, count: number): number[] =>
    [middle - reach, middle + reach].map((at) => clamp(Math.floor(at / (cell * (CHUNK_CELLS << level))), 0, count - 1));
  const [west, east] = span(center[0], cellX, chunks.across);
  const [north, south] = span(center[2], cellZ, chunks.down);
  for (let z = north; z <= south; z++) {
    for (let x = west; x <= east; x++) {
      low = Math.min(low, chunks.low[z * chunks.across + x]);
      high = Math.max(high, chunks.high[z * chunks.across + x]);
    }
  }

  for (const { corners } of terrain.props) {
    const isBeside = (axis: number): boolean =>
      corners.every((corner) => corner[axis] < center[axis] - reach) ||
      corners.every((corner) => corner[axis] > center[axis] + reach);
    if (isBeside(0) || isBeside(2)) continue;
    for (const [, y] of corners) [low, high] = [Math.min(low, y), Math.max(high, y)];
  }
  const error = ((tolerance + 1) * pixel) / settings.exaggeration;
  return [Math.max(low - error, terrain.low[1]), Math.min(high + error, terrain.high[1])];
}
