// Whether points of the world can be seen. The CPU projects them, in f64, and visibility.wgsl compares them with the depth.
import { describe } from '../projection/checks.js';
import { invert } from '../projection/invert.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3Like } from '../projection/types.js';
import { readVector } from '../projection/vector.js';
import { DepthBuffer } from './depth-buffer.js';
import { answerAll, queriesAt, type Dispatch } from './queries.js';

/** How much may lie in front of a point that still counts as visible. */
export interface VisibleOptions {
  /** In world units, along the line of sight. Default 0, at which a point that lies on a surface is visible. */
  tolerance?: number;
}

/** The bits of what is found round a point's pixel: surfaces all over, and a surface in front of the point. */
export const IS_COVERED = 1;
export const IS_HIDDEN = 2;

/** Beyond what any depth stands for. */
export const [NEAREST, FARTHEST] = [1e9, -1e9];

/** For each point, its x and y in a frame and its nearness. x is NaN for one that is out of view. */
export type ScreenPoints = Float64Array;

export function checkedTolerance(options: VisibleOptions): number {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`options must be { tolerance? }, got ${describe(options)}`);
  }
  const { tolerance = 0 } = options;
  if (typeof tolerance === 'number' && tolerance >= 0) return tolerance;
  throw new RangeError(`tolerance must be a distance of at least 0, got ${describe(tolerance)}`);
}

/** Their coordinates as they are now, one after another. */
export function checkedPoints(points: readonly Vec3Like[]): Float64Array {
  if (!Array.isArray(points)) throw new TypeError(`points must be an array of points, got ${describe(points)}`);
  const [coordinates, point] = [new Float64Array(3 * points.length), new Float64Array(3)];
  let i = 0;
  try {
    for (; i < points.length; i++) {
      readVector('', points[i], point);
      for (let axis = 0; axis < 3; axis++) coordinates[3 * i + axis] = point[axis];
    }
  } catch {
    // The name is put together only for a bad one.
    readVector(`points[${i}]`, points[i], point);
  }
  return coordinates;
}

/** Each nearness is that of the place which lies `tolerance` before the point. */
export function project(coordinates: Float64Array, projector: Projector, tolerance: number): ScreenPoints {
  const frame = new DepthBuffer({ width: projector.width, height: projector.height, flipY: false, step: 0 }, projector);
  const { origin } = frame;
  const [m, toClip] = [frame.fromWorld(origin), projector.viewProjection(origin)];
  // The eye, or in a parallel view the way to it, is where nearness grows without end.
  const [eyeX, eyeY, eyeZ, eyeW] = (invert(m) ?? new Float64Array(16)).subarray(8, 12);
  const [left, top, right, bottom] = frame.pixels;
  const result = new Float64Array(coordinates.length);
  for (let at = 0; at < coordinates.length; at += 3) {
    const x = coordinates[at] - origin[0];
    const y = coordinates[at + 1] - origin[1];
    const z = coordinates[at + 2] - origin[2];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    const column = (m[0] * x + m[4] * y + m[8] * z + m[12]) / w;
    const row = (m[1] * x + m[5] * y + m[9] * z + m[13]) / w;
    const clipZ = toClip[2] * x + toClip[6] * y + toClip[10] * z + toClip[14];
    const isInView =
      w > 0 && clipZ >= 0 && clipZ <= w && column >= left && column < right && row >= top && row < bottom;
    // Adding some of the eye to a point adds as much to nearness × w, and leaves w as it is.
    const toEye = Math.sqrt((eyeX - x * eyeW) ** 2 + (eyeY - y * eyeW) ** 2 + (eyeZ - z * eyeW) ** 2);
    const share = tolerance / (toEye - tolerance * eyeW);
    const nearness = (m[2] * x + m[6] * y + m[10] * z + m[14] + share) / w;
    result[at] = isInView ? column : NaN;
    result[at + 1] = row;
    result[at + 2] = share >= 0 && nearness < NEAREST ? nearness : NEAREST;
  }
  return result;
}

/** The bits for each point. There are none for one that is out of view. */
export async function findOccluders(
  buffer: DepthBuffer,
  points: ScreenPoints,
  dispatch: Dispatch,
): Promise<Uint8Array> {
  const found = new Uint8Array(points.length / 3);
  const { values, asked } = queriesAt(buffer, points, 3);
  for (let i = 0; i < asked.length; i++) values[4 * i + 2] = points[3 * asked[i] + 2];
  const queries = { values, words: 1, radius: 0, side: 1, asksVisibility: true };
  await answerAll(queries, dispatch, (index, words, at) => (found[asked[index]] = words[at]));
  return found;
}

/** `visible`, for a single depth buffer. */
export async function visibleIn(
  buffer: DepthBuffer,
  points: readonly Vec3Like[],
  options: VisibleOptions,
  dispatch: Dispatch,
): Promise<boolean[]> {
  const onScreen = project(checkedPoints(points), buffer.projector, checkedTolerance(options));
  const found = await findOccluders(buffer, onScreen, dispatch);
  const visible = new Array<boolean>(found.length);
  for (let i = 0; i < found.length; i++) visible[i] = !Number.isNaN(onScreen[3 * i]) && !(found[i] & IS_HIDDEN);
  return visible;
}
