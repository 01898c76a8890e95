import type { Vec3 } from 'depthpick';
import { axesOf, HALF_HEIGHT } from '../model/camera/camera.js';
import { middleOf } from '../model/camera/clearance.js';
import type { View } from '../model/camera/view.js';
import { addScaled, distance, subtract } from '../model/math.js';
import { surveyOf } from '../model/looks.js';
import { baseOf } from '../model/terrain/terrain.js';
import { SUN } from '../model/terrain/lighting.js';

/** The grid sample nearest the eye. Every vertex is a whole number of cells from it, so chunks agree to the bit. */
export function anchorOf({ eye, terrain }: View): { sample: [number, number]; point: Vec3 } {
  const [cellX, cellZ] = terrain.grid.cellSize;
  const sample: [number, number] = [Math.round(eye[0] / cellX), Math.round(eye[2] / cellZ)];
  return { sample, point: [sample[0] * cellX, Math.fround(eye[1]), sample[1] * cellZ] };
}

/** The members of `struct Frame` in frame.wgsl. */
export function frameValues(
  view: View,
  heights: GPUTexture,
  lighting: GPUTexture,
): Record<string, number | ArrayLike<number>> {
  const { terrain, camera, settings, projector } = view;
  const { columns, rows, cellSize } = terrain.grid;
  const { right, up, forward } = axesOf(camera);
  const anchor = anchorOf(view);
  const { low, top, waterLevel } = terrain.palette;
  const survey = surveyOf(terrain, settings.look);
  // Thinner from afar, or an overview would be all haze.
  const haze = 1 / Math.max(1.25 * terrain.extent, 2.6 * distance(camera.eye, middleOf(view)));

  return {
    viewProjection: projector.viewProjection(anchor.point),
    right: addScaled([0, 0, 0], right, (HALF_HEIGHT * view.width) / view.height),
    up: addScaled([0, 0, 0], up, HALF_HEIGHT),
    forward,
    exaggeration: settings.exaggeration,
    extent: terrain.extent,
    skyDepth: projector.reversedDepth ? 0 : 1,
    eye: subtract(view.eye, anchor.point),
    waterLevel,
    anchor: anchor.point,
    haze,
    sun: SUN,
    pagesAcross: Math.ceil(columns / heights.width),
    anchorSample: anchor.sample,
    lastSample: [columns - 1, rows - 1],
    pageSize: [heights.width, heights.height],
    cellSize,
    heightRange: [low, top],
    lightingSize: [lighting.width, lighting.height],
    base: baseOf(terrain),
    surveyRange: survey.range,
    contourInterval: survey.interval,
    ramp: survey.ramp.flatMap((color) => [...color.map((byte) => byte / 255), 1]),
  };
}
