import type { Vec3 } from 'depthpick';
import { axesOf, HALF_HEIGHT } from '../camera/camera.js';
import { middleOf } from '../camera/clearance.js';
import type { View } from '../camera/view.js';
import { addScaled, distance, subtract } from '../math.js';
import { SUN } from '../scene/lighting.js';
import { groundRange, type Terrain } from '../scene/terrain.js';
import { VALLEY } from '../scene/valley.js';

export const FRAME_BYTES = 208;

/** The grid sample nearest the eye. Every vertex is a whole number of cells from it, so chunks agree to the bit. */
export function anchorOf({ eye, terrain }: View): { sample: [number, number]; point: Vec3 } {
  const [cellX, cellZ] = terrain.grid.cellSize;
  const sample: [number, number] = [Math.round(eye[0] / cellX), Math.round(eye[2] / cellZ)];
  return { sample, point: [sample[0] * cellX, Math.fround(eye[1]), sample[1] * cellZ] };
}

/** Ground below this is painted as water: the generated lake, or the sea where a file has both land and sea floor. */
function waterLevelOf({ source, chunks, file }: Terrain): number {
  const [low, high] = groundRange(chunks);
  if (source?.kind === 'seed') return VALLEY.lakeLevel + 1.5;
  return low < -200 && high > 200 && !file?.unitless ? 0 : -1e30;
}

/** Lays out `struct Frame` of frame.wgsl. */
export function packFrame(data: ArrayBuffer, view: View, heights: GPUTexture): void {
  const { terrain, camera, settings, projector } = view;
  const { columns, rows, cellSize } = terrain.grid;
  const { right, up, forward } = axesOf(camera);
  const anchor = anchorOf(view);
  const [low, high] = groundRange(terrain.chunks);
  // Thinner from afar, or an overview would be all haze.
  const haze = 1 / Math.max(1.25 * terrain.extent, 2.6 * distance(camera.eye, middleOf(view)));

  const floats = new Float32Array(data);
  floats.set(projector.viewProjection(anchor.point));
  floats.set([...addScaled([0, 0, 0], right, (HALF_HEIGHT * view.width) / view.height), settings.exaggeration], 16);
  floats.set([...addScaled([0, 0, 0], up, HALF_HEIGHT), terrain.extent], 20);
  floats.set([...forward, projector.reversedDepth ? 0 : 1], 24);
  floats.set([...subtract(view.eye, anchor.point), waterLevelOf(terrain)], 28);
  floats.set([...anchor.point, haze, ...SUN], 32);
  floats.set([...cellSize, low, Math.max(high, low + terrain.extent * 1e-6, low + Math.abs(low) * 1e-6)], 46);
  const pagesAcross = Math.ceil(columns / heights.width);
  new Int32Array(data).set([pagesAcross, ...anchor.sample, columns - 1, rows - 1, heights.width, heights.height], 39);
}
