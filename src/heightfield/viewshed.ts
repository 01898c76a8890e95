import type { Vec3Like } from '../projection/types.js';
import { listOf } from '../projection/vector.js';
import { badType, badValue, checkObject, isFiniteVector } from './checks.js';
import { Heightfield } from './heightfield.js';
import { HIDDEN, Sweep, UNSURE, VISIBLE } from './sweep.js';

export interface ViewshedOptions {
  /** A world point. */
  eye: Vec3Like;
  /** How far above the ground the things looked at are. Default 0. */
  targetHeight?: number;
  /** The level distance beyond which nothing counts as seen. Default: no limit. */
  radius?: number;
  /** Lowers every sample by d² / (2 · earthRadius), d being its level distance from the eye. Default: flat. */
  earthRadius?: number;
}

/**
 * One entry a sample: 1 where the segment from the eye to the sample, raised by `targetHeight`, meets no triangle
 * before its end. 0 where it does, in a hole, or beyond the radius. The same as a cast for each, but a sweep settles
 * most of them first.
 */
export function viewshed(field: Heightfield, options: ViewshedOptions): Uint8Array {
  if (typeof field?.raycastMany !== 'function') throw badType('field', 'a Heightfield', field);
  checkObject('options', options, '{ eye, targetHeight?, radius?, earthRadius? }');
  const { targetHeight = 0, radius = Infinity, earthRadius = Infinity } = options;
  const eye = listOf(options.eye);
  if (!isFiniteVector(eye)) throw badValue('eye', '3 finite numbers', eye);
  if (!(Number.isFinite(targetHeight) && targetHeight >= 0))
    throw badValue('targetHeight', 'a finite number of at least 0', targetHeight);
  if (!(typeof radius === 'number' && radius >= 0)) throw badValue('radius', 'a number of at least 0', radius);
  if (!(typeof earthRadius === 'number' && earthRadius > 0))
    throw badValue('earthRadius', 'a number above 0', earthRadius);

  const { columns, rows, cellSize, origin } = field;
  const [x, y, z] = [0, 1, 2].map((axis) => eye[axis] - origin[axis]);
  const ground = earthRadius === Infinity ? field : lowered(field, x, z, earthRadius);
  const marks = new Uint8Array(columns * rows);
  if (!ground.heightRange) return marks;

  const [low, high] = ground.heightRange;
  const scale = Math.max(high, y) - Math.min(low, y) + targetHeight + Math.abs(y) + Math.min(...cellSize);
  const [u, v] = [x / cellSize[0], z / cellSize[1]];
  const isClear = [-1e-8, 1e-8].every((du) =>
    [-1e-8, 0, 1e-8].every((dv) => {
      const height = ground.heightAt(eye[0] + du * cellSize[0], eye[2] + dv * cellSize[1]);
      return height === null || eye[1] - height > 1e-7 * scale;
    }),
  );
  if (isClear && Math.abs(u) + Math.abs(v) < 1e6) {
    const lookout = {
      eye: [u, y, v],
      targetHeight,
      reach: [radius / cellSize[0], radius / cellSize[1]],
      doubt: 1e-10 * scale,
    } as const;
    for (const axis of [0, 1] as const)
      for (const sign of [1, -1] as const) new Sweep(ground, lookout, marks, axis, sign).run();
    // No quadrant holds a sample straight under the eye.
    if (Number.isInteger(u) && Number.isInteger(v) && u >= 0 && u < columns) marks[v * columns + u] = UNSURE;
  } else {
    marks.fill(UNSURE);
  }

  if (radius < Infinity) clearBeyond(marks, field, x, z, radius);
  castUnsure(marks, ground, eye, targetHeight);
  return marks;
}

function lowered(
  { heights, columns, rows, cellSize, origin }: Heightfield,
  x: number,
  z: number,
  earthRadius: number,
): Heightfield {
  const result = new Float32Array(heights.length);
  const [cellX, cellZ] = cellSize;
  for (let row = 0, i = 0; row < rows; row++) {
    const south = (row * cellZ - z) ** 2;
    for (let column = 0; column < columns; column++, i++) {
      result[i] = heights[i] - ((column * cellX - x) ** 2 + south) / (2 * earthRadius);
    }
  }
  return new Heightfield({ heights: result, columns, rows, cellSize, origin });
}

function clearBeyond(
  marks: Uint8Array,
  { columns, rows, cellSize }: Heightfield,
  x: number,
  z: number,
  radius: number,
): void {
  for (let row = 0; row < rows; row++) {
    const south = row * cellSize[1] - z;
    const isBeyond = (column: number): boolean => Math.hypot(column * cellSize[0] - x, south) > radius;
    // From just outside the circle inward, so that a sample right on it is judged by its distance alone.
    const half = Math.sqrt(Math.max(radius * radius - south * south, 0));
    let first = Math.min(Math.max(Math.floor((x - half) / cellSize[0]), 0), columns);
    let end = Math.min(Math.max(Math.ceil((x + half) / cellSize[0]) + 1, first), columns);
    while (first < end && isBeyond(first)) first++;
    while (end > first && isBeyond(end - 1)) end--;
    marks.fill(HIDDEN, row * columns, row * columns + first).fill(HIDDEN, row * columns + end, (row + 1) * columns);
  }
}

function castUnsure(marks: Uint8Array, field: Heightfield, eye: ArrayLike<number>, targetHeight: number): void {
  const { heights, columns, cellSize, origin } = field;
  const ray = Float64Array.of(eye[0], eye[1], eye[2], 0, 0, 0);
  const distance = new Float64Array(1);
  const slack = 1e-6 * Math.min(...cellSize);
  for (let i = marks.indexOf(UNSURE); i >= 0; i = marks.indexOf(UNSURE, i + 1)) {
    const dx = (ray[3] = origin[0] + (i % columns) * cellSize[0] - eye[0]);
    const dy = (ray[4] = origin[1] + heights[i] + targetHeight - eye[1]);
    const dz = (ray[5] = origin[2] + Math.floor(i / columns) * cellSize[1] - eye[2]);
    const length = Math.sqrt(dx * dx + dy * dy + dz * dz);
    distance[0] = Infinity;
    if (length > 0) field.raycastMany(ray, distance, length);
    // A hit within rounding of the end is the sample itself. In a hole, the length is NaN.
    marks[i] = distance[0] >= length * (1 - 1e-9) - slack ? VISIBLE : HIDDEN;
  }
}
