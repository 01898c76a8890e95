import type { CheckedDisc, DiscSource } from './checked-disc.js';
import type { Box, DepthBuffer } from './depth-buffer.js';
import { DiscPlacer } from './disc-placer.js';
import { UNIFORM_ALIGNMENT, Words } from './struct-writer.js';
import { packMeasuring, TILE, tilesOf, type Measuring } from './tiles.js';

/** The size of `discTransforms`: a row for each disc that is given by its pixel. */
export const TRANSFORMS_SIZE = [5, 1024] as const;

/** `data` is `struct DepthBuffer`, `struct Measuring`, each `struct DiscInstance`, and each `struct PixelDisc`. */
export const INSTANCES_OFFSET = 2 * UNIFORM_ALIGNMENT;

/** The members of `struct DiscInstance`, all of four floats. */
export const INSTANCE_MEMBERS = 7;
export const INSTANCE_BYTES = 16 * INSTANCE_MEMBERS;

/** What a disc's shaders are compiled for. */
export interface DiscConstants {
  textured: boolean;
  angled: boolean;
  atPixel: boolean;
}

const ALL_CONSTANTS: DiscConstants[] = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  textured: Boolean(bits & 1),
  angled: Boolean(bits & 2),
  atPixel: Boolean(bits & 4),
}));

/** The same object for all discs that are alike. */
export const constantsOf = (disc: Pick<CheckedDisc<unknown>, 'texture' | 'maxAngle' | 'atPixel'>): DiscConstants =>
  ALL_CONSTANTS[(disc.texture ? 1 : 0) | (disc.maxAngle < Math.PI ? 2 : 0) | (disc.atPixel ? 4 : 0)];

/** The same, from what a disc's options are known to have. */
export function constantsFor(disc: { texture?: unknown; maxAngle?: number; pixel?: unknown }): DiscConstants {
  const { texture, maxAngle = Math.PI, pixel } = disc;
  return constantsOf({ texture, maxAngle, atPixel: pixel !== undefined });
}

/** Discs in a row that are drawn as one, each with as many quads as the largest of them needs. */
export interface DiscRun<Texture> {
  first: number;
  count: number;
  tiles: number;
  /** The quads that its discs need together. */
  neededTiles: number;
  texture: Texture | undefined;
  constants: DiscConstants;
}

/** A draw call of its own costs more than a few empty quads, and a share of those that are needed. */
const SPARE_TILES = 16;
const SPARE_SHARE = 0.25;
const MOST_SMALL_FILLS = 64;

/** All that the GPU needs for those discs of one call that can be in view. It is filled again for each call. */
export class DiscBatch<Texture> implements Measuring {
  data: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  pixelDiscCount = 0;
  pixelDiscsOffset = 0;
  /** The tiles under any of them. */
  tiles: Box = [0, 0, 0, 0];
  /** The objects are used again from call to call. */
  readonly runs: DiscRun<Texture>[] = [];
  #runCount = 0;
  #count = 0;
  #smallFills = 0;
  /** Kept between calls: with none alive, V8 throws away the code that it has optimised for them. */
  #placer: DiscPlacer | undefined;
  #words = new Words();
  readonly #pixelDiscs = new Words();
  readonly #query = new Float32Array(4);

  /** Returns whether there is anything to draw. `fromBottom` is for a pass whose pixels count from the frame's last row. */
  fill(buffer: DepthBuffer, discs: DiscSource<Texture>, fromBottom = false): boolean {
    this.#shrink();
    this.#count = this.#runCount = this.pixelDiscCount = 0;
    this.#placer = new DiscPlacer(buffer);
    const placer = this.#placer;
    const known: Box = [2 ** 20, 2 ** 20, 0, 0];
    discs((disc) => {
      if (!(disc.radius > 0)) return;
      if (disc.atPixel) this.#addAtPixel(disc, buffer, placer);
      else if (placer.place(disc)) this.#addAtCenter(disc, placer, known);
    });
    this.runs.length = this.#runCount;
    if (this.#count === 0) return false;

    const instancesEnd = INSTANCES_OFFSET + this.#count * INSTANCE_BYTES;
    this.pixelDiscsOffset = Math.ceil(instancesEnd / UNIFORM_ALIGNMENT) * UNIFORM_ALIGNMENT;
    const pixelBytes = this.pixelDiscCount * UNIFORM_ALIGNMENT;
    this.#words.reserve(this.pixelDiscsOffset + pixelBytes);
    const { integers } = this.#words;
    integers.set(this.#pixelDiscs.integers.subarray(0, pixelBytes / 4), this.pixelDiscsOffset / 4);
    this.data = new Uint8Array(integers.buffer, 0, this.pixelDiscsOffset + pixelBytes);
    this.tiles = tilesOf(this.pixelDiscCount > 0 ? buffer.texels : known);
    buffer.pack(integers.buffer, fromBottom);
    packMeasuring(integers.buffer, this, tilesOf(known));
    return true;
  }

  /** Lets go of the room that a far larger batch has left. Large and small ones may take turns. */
  #shrink(): void {
    const isSmall = this.#words.floats.byteLength > 2 ** 16 + 4 * this.#count * INSTANCE_BYTES;
    this.#smallFills = isSmall ? this.#smallFills + 1 : 0;
    if (this.#smallFills > MOST_SMALL_FILLS) this.#words = new Words();
  }

  /** `known` grows to hold its box. */
  #addAtCenter(disc: CheckedDisc<Texture>, { toDisc, box }: DiscPlacer, known: Box): void {
    const at = this.#addInstance(disc, box);
    const { floats } = this.#words;
    for (let i = 0; i < 16; i++) floats[at + i] = toDisc[i];
    floats[at + 22] *= disc.radius;
    for (let axis = 0; axis < 2; axis++) {
      known[axis] = Math.min(known[axis], box[axis]);
      known[axis + 2] = Math.max(known[axis + 2], box[axis + 2]);
    }
  }

  #addAtPixel(disc: CheckedDisc<Texture>, buffer: DepthBuffer, placer: DiscPlacer): void {
    if (!buffer.writeQuery(disc.place[0], disc.place[1], this.#query, 0)) return;
    const row = this.pixelDiscCount;
    if (row === TRANSFORMS_SIZE[1]) {
      throw new RangeError(`One call takes ${TRANSFORMS_SIZE[1]} discs that are given by their pixel, got more`);
    }
    const instance = this.#addInstance(disc, buffer.texels);
    this.#words.floats[instance] = row;

    this.#pixelDiscs.reserve(++this.pixelDiscCount * UNIFORM_ALIGNMENT);
    const { floats, integers } = this.#pixelDiscs;
    const at = (row * UNIFORM_ALIGNMENT) / 4;
    floats.set(placer.toWorld, at);
    floats.set(disc.axis, at + 16);
    floats[at + 19] = disc.radius;
    floats.set(disc.top, at + 20);
    floats[at + 23] = disc.inPixels ? placer.pixelSpan : 0;
    writeOutline(disc, floats, at + 24);
    floats.set(this.#query, at + 28);
    floats[at + 32] = disc.pickRadius;
    integers[at + 33] = row;
  }

  /** Writes all of a `struct DiscInstance` but its matrix, and returns the index of its first float. */
  #addInstance(disc: CheckedDisc<Texture>, box: Box): number {
    const at = (INSTANCES_OFFSET + this.#count * INSTANCE_BYTES) / 4;
    this.#words.reserve(4 * at + INSTANCE_BYTES);
    const { floats } = this.#words;
    for (let i = 0; i < 4; i++) {
      floats[at + 16 + i] = disc.color[i];
      floats[at + 24 + i] = box[i];
    }
    writeOutline(disc, floats, at + 20);
    this.#addToRuns(disc, tilesBetween(box[0], box[2]) * tilesBetween(box[1], box[3]));
    this.#count++;
    return at;
  }

  #addToRuns(disc: CheckedDisc<Texture>, tiles: number): void {
    const constants = constantsOf(disc);
    let run = this.#runCount > 0 ? this.runs[this.#runCount - 1] : undefined;
    if (!run || run.texture !== disc.texture || run.constants !== constants || !isWorthJoining(run, tiles)) {
      run = this.runs[this.#runCount++] ??= {
        first: 0,
        count: 0,
        tiles,
        neededTiles: 0,
        texture: undefined,
        constants,
      };
      run.first = this.#count;
      run.count = run.tiles = run.neededTiles = 0;
      run.texture = disc.texture;
      run.constants = constants;
    }
    run.count++;
    run.tiles = Math.max(run.tiles, tiles);
    run.neededTiles += tiles;
  }
}

const tilesBetween = (start: number, end: number): number => Math.ceil(end / TILE) - Math.floor(start / TILE);

function isWorthJoining(run: DiscRun<unknown>, tiles: number): boolean {
  const count = run.count + 1;
  return Math.max(run.tiles, tiles) * count <= (1 + SPARE_SHARE) * (run.neededTiles + tiles) + SPARE_TILES * count;
}

/** With 1 / heightBand, which is yet to be multiplied by the radius in the world. */
function writeOutline(disc: CheckedDisc<unknown>, floats: Float32Array, at: number): void {
  floats[at] = disc.innerRadius / disc.radius;
  floats[at + 1] = disc.isSquare ? 1 : 0;
  floats[at + 2] = 1 / disc.heightBand;
  floats[at + 3] = disc.maxAngle;
}
