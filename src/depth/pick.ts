import { checkFinite, checkNumbers, describe } from '../projection/checks.js';
import type { Vec3 } from '../projection/types.js';
import { unit } from '../projection/vector.js';
import type { DepthBuffer } from './depth-buffer.js';
import type { Shape } from './shape.js';
import { answerAll, queriesAt, WIDEST_SEARCH, type Dispatch } from './queries.js';

/** How far a pick looks round its pixel, and what it adds to its answer. */
export interface PickOptions {
  /** Of the pixels within this many of (x, y), takes the surface nearest the camera. Default 0. Up to 2047 is always allowed. */
  radius?: number;
  /** Adds the surface's normal to the result. */
  normal?: boolean;
}

/** The surface that a pick found. */
export interface DepthPick {
  /** In world coordinates. */
  point: Vec3;
  /** The 0..1 value in the depth buffer. */
  depth: number;
  /** Where in the frame the point was found: the centre of its depth texel. */
  pixel: [x: number, y: number];
  /** When asked for: of unit length, and facing the camera. */
  normal?: Vec3;
  /** True on scattered points and thin lines, where depth shows no surface, and `normal` just points back at the camera. */
  normalIsGuess?: true;
  /** On an adapter, the topmost of `picking.shapes` that the frame has at `pixel`: the very object. */
  shape?: Shape;
}

/** The x and y of each, one after another. */
export function checkedPixels(pixels: readonly ArrayLike<number>[]): number[] {
  if (!Array.isArray(pixels)) throw new TypeError(`pixels must be an array of [x, y], got ${describe(pixels)}`);
  const places: number[] = [];
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i];
    // The name is put together only for a bad one.
    if (!(pixel?.length === 2 && Number.isFinite(pixel[0]) && Number.isFinite(pixel[1])))
      checkNumbers(`pixels[${i}]`, pixel, 2);
    places.push(pixel[0], pixel[1]);
  }
  return places;
}

export function checkedPixel(x: number, y: number): number[] {
  checkFinite('x', x);
  checkFinite('y', y);
  return [x, y];
}

/**
 * A pick for each x and y in `places`. It is null on sky and outside the viewport. With `shapes`, which has the
 * shape of each part, `dispatch` must know those.
 */
export async function pickAll(
  buffer: DepthBuffer,
  places: ArrayLike<number>,
  options: PickOptions,
  dispatch: Dispatch,
  shapes?: readonly Shape[],
): Promise<(DepthPick | null)[]> {
  const { radius, normal } = checkedPickOptions(options);
  const side = buffer.texelsAcross(radius);
  if (side > WIDEST_SEARCH) {
    throw new RangeError(
      `radius must reach across at most ${WIDEST_SEARCH} texels of depth, got ${radius} pixels, which reach across ${side}`,
    );
  }
  const picks = new Array<DepthPick | null>(places.length / 2).fill(null);
  const { values, asked } = queriesAt(buffer, places, 2);
  const size = shapes ? 7 : normal ? 6 : radius > 0 ? 3 : 1;
  const queries = { values, words: size, radius, side, asksVisibility: false };
  await answerAll(queries, dispatch, (index, words, at) => {
    const column = size > 1 ? words[at + 1] : values[4 * index + 2];
    const row = size > 1 ? words[at + 2] : values[4 * index + 3];
    const pick = (picks[asked[index]] = pickAt(buffer, column, row, words[at]));
    if (pick && shapes && words[at + 6] > 0) pick.shape = shapes[words[at + 6] - 1];
    if (!pick || !normal) return;
    pick.normal = normalAt(buffer, pick.point, words[at + 3], words[at + 4]);
    if (words[at + 5] !== 0) pick.normalIsGuess = true;
  });
  return picks;
}

function pickAt(buffer: DepthBuffer, column: number, row: number, depth: number): DepthPick | null {
  if (!(depth >= 0 && depth <= 1)) {
    throw new RangeError(`The depth texture must hold depth from 0 to 1, not distance: got ${depth}`);
  }
  if (depth <= buffer.surfaceBounds[0] || depth >= buffer.surfaceBounds[1]) return null;
  const pixel = buffer.toPixel([column + 0.5, row + 0.5]);
  const point = buffer.projector.screenToWorld(pixel[0], pixel[1], depth);
  return point && { point, depth, pixel };
}

export function checkedPickOptions(options: PickOptions): Required<PickOptions> {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`options must be { radius?, normal? }, got ${describe(options)}`);
  }
  const { radius = 0, normal = false } = options;
  if (!(Number.isFinite(radius) && radius >= 0)) {
    throw new RangeError(`radius must be a finite number of pixels, at least 0, got ${describe(radius)}`);
  }
  if (typeof normal !== 'boolean') throw new TypeError(`normal must be true or false, got ${describe(normal)}`);
  return { radius, normal };
}

/** The surface is a plane in (texel, nearness), and a matrix's transpose takes planes back the way it came. */
function normalAt(buffer: DepthBuffer, point: Vec3, slopeX: number, slopeY: number): Vec3 {
  const m = buffer.fromWorld(point);
  const ahead = (at: number): number => m[at + 2] - slopeX * m[at] - slopeY * m[at + 1];
  const [x, y, z] = [0, 4, 8].map((at) => ahead(at) - (ahead(12) / m[15]) * m[at + 3]);
  return unit([x, y, z]);
}
