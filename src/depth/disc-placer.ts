import { invert } from '../projection/invert.js';
import type { Vec3 } from '../projection/types.js';
import type { CheckedDisc } from './checked-disc.js';
import type { Box, DepthBuffer } from './depth-buffer.js';
import { DiscBounds } from './disc-bounds.js';

/** Works out discs' matrices and boxes in one depth buffer. The camera's matrix is inverted once, for all of them. */
export class DiscPlacer {
  /** Of the last disc placed: the matrix from (texel, nearness, 1) to its own space, and its box in texels. */
  readonly toDisc = new Float64Array(16);
  readonly box: Box;
  /** From (texel, nearness, 1) to the world, counted from a point by the camera so that f32 can hold it. */
  readonly toWorld: Float64Array;
  /** What a pixel spans, face on, where w is 1. */
  readonly pixelSpan: number;
  readonly #origin: Vec3;
  readonly #fromWorld: Float64Array;
  readonly #fromDisc = new Float64Array(16);
  readonly #bounds: DiscBounds;
  readonly #isEmpty: boolean;

  constructor(buffer: DepthBuffer) {
    this.#origin = buffer.origin;
    this.#fromWorld = buffer.fromWorld(this.#origin);
    this.toWorld = invert(this.#fromWorld) ?? new Float64Array(16);
    this.pixelSpan = buffer.pixelSpan(this.#fromWorld);
    this.#bounds = new DiscBounds(buffer.texels);
    this.box = this.#bounds.box;
    this.#isEmpty = buffer.isEmpty;
  }

  /** Returns whether a disc with a centre can be in view. Radii in pixels are turned into the world's, in `disc` itself. */
  place(disc: CheckedDisc<unknown>): boolean {
    const { toWorld, toDisc } = this;
    const { right, down, axis } = disc;
    const fromWorld = this.#fromWorld;
    const fromDisc = this.#fromDisc;
    const x = disc.place[0] - this.#origin[0];
    const y = disc.place[1] - this.#origin[1];
    const z = disc.place[2] - this.#origin[2];
    if (disc.inPixels) {
      const scale = this.pixelSpan * (fromWorld[3] * x + fromWorld[7] * y + fromWorld[11] * z + fromWorld[15]);
      disc.radius *= scale;
      disc.innerRadius *= scale;
      disc.inPixels = false;
    }
    const { radius } = disc;
    if (!(radius > 0) || this.#isEmpty) return false;

    const perRadius = 1 / radius;
    for (let i = 0; i < 4; i++) {
      const perX = fromWorld[i];
      const perY = fromWorld[4 + i];
      const perZ = fromWorld[8 + i];
      fromDisc[i] = radius * (perX * right[0] + perY * right[1] + perZ * right[2]);
      fromDisc[4 + i] = radius * (perX * down[0] + perY * down[1] + perZ * down[2]);
      fromDisc[8 + i] = radius * (perX * axis[0] + perY * axis[1] + perZ * axis[2]);
      fromDisc[12 + i] = perX * x + perY * y + perZ * z + fromWorld[12 + i];

      const w = toWorld[4 * i + 3];
      const dx = (toWorld[4 * i] - x * w) * perRadius;
      const dy = (toWorld[4 * i + 1] - y * w) * perRadius;
      const dz = (toWorld[4 * i + 2] - z * w) * perRadius;
      toDisc[4 * i] = dx * right[0] + dy * right[1] + dz * right[2];
      toDisc[4 * i + 1] = dx * down[0] + dy * down[1] + dz * down[2];
      toDisc[4 * i + 2] = dx * axis[0] + dy * axis[1] + dz * axis[2];
      toDisc[4 * i + 3] = w;
    }
    return this.#bounds.find(fromDisc, toDisc, disc);
  }
}
