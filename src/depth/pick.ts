import { checkFinite, describe } from '../projection/checks.js';
import type { Vec3 } from '../projection/types.js';
import { unit } from '../projection/vector.js';
import type { Box, DepthBuffer } from './depth-buffer.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';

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
}

/** The side of the largest box of texels that a pick searches. A GPU that is kept at one task for long is reset. */
const WIDEST_SEARCH = 4096;

/** What to ask of pick.wgsl, and what its answer means. */
export interface PickRequest {
  /** How many floats come back. */
  words: number;
  /** The texels among which it looks for the nearest surface, if it has a radius. */
  searched: Box | undefined;
  /** `struct DepthBuffer`, then `struct Request`. */
  pack(slot: number): ArrayBuffer;
  decode(words: Float32Array): DepthPick | null;
}

/** Null for a place outside the viewport. */
export function requestPick(buffer: DepthBuffer, x: number, y: number, options: PickOptions): PickRequest | null {
  checkFinite('x', x);
  checkFinite('y', y);
  const { radius, normal } = checkedOptions(options);
  if (!buffer.holds([x, y])) return null;

  const own = buffer.texelAt([x, y]);
  const corners = [-radius, radius].map((reach) => buffer.texelAt([x + reach, y + reach]));
  const [first, last] = [Math.min, Math.max].map((end) => [0, 1].map((i) => end(corners[0][i], corners[1][i])));
  const side = Math.max(last[0] - first[0], last[1] - first[1]) + 1;
  if (side > WIDEST_SEARCH) {
    throw new RangeError(
      `radius must reach across at most ${WIDEST_SEARCH} texels of depth, got ${radius} pixels, which reach across ${side}`,
    );
  }
  const words = normal ? 5 : radius > 0 ? 3 : 1;
  return {
    words,
    searched: radius > 0 ? [first[0], first[1], last[0] + 1, last[1] + 1] : undefined,
    pack(slot) {
      const data = new ArrayBuffer(2 * UNIFORM_ALIGNMENT);
      buffer.pack(data);
      new StructWriter(data, UNIFORM_ALIGNMENT)
        .floats(x, y)
        .integers(...own, ...first, ...last)
        .floats(radius)
        .integers(slot, words);
      return data;
    },
    decode([stored, column = own[0], row = own[1], ...slope]) {
      if (!(stored >= 0 && stored <= 1)) {
        throw new RangeError(`The depth texture must hold depth from 0 to 1, not distance: got ${stored}`);
      }
      if (stored <= buffer.surfaceBounds[0] || stored >= buffer.surfaceBounds[1]) return null;
      const pixel = buffer.toPixel([column + 0.5, row + 0.5]);
      const point = buffer.projector.screenToWorld(...pixel, stored);
      return point && { point, depth: stored, pixel, ...(normal && { normal: normalAt(buffer, point, slope) }) };
    },
  };
}

function checkedOptions(options: PickOptions): Required<PickOptions> {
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
function normalAt(buffer: DepthBuffer, point: Vec3, [slopeX, slopeY]: number[]): Vec3 {
  const m = buffer.fromWorld(point);
  const ahead = (at: number): number => m[at + 2] - slopeX * m[at] - slopeY * m[at + 1];
  const [x, y, z] = [0, 4, 8].map((at) => ahead(at) - (ahead(12) / m[15]) * m[at + 3]);
  return unit([x, y, z]);
}
