import { mat4d } from 'wgpu-matrix';
import { invert } from '../projection/invert.js';
import type { Vec3 } from '../projection/types.js';
import type { Box, DepthBuffer, Pair } from './depth-buffer.js';
import { boundsOnScreen } from './disc-bounds.js';
import type { CheckedDisc } from './disc.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';

/** A tile's side, in texels of depth. */
export const TILE = 16;

/** The size of `discTransforms`: a row for each disc that is given by its pixel. */
export const TRANSFORMS_SIZE = [5, 1024] as const;

/** The data is `struct DepthBuffer`, `struct Measuring`, each `struct PixelDisc`, and each `struct DiscInstance`. */
export const MEASURING_OFFSET = UNIFORM_ALIGNMENT;
export const pixelDiscOffset = (row: number): number => (2 + row) * UNIFORM_ALIGNMENT;

/** The members of `struct DiscInstance`, all of four floats. */
export const INSTANCE_MEMBERS = 7;
export const INSTANCE_BYTES = 16 * INSTANCE_MEMBERS;

/** What a disc's shaders are compiled for. */
export interface DiscConstants {
  textured: boolean;
  angled: boolean;
  atPixel: boolean;
}

const constantsOf = ({ texture, maxAngle, anchor }: CheckedDisc<unknown>): DiscConstants => ({
  textured: Boolean(texture),
  angled: maxAngle < Math.PI,
  atPixel: anchor.pixel !== undefined,
});

/** Discs in a row that are drawn as one, each with as many quads as the largest of them needs. */
export interface DiscRun<Texture> {
  first: number;
  count: number;
  tiles: number;
  texture: Texture | undefined;
  /** The same object as the run before has, if that has the same texture too. */
  constants: DiscConstants;
}

/** All that the GPU needs for the discs of one call that can be in view. */
export interface DiscBatch<Texture> {
  data: Uint8Array<ArrayBuffer>;
  instancesOffset: number;
  /** How many are given by their pixel. */
  pixelDiscCount: number;
  runs: DiscRun<Texture>[];
  /** The tiles under any of them. */
  tiles: Box;
}

/** A draw call of its own costs more than this many empty quads. */
const SPARE_TILES = 16;

const tilesOf = (texels: Box): Box =>
  texels.map((texel, side) => (side < 2 ? Math.floor : Math.ceil)(texel / TILE)) as Box;

/** `fromBottom` is for a pass whose pixels count from the frame's last row. */
export function batchDiscs<Texture>(
  buffer: DepthBuffer,
  discs: CheckedDisc<Texture>[],
  fromBottom = false,
): DiscBatch<Texture> {
  const mayShow = ({ anchor, radius }: CheckedDisc<Texture>): boolean =>
    radius > 0 && (!anchor.pixel || buffer.holds(anchor.pixel));
  const inView = buffer.isEmpty ? [] : discs.filter(mayShow);
  const pixelDiscCount = inView.filter(({ anchor }) => anchor.pixel).length;
  if (pixelDiscCount > TRANSFORMS_SIZE[1]) {
    throw new RangeError(
      `One call takes ${TRANSFORMS_SIZE[1]} discs that are given by their pixel, got ${pixelDiscCount}`,
    );
  }
  const instancesOffset = pixelDiscOffset(pixelDiscCount);
  const data = new ArrayBuffer(instancesOffset + inView.length * INSTANCE_BYTES);
  const instances = new StructWriter(data, instancesOffset);
  const matrices = [0, 1, 2].map(() => mat4d.identity());
  const runs: DiscRun<Texture>[] = [];
  const known: Box = [2 ** 20, 2 ** 20, 0, 0];
  let [drawn, row] = [0, 0];

  for (const disc of inView) {
    const { anchor, color } = disc;
    let found: Located | null;
    if (anchor.pixel) {
      writePixelDisc(new StructWriter(data, pixelDiscOffset(row)), buffer, disc, anchor.pixel, row);
      found = { toDisc: Array(16).fill(row++), perBand: 0, box: buffer.texels };
    } else {
      found = locate(buffer, disc, anchor.center, matrices);
    }
    if (!found) continue;
    instances.floats(...found.toDisc).floats(color[0], color[1], color[2], color[3]);
    instances.floats(...outlineOf(disc, found.perBand), ...found.box);

    const own = tilesOf(found.box);
    for (let side = 0; side < 4 && !anchor.pixel; side++) {
      known[side] = (side < 2 ? Math.min : Math.max)(known[side], own[side]);
    }
    addToRuns(runs, disc, drawn++, (own[2] - own[0]) * (own[3] - own[1]));
  }

  const tiles = pixelDiscCount > 0 ? tilesOf(buffer.texels) : known;
  buffer.pack(data, fromBottom);
  new StructWriter(data, MEASURING_OFFSET).integers(...known, tiles[0], tiles[1], pixelDiscCount);
  const used = new Uint8Array(data, 0, instancesOffset + drawn * INSTANCE_BYTES);
  return { data: used, instancesOffset, pixelDiscCount, runs, tiles };
}

interface Located {
  toDisc: Iterable<number>;
  perBand: number;
  box: Box;
}

function outlineOf({ innerRadius, radius, shape, maxAngle }: CheckedDisc<unknown>, perBand: number): number[] {
  return [innerRadius / radius, Number(shape === 'square'), perBand, maxAngle];
}

/** A disc's matrix and its box on screen; null when it is out of view. */
function locate(
  buffer: DepthBuffer,
  disc: CheckedDisc<unknown>,
  center: Vec3,
  [toScreen, toDisc, basis]: Float64Array[],
): Located | null {
  buffer.fromWorld(center, toScreen);
  const radius = disc.radius * (disc.radiusUnits === 'pixels' ? buffer.pixelSpan(toScreen) * toScreen[15] : 1);
  if (!(radius > 0)) return null;
  disc.axes?.forEach((axis, column) => axis.forEach((value, i) => (basis[4 * column + i] = radius * value)));
  if (!invert(mat4d.multiply(toScreen, basis, toScreen), toDisc)) return null;
  const perBand = radius / disc.heightBand;
  const box = boundsOnScreen(toScreen, toDisc, perBand, buffer.texels);
  return box && { toDisc, perBand, box };
}

function writePixelDisc(
  writer: StructWriter,
  buffer: DepthBuffer,
  disc: CheckedDisc<unknown>,
  pixel: Pair,
  row: number,
): void {
  const toScreen = buffer.fromWorld(buffer.projector.ray(...pixel).origin);
  const [, down, axis = [0, 0, 0]] = disc.axes ?? [];
  const top = down?.map((value) => -value) ?? disc.top ?? [0, 0, 0];
  writer
    .floats(...(invert(toScreen) ?? new Float64Array(16)))
    .floats(...axis, disc.radius, ...top, disc.radiusUnits === 'pixels' ? buffer.pixelSpan(toScreen) : 0)
    .floats(...outlineOf(disc, 1 / disc.heightBand))
    .integers(...buffer.texelAt(pixel), row);
}

function addToRuns<Texture>(runs: DiscRun<Texture>[], disc: CheckedDisc<Texture>, first: number, tiles: number): void {
  const [run, constants] = [runs.at(-1), constantsOf(disc)];
  const isAlike =
    run &&
    run.texture === disc.texture &&
    run.constants.angled === constants.angled &&
    run.constants.atPixel === constants.atPixel;
  if (isAlike && (tiles > run.tiles ? (tiles - run.tiles) * run.count : run.tiles - tiles) <= SPARE_TILES) {
    Object.assign(run, { count: run.count + 1, tiles: Math.max(run.tiles, tiles) });
  } else {
    runs.push({ first, count: 1, tiles, texture: disc.texture, constants: isAlike ? run.constants : constants });
  }
}
