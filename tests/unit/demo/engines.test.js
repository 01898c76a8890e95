// Each importer's arithmetic is done again here, from nothing but the file and the numbers that the user is shown.
import { readHeightmap } from 'depthpick/io';
import { strFromU8, unzipSync } from 'fflate';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../../src/demo/shell/loading/engines.ts';
import { pack } from '../../../src/demo/shell/loading/pack.ts';
import { assertClose } from '../../support/close.js';
import { seededRandom } from '../../support/random.js';

const pairOf = (typed, field) => ['X', 'Y'].map((axis) => Number(typed[`${field} ${axis}`]));
const levelsOf = (bytes) => (i) => Buffer.from(bytes.buffer, bytes.byteOffset).readUInt16LE(2 * i);

/** Each gives its size, and [east, south, up] in metres from the north-west corner for a sample of the file. */
const IMPORTERS = {
  unity({ name, bytes }, typed) {
    const side = Number(typed.Resolution);
    expect([33, 65, 129, 257, 513, 1025, 2049, 4097]).toContain(side);
    expect([name.slice(-4), bytes.length, typed.Depth, typed['Byte Order']]).toEqual([
      '.raw',
      2 * side ** 2,
      'Bit 16',
      'Windows',
    ]);
    const [width, height, length] = [...'XYZ'].map((axis) => Number(typed[`Terrain Size ${axis}`]));
    const at = (x, y) => {
      const north = typed['Flip Vertically'] === 'On' ? side - 1 - y : y;
      const up = Number(typed['Position Y']) + (levelsOf(bytes)(y * side + x) / 65536) * height;
      return [(x / (side - 1)) * width, length - (north / (side - 1)) * length, up];
    };
    return { size: [side, side], at };
  },
  unreal({ bytes }, typed) {
    const { width, height, data, depth } = PNG.sync.read(Buffer.from(bytes), { skipRescale: true });
    const quads = parseInt(typed['Section Size']) * parseInt(typed['Sections Per Component']);
    expect(pairOf(typed, 'Number of Components').map((count) => count * quads + 1)).toEqual([width, height]);
    expect([depth, ...pairOf(typed, 'Overall Resolution')]).toEqual([16, width, height]);
    for (const side of [width, height]) expect([127, 253, 505, 1009, 2017, 4033, 8129]).toContain(side);
    const up = (i) => ((data[4 * i] - 32768) / 128) * typed['Scale Z'] + Number(typed['Location Z']);
    const at = (x, y) => [x * typed['Scale X'], y * typed['Scale Y'], up(y * width + x)].map((cm) => cm / 100);
    return { size: [width, height], at };
  },
  godot({ name, bytes }, typed) {
    const [size, [low, high]] = [pairOf(typed, 'R16 Size'), pairOf(typed, 'R16 Range')];
    expect([name.slice(-4), bytes.length]).toEqual(['.r16', 2 * size[0] * size[1]]);
    // Terrain3D 1.0, at a spacing of 1: the image must start on a region's corner, and fit in 32 regions of 256.
    pairOf(typed, 'Import Position').forEach((start, axis) => {
      expect([Math.abs(start % 256), start >= -4096 && start + size[axis] <= 4096]).toEqual([0, true]);
    });
    const spacing = Math.min(Math.max(Math.round(typed['Vertex Spacing, afterwards'] / 0.05) * 0.05, 0.25), 100);
    const up = (i) =>
      ((levelsOf(bytes)(i) / 65535) * (high - low) + low) * typed['Import Scale'] + Number(typed['Height Offset']);
    return { size, at: (x, y) => [x * spacing, y * spacing, up(y * size[0] + x)] };
  },
};

/** Bilinear, so resampling keeps it, and with no symmetry. Its arguments run from 0 to 1. */
const surface = (east, south) => -120 + 400 * east + 90 * south + 250 * east * south;
function job(format, [columns, rows], cellSize) {
  const heights = Float32Array.from({ length: columns * rows }, (_, i) =>
    surface((i % columns) / (columns - 1), Math.floor(i / columns) / (rows - 1)),
  );
  return {
    grid: { heights, columns, rows, cellSize },
    map: null,
    unitless: false,
    format,
    name: 'dem_0.5m.tif',
    suffix: '-edited',
  };
}

describe.each(Object.keys(IMPORTERS))('%s', (engine) => {
  test.each([
    [
      [65, 65],
      [2, 2],
    ],
    [
      [150, 40],
      [30, 30],
    ],
    [
      [37, 101],
      [21.7, 30.9],
    ],
    [
      [30, 20],
      [900, 900],
    ],
    [
      [30, 20],
      [50_000, 50_000],
    ],
    [
      [30, 20],
      [0.01, 0.01],
    ],
  ])(
    'rebuilds %j samples, %j m apart',
    async (samples, cellSize) => {
      const packed = await pack(job(engine, samples, cellSize));
      const { 'README.txt': readme, ...files } = unzipSync(packed.bytes);
      const [[name, bytes]] = Object.entries(files);
      const saved = [...strFromU8(readme).matchAll(/^([\w ,]+): (.+?)\r$/gm)].map((match) => match.slice(1));
      expect(saved).toEqual(packed.settings);
      const { size, at } = IMPORTERS[engine]({ name, bytes }, Object.fromEntries(saved));
      const admitted = Number(/up to ([\d.]+)% off/.exec(packed.notes.join())?.[1] ?? 0) / 100;
      const [, model = 1, real = 1] = /model at (\d+):(\d+)/.exec(packed.notes.join()) ?? [];
      const ground = samples.map((count, axis) => (count - 1) * cellSize[axis]);
      for (const share of [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
        [0.3, 0.6],
      ]) {
        const sample = share.map((part, axis) => Math.round(part * (size[axis] - 1)));
        const exact = sample.map((index, axis) => index / (size[axis] - 1));
        const [east, south, up] = at(...sample).map((metres) => (metres * real) / model);
        assertClose([east / ground[0], south / ground[1]], exact, Math.max(1e-4, 1.5 * admitted), 'place');
        assertClose(up, surface(...exact), 740 / 65535 / 2 + 1e-4, 'height');
      }
    },
    30_000,
  );
});

test.each([
  ['unity', [1024, 1024], [1025, 1025]],
  ['unity', [8193, 100], [4097, 4097]],
  ['unreal', [1025, 513], [1009, 505]],
  ['unreal', [8193, 8193], [8129, 8129]],
  ['godot', [1201, 700], [1201, 700]],
  // At 1.05 m, the next spacing that it has.
  ['godot', [8193, 8193], [7803, 7803]],
])('%s takes %j as %j', (engine, [columns, rows], size) => {
  expect(ENGINES[engine]({ columns, rows, cellSize: [1, 1] }, 100).size).toEqual(size);
});

test.each([
  ['geotiff', 'dem_0.5m-edited.tif'],
  ['png', 'dem_0.5m-edited.png.zip'],
  ['r16', 'dem_0.5m-edited_30x20.r16.zip'],
  ['asc', 'dem_0.5m-edited.asc.zip'],
])('%s is one download, %s, that opens as the same terrain', async (format, expected) => {
  const written = job(format, [30, 20], [3, 4]);
  const { name, bytes } = await pack(written);
  const { field, doubts } = await readHeightmap(bytes, { name });
  expect([name, field.cellSize, doubts]).toEqual([expected, [3, 4], []]);
  assertClose(field.heights, written.grid.heights, 0.006);
});

test('a Mercator map goes to an engine at its size on the ground', async () => {
  const { settings } = await pack({ ...job('unity', [31, 21], [100, 100]), map: { groundScale: [0.5, 0.5] } });
  expect(Object.fromEntries(settings)).toMatchObject({ 'Terrain Size X': '1500', 'Terrain Size Z': '1000' });
});

test('Godot gets a spacing that it can hold for any cell, and is told when that stretches the ground (seed 8)', () => {
  const random = seededRandom(8);
  for (let round = 0; round < 300; round++) {
    const [columns, rows] = [0, 1].map(() => Math.round(2 ** random(1, 13)));
    const cell = 10 ** random(-2, 4);
    const cellSize = [cell * random(0.5, 1), cell];
    const { size, shrink, where, settings } = ENGINES.godot({ columns, rows, cellSize }, 100);
    const spacing = Number(settings(0, 1).at(-1)[1]);
    assertClose(spacing, Math.min(Math.max(Math.round(20 * spacing) / 20, 0.25), 100), 1e-9);
    expect(Math.max(...size)).toBeLessThanOrEqual(8192);
    const stretches = [columns, rows].map(
      (count, axis) => ((size[axis] - 1) * spacing * shrink) / (count - 1) / cellSize[axis],
    );
    expect(/% off/.test(where)).toBe(stretches.some((stretch) => Math.abs(stretch - 1) > 1e-4));
  }
});
