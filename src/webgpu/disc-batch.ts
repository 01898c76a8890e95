import { mat4 } from 'gl-matrix';
import type { Box, DepthBuffer } from './depth-buffer.js';
import { boundsOnScreen } from './disc-bounds.js';
import type { PlacedDisc } from './disc.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';

/** A tile's side, in texels of depth. */
export const TILE = 16;

/** The data is `struct DepthBuffer`, the first tile to measure, and a `struct DiscInstance` for each disc. */
export const FIRST_TILE_OFFSET = UNIFORM_ALIGNMENT;
export const INSTANCES_OFFSET = 2 * UNIFORM_ALIGNMENT;

/** The floats in each member of `struct DiscInstance`. */
const MEMBERS = [4, 4, 4, 4, 4, 2, 4] as const;
const floatsBefore = (member: number): number => MEMBERS.slice(0, member).reduce((sum, size) => sum + size, 0);
const INSTANCE_BYTES = 4 * floatsBefore(MEMBERS.length);

export const INSTANCE_LAYOUT: GPUVertexBufferLayout = {
  stepMode: 'instance',
  arrayStride: INSTANCE_BYTES,
  attributes: MEMBERS.map((size, i) => ({ shaderLocation: i, offset: 4 * floatsBefore(i), format: `float32x${size}` })),
};

/** Discs in a row that are drawn as one, each with as many quads as the largest of them needs. */
export interface DiscRun {
  count: number;
  tiles: number;
}

/** All that the GPU needs for the discs of one call that can be in view. */
export interface DiscBatch {
  data: Uint8Array<ArrayBuffer>;
  runs: DiscRun[];
  /** The tiles under any of them. */
  tiles: Box;
}

/** A draw call of its own costs more than this many empty quads. */
const SPARE_TILES = 16;

export function batchDiscs(buffer: DepthBuffer, discs: PlacedDisc[], defaultColor: number[]): DiscBatch {
  const data = new ArrayBuffer(INSTANCES_OFFSET + discs.length * INSTANCE_BYTES);
  const instances = new StructWriter(data, INSTANCES_OFFSET);
  const toScreen = new Float64Array(16);
  const toDisc = new Float64Array(16);
  const basis = mat4.identity(new Float64Array(16));
  const runs: DiscRun[] = [];
  const all: Box = [Infinity, Infinity, 0, 0];
  let drawn = 0;

  for (const { center, radius, color = defaultColor, heightBand, shape, innerRadius, right, down, axis } of discs) {
    for (let i = 0; i < 3; i++) {
      basis[i] = radius * right[i];
      basis[4 + i] = radius * down[i];
      basis[8 + i] = radius * axis[i];
    }
    mat4.multiply(toScreen, buffer.fromWorld(center, toScreen), basis);
    if (!mat4.invert(toDisc, toScreen)) continue;
    const perBand = radius / heightBand;
    const box = boundsOnScreen(toScreen, toDisc, perBand, buffer.texels);
    if (!box) continue;

    for (let at = 0; at < 16; at += 4) {
      instances.floats(toDisc[at], toDisc[at + 1], toDisc[at + 2] * perBand, toDisc[at + 3]);
    }
    instances.floats(color[0], color[1], color[2], color[3], innerRadius / radius, Number(shape === 'square'), ...box);
    drawn++;

    const own = box.map((texel, side) => (side < 2 ? Math.floor : Math.ceil)(texel / TILE));
    for (let side = 0; side < 4; side++) all[side] = (side < 2 ? Math.min : Math.max)(all[side], own[side]);
    const tiles = (own[2] - own[0]) * (own[3] - own[1]);
    const run = runs.at(-1);
    const wasted = !run ? Infinity : tiles > run.tiles ? (tiles - run.tiles) * run.count : run.tiles - tiles;
    if (run && wasted <= SPARE_TILES) Object.assign(run, { count: run.count + 1, tiles: Math.max(run.tiles, tiles) });
    else runs.push({ count: 1, tiles });
  }

  buffer.pack(data);
  new StructWriter(data, FIRST_TILE_OFFSET).integers(all[0], all[1]);
  return { data: new Uint8Array(data, 0, INSTANCES_OFFSET + drawn * INSTANCE_BYTES), runs, tiles: all };
}
