import { axesOf, HALF_HEIGHT } from '../model/camera/camera.js';
import type { View } from '../model/camera/view.js';
import { CHUNK_CELLS, type ChunkTree } from '../model/terrain/chunk-tree.js';

/** The first sample's column and row, the stride, and the sides that meet a coarser chunk. */
export const INTS_PER_CHUNK = 4;

/** North, west, south, east: the order of the bits that terrain.wgsl reads. */
const SIDE_X = [0, -1, 0, 1];
const SIDE_Z = [-1, 0, 1, 0];

/** Chooses the coarsest chunks that are within a tolerance on screen. Allocates once a terrain. */
export class ChunkSelection {
  readonly chunks: Int32Array<ArrayBuffer>;
  count = 0;
  readonly #tree: ChunkTree;
  readonly #isSplit: Uint8Array[];
  /** Five planes (a, b, c, d) that face into the frustum: its sides and the near plane. */
  readonly #planes = new Float64Array(20);
  readonly #matrix = new Float64Array(16);
  #view!: View;
  #pixelsPerMetre = 0;
  #tolerance = 0;

  constructor(tree: ChunkTree) {
    this.#tree = tree;
    this.#isSplit = tree.levels.map(({ low }) => new Uint8Array(low.length));
    this.chunks = new Int32Array(tree.levels[0].low.length * INTS_PER_CHUNK);
  }

  /** Fills `chunks`, nearest first. `tolerance` is in pixels; at 0 every cell in view is drawn. */
  select(view: View, tolerance: number): void {
    this.#aim(view);
    this.#tolerance = tolerance;
    this.count = 0;
    for (const marks of this.#isSplit) marks.fill(0);
    const top = this.#tree.levels.length - 1;
    this.#refine(top, 0, 0);
    this.#collect(top, 0, 0);
  }

  #aim(view: View): void {
    this.#view = view;
    const m = view.projector.viewProjection(undefined, this.#matrix);
    for (let k = 0; k < 4; k++) {
      const [x, y, z, w] = m.subarray(4 * k, 4 * k + 4);
      this.#planes[k] = w + x;
      this.#planes[4 + k] = w - x;
      this.#planes[8 + k] = w + y;
      this.#planes[12 + k] = w - y;
      this.#planes[16 + k] = view.projector.reversedDepth ? w - z : z;
    }
    // An error in height moves a point furthest in a corner of the view, where it also runs toward or from the centre.
    const { up, forward } = axesOf(view.camera);
    const lean = view.settings.projection === 'perspective' ? Math.abs(forward[1]) * HALF_HEIGHT : 0;
    const stretch = Math.max(1, Math.hypot((lean * view.width) / view.height, Math.abs(up[1]) + lean));
    this.#pixelsPerMetre = (stretch * view.height) / (2 * HALF_HEIGHT);
  }

  #exists(level: number, x: number, z: number): boolean {
    const { across, down } = this.#tree.levels[level];
    return x >= 0 && z >= 0 && x < across && z < down;
  }

  /** The least view depth of any visible part of the chunk; NaN when none is visible. */
  #depthOf(level: number, x: number, z: number): number {
    if (!this.#exists(level, x, z)) return NaN;
    const { terrain, eye, camera, settings, width, height, viewMatrix: m } = this.#view;
    const { across, low, high } = this.#tree.levels[level];
    const bottom = low[z * across + x];
    const top = high[z * across + x];
    if (bottom > top) return NaN;
    const spanX = (CHUNK_CELLS << level) * terrain.grid.cellSize[0];
    const spanZ = (CHUNK_CELLS << level) * terrain.grid.cellSize[1];
    const west = x * spanX;
    const north = z * spanZ;
    const east = Math.min(west + spanX, terrain.high[0]);
    const south = Math.min(north + spanZ, terrain.high[2]);
    const furthestAlong = (a: number, b: number, c: number, d: number): number =>
      a * (a > 0 ? east : west) + b * (b > 0 ? top : bottom) + c * (c > 0 ? south : north) + d;

    const planes = this.#planes;
    for (let i = 0; i < planes.length; i += 4) {
      if (furthestAlong(planes[i], planes[i + 1], planes[i + 2], planes[i + 3]) < 0) return NaN;
    }
    if (settings.projection === 'orthographic') return camera.focus;
    const distance = Math.hypot(
      Math.max(west - eye[0], eye[0] - east, 0),
      Math.max(bottom - eye[1], eye[1] - top, 0) * settings.exaggeration,
      Math.max(north - eye[2], eye[2] - south, 0),
    );
    const toCorner = Math.hypot(1, HALF_HEIGHT, (HALF_HEIGHT * width) / height);
    return Math.max(-furthestAlong(m[2], m[6], m[10], m[14]), distance / toCorner, settings.near);
  }

  #errorOf(level: number, x: number, z: number): number {
    const { terrain, settings } = this.#view;
    const { across, error, misplacesHoles, low, high } = this.#tree.levels[level];
    const i = z * across + x;
    if (!misplacesHoles[i]) return error[i] * settings.exaggeration;
    const cellDiagonal = (1 << level) * Math.hypot(...terrain.grid.cellSize);
    return cellDiagonal + (error[i] + (high[i] - low[i]) / CHUNK_CELLS) * settings.exaggeration;
  }

  #refine(level: number, x: number, z: number): void {
    const depth = level > 0 ? this.#depthOf(level, x, z) : NaN;
    if (Number.isNaN(depth) || (this.#errorOf(level, x, z) * this.#pixelsPerMetre) / depth < this.#tolerance) return;
    this.#split(level, x, z);
    for (let child = 0; child < 4; child++) this.#refine(level - 1, 2 * x + (child & 1), 2 * z + (child >> 1));
  }

  /** Also splits whatever it takes to keep neighbours within one level, which is all the stitching can bridge. */
  #split(level: number, x: number, z: number): void {
    const { levels } = this.#tree;
    const i = z * levels[level].across + x;
    if (this.#isSplit[level][i]) return;
    this.#isSplit[level][i] = 1;
    if (level === levels.length - 1) return;
    this.#split(level + 1, x >> 1, z >> 1);
    for (let side = 0; side < 4; side++) {
      const [nextX, nextZ] = [x + SIDE_X[side], z + SIDE_Z[side]];
      if (this.#exists(level, nextX, nextZ)) this.#split(level + 1, nextX >> 1, nextZ >> 1);
    }
  }

  #wasSplit(level: number, x: number, z: number): boolean {
    return this.#isSplit[level][z * this.#tree.levels[level].across + x] === 1;
  }

  #collect(level: number, x: number, z: number): void {
    if (Number.isNaN(this.#depthOf(level, x, z))) return;
    const span = CHUNK_CELLS << level;
    if (this.#wasSplit(level, x, z)) {
      // Near before far, so that the depth test spares hidden pixels their shading.
      const { eye, terrain } = this.#view;
      const eastFirst = eye[0] > (x + 0.5) * span * terrain.grid.cellSize[0] ? 1 : 0;
      const southFirst = eye[2] > (z + 0.5) * span * terrain.grid.cellSize[1] ? 1 : 0;
      for (let child = 0; child < 4; child++) {
        this.#collect(level - 1, 2 * x + ((child & 1) ^ eastFirst), 2 * z + ((child >> 1) ^ southFirst));
      }
      return;
    }
    let coarserSides = 0;
    for (let side = 0; side < 4; side++) {
      const [nextX, nextZ] = [x + SIDE_X[side], z + SIDE_Z[side]];
      if (this.#exists(level, nextX, nextZ) && !this.#wasSplit(level + 1, nextX >> 1, nextZ >> 1))
        coarserSides |= 1 << side;
    }
    const at = this.count++ * INTS_PER_CHUNK;
    this.chunks[at] = x * span;
    this.chunks[at + 1] = z * span;
    this.chunks[at + 2] = 1 << level;
    this.chunks[at + 3] = coarserSides;
  }
}
