import type { Vec3 } from 'depthpick';
import { axesOf, HALF_HEIGHT } from '../camera/camera.js';
import { middleOf } from '../camera/clearance.js';
import type { View } from '../camera/view.js';
import { addScaled, distance, subtract } from '../math.js';
import { SUN } from '../scene/lighting.js';

export const FRAME_BYTES = 208;

/** The grid sample nearest the eye. Every vertex is a whole number of cells from it, so chunks agree to the bit. */
export function anchorOf({ eye, terrain }: View): { sample: [number, number]; point: Vec3 } {
  const [cellX, cellZ] = terrain.grid.cellSize;
  const sample: [number, number] = [Math.round(eye[0] / cellX), Math.round(eye[2] / cellZ)];
  return { sample, point: [sample[0] * cellX, Math.fround(eye[1]), sample[1] * cellZ] };
}

/** Lays out `struct Frame` of frame.wgsl. */
export function packFrame(data: ArrayBuffer, view: View, heights: GPUTexture): void {
  const { terrain, camera, settings, projector } = view;
  const { columns, rows, cellSize } = terrain.grid;
  const { right, up, forward } = axesOf(camera);
  const anchor = anchorOf(view);
  const { low, top, waterLevel } = terrain.palette;
  // Thinner from afar, or an overview would be all haze.
  const haze = 1 / Math.max(1.25 * terrain.extent, 2.6 * distance(camera.eye, middleOf(view)));

  const floats = new Float32Array(data);
  floats.set(projector.viewProjection(anchor.point));
  floats.set([...addScaled([0, 0, 0], right, (HALF_HEIGHT * view.width) / view.height), settings.exaggeration], 16);
  floats.set([...addScaled([0, 0, 0], up, HALF_HEIGHT), terrain.extent], 20);
  floats.set([...forward, projector.reversedDepth ? 0 : 1], 24);
  floats.set([...subtract(view.eye, anchor.point), waterLevel], 28);
  floats.set([...anchor.point, haze, ...SUN], 32);
  floats.set([...cellSize, low, top], 46);
  const pagesAcross = Math.ceil(columns / heights.width);
  new Int32Array(data).set([pagesAcross, ...anchor.sample, columns - 1, rows - 1, heights.width, heights.height], 39);
}
