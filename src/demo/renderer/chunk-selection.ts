import { axesOf, HALF_HEIGHT } from '../model/camera/camera.js';
import type { View } from '../model/camera/view.js';
import { CHUNK_CELLS, type ChunkTree } from '../model/terrain/chunk-tree.js';
import { baseOf } from '../model/terrain/terrain.js';
import { Horizon, type Box } from './horizon.js';

/** The first sample's column and row, the stride, and the sides that meet a coarser chunk. */
export const INTS_PER_CHUNK = 4;

/** North, west, south, east: the order of the bits that terrain.wgsl reads. */
const SIDE_X = [0, -1, 0, 1];
const SIDE_Z = [-1, 0, 1, 0];

/** The most that a·x + b·y + c·z + d reaches in a box, for the coefficients at `at` in steps of `step`. */
function mostOver(box: Box, m: Float64Array, at: number, step: number, sign = 1): number {
  const a = sign * m[at];
  const b = sign * m[at + step];
  const c = sign * m[at + 2 * step];
  const level = a * (a > 0 ? box.east : box.west) + c * (c > 0 ? box.south : box.north);
  return level + b * (b > 0 ? box.top : box.bottom) + sign * m[at + 3 * step];
}

/** Chooses the coarsest chunks that are within a tolerance on screen. Allocates once a terrain. */
export class ChunkSelection {
  readonly chunks: Int32Array<ArrayBuffer>;
  count = 0;
  /** The chunks on the terrain's border again, each with the number of that side in place of its bits. */
  readonly sides: Int32Array<ArrayBuffer>;
  sideCount = 0;
  readonly #tree: ChunkTree;
  readonly #isSplit: Uint8Array[];
  /** Five planes (a, b, c, d) that face into the frustum: its sides and the near plane. */
  readonly #planes = new Float64Array(20);
  readonly #matrix = new Float64Array(16);
  readonly #horizon = new Horizon();
  /** Of the chunk last located. */
  readonly #box: Box = { west: NaN, east: NaN, north: NaN, south: NaN, bottom: NaN, top: NaN };
  #view!: View;
  #lens = { isParallel: false, exaggeration: 1, near: 1, halfWidth: 1, upY: 1, forwardY: 0 };
  #tolerance = 0;
  #base = 0;
  #isSolid = false;

  constructor(tree: ChunkTree) {
    this.#tree = tree;
    this.#isSplit = tree.levels.map(({ low }) => new Uint8Array(low.length));
    this.chunks = new Int32Array(tree.levels[0].low.length * INTS_PER_CHUNK);
    this.sides = new Int32Array(2 * (tree.levels[0].across + tree.levels[0].down) * INTS_PER_CHUNK);
  }

  /**
   * Fills `chunks`, nearest first. `tolerance` is in pixels; at 0 every cell in view is drawn.
   * Where the ground `isSolid`, chunks hidden behind nearer ground are left out.
   */
  select(view: View, tolerance: number, isSolid = false): void {
    this.#aim(view);
    this.#tolerance = tolerance;
    this.#isSolid = isSolid && !this.#lens.isParallel;
    this.#horizon.reset(view.eye);
    this.#base = baseOf(view.terrain);
    this.count = this.sideCount = 0;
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
    const { up, forward } = axesOf(view.camera);
    const { projection, exaggeration, near } = view.settings;
    const halfWidth = (HALF_HEIGHT * view.width) / view.height;
    this.#lens = {
      isParallel: projection === 'orthographic',
      exaggeration,
      near,
      halfWidth,
      upY: up[1],
      forwardY: forward[1],
    };
  }

  #exists(level: number, x: number, z: number): boolean {
    const { across, down } = this.#tree.levels[level];
    return x >= 0 && z >= 0 && x < across && z < down;
  }

  /** Sets the box to the chunk's. False when none of it is in view. */
  #locate(level: number, x: number, z: number): boolean {
    if (!this.#exists(level, x, z)) return false;
    const { grid, high: corner } = this.#view.terrain;
    const { across, down, low, high } = this.#tree.levels[level];
    const box = this.#box;
    const spanX = (CHUNK_CELLS << level) * grid.cellSize[0];
    const spanZ = (CHUNK_CELLS << level) * grid.cellSize[1];
    box.bottom = low[z * across + x];
    box.top = high[z * across + x];
    box.west = x * spanX;
    box.north = z * spanZ;
    box.east = Math.min(box.west + spanX, corner[0]);
    box.south = Math.min(box.north + spanZ, corner[2]);
    if (box.bottom > box.top) return false;
    // A chunk on the border is in view when only its side is.
    const { bottom } = box;
    if (x === 0 || z === 0 || x === across - 1 || z === down - 1) box.bottom = this.#base;
    for (let i = 0; i < this.#planes.length; i += 4) if (mostOver(box, this.#planes, i, 1) < 0) return false;
    box.bottom = bottom;
    return true;
  }

  /**
   * The most pixels that a point of the box moves for a step of 1, upward or in any direction.
   * The steeper we look down on it, the less its height shows.
   */
  #pixelsPerStep(isUpward: boolean): number {
    const { eye, camera, height, viewMatrix: m } = this.#view;
    const { isParallel, exaggeration, near, halfWidth, upY, forwardY } = this.#lens;
    const box = this.#box;
    const perTangent = height / (2 * HALF_HEIGHT);
    if (isParallel) return (perTangent / camera.focus) * (isUpward ? Math.abs(upY) : 1);
    const toCorner = Math.sqrt(1 + HALF_HEIGHT ** 2 + halfWidth ** 2);
    const dx = Math.max(box.west - eye[0], eye[0] - box.east, 0);
    const dy = Math.max(box.bottom - eye[1], eye[1] - box.top, 0) * exaggeration;
    const dz = Math.max(box.north - eye[2], eye[2] - box.south, 0);
    const depth = Math.max(-mostOver(box, m, 2, 4), Math.sqrt(dx * dx + dy * dy + dz * dz) / toCorner, near);
    if (!isUpward) return (perTangent * toCorner) / depth;

    // At tangents (x, y) in the view, a step up moves a point by (x · forward.y, up.y − y · forward.y) / depth.
    const furthest = mostOver(box, m, 2, 4, -1);
    const most = (row: number, sign: number, limit: number): number => {
      const reach = mostOver(box, m, row, 4, sign);
      return Math.min(reach / (reach > 0 ? depth : furthest), limit);
    };
    const sideways = Math.max(most(0, 1, halfWidth), most(0, -1, halfWidth)) * forwardY;
    const [above, below] = [most(1, 1, HALF_HEIGHT), most(1, -1, HALF_HEIGHT)];
    const upward = Math.max(Math.abs(upY - above * forwardY), Math.abs(upY + below * forwardY));
    return (perTangent * Math.sqrt(sideways * sideways + upward * upward)) / depth;
  }

  /** In pixels, of the chunk that was located. */
  #errorOf(level: number, x: number, z: number): number {
    const { across, error, misplacesHoles } = this.#tree.levels[level];
    const { exaggeration } = this.#lens;
    const i = z * across + x;
    if (!misplacesHoles[i]) return error[i] * exaggeration * this.#pixelsPerStep(true);
    const cellDiagonal = (1 << level) * Math.hypot(...this.#view.terrain.grid.cellSize);
    const rise = (this.#box.top - this.#box.bottom) / CHUNK_CELLS;
    return (cellDiagonal + (error[i] + rise) * exaggeration) * this.#pixelsPerStep(false);
  }

  #refine(level: number, x: number, z: number): void {
    if (level === 0 || !this.#locate(level, x, z) || this.#errorOf(level, x, z) < this.#tolerance) return;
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
    if (!this.#locate(level, x, z) || (this.#isSolid && this.#horizon.hides(this.#box))) return;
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
    if (this.#isSolid) this.#horizon.add(this.#box);
    let coarserSides = 0;
    for (let side = 0; side < 4; side++) {
      const [nextX, nextZ] = [x + SIDE_X[side], z + SIDE_Z[side]];
      if (this.#exists(level, nextX, nextZ) && !this.#wasSplit(level + 1, nextX >> 1, nextZ >> 1))
        coarserSides |= 1 << side;
      if (!this.#exists(level, nextX, nextZ))
        this.sides.set([x * span, z * span, 1 << level, side], this.sideCount++ * INTS_PER_CHUNK);
    }
    const at = this.count++ * INTS_PER_CHUNK;
    this.chunks[at] = x * span;
    this.chunks[at + 1] = z * span;
    this.chunks[at + 2] = 1 << level;
    this.chunks[at + 3] = coarserSides;
  }
}
