import { gunzipSync, gzipSync } from 'node:zlib';
import { HeightmapError, readHeightmap } from 'depthpick/io';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { createTar } from 'nanotar';
import { expect, test } from 'vitest';
import { asciiGrid, expectClose, expectHeights, expectNote, expectRefusal, fixture, openFixture } from './support.js';
import { height, ROWS } from './terrain.js';

const delivered = unzipSync(fixture('side-files.zip'));
const listed = (files) => Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
const sidesOf = (name) =>
  listed(delivered).filter((file) => file.name !== name && file.name.split('.')[0] === name.split('.')[0]);

function expectPlaced(heightmap) {
  expectHeights(heightmap, height);
  expectClose([...heightmap.field.cellSize, ...heightmap.map.origin], [2, 2, 500001, 4000000 + 2 * ROWS - 1]);
  expect(heightmap.map).toMatchObject({ crs: expect.stringMatching(/UTM.zone.12N/i), unit: 'metre' });
}

const GRIDS = ['bil.bil', 'flt.flt', 'envi-bsq.dat', 'envi-bil.dat', 'envi-bip.dat', 'world.tif'];

test.each(GRIDS)('%s, as GDAL writes it, opens with its side files: loose, in any order, or zipped', async (name) => {
  const [side, ...rest] = sidesOf(name);
  const own = { name, bytes: delivered[name] };
  expectPlaced(await readHeightmap(own.bytes, { name, sideFiles: [side, ...rest] }));
  expectPlaced(await readHeightmap(side.bytes, { name: side.name, sideFiles: [...rest, own] }));
  expectPlaced(await openFixture('side-files.zip', { layer: name }));
});

test.each(GRIDS)('%s with a damaged side file gives a field or our own error (seed 13)', (name) => {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...Buffer.from('\n ,-09e{='))), {
    minLength: 1,
    maxLength: 6,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const sideFiles = sidesOf(name).map((file) => ({ ...file, bytes: file.bytes.slice() }));
    for (const { bytes } of sideFiles) for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const result = await readHeightmap(delivered[name], { name, sideFiles }).catch((error) => error);
    if (result instanceof Error) expect([result instanceof HeightmapError, result.cause]).toEqual([true, undefined]);
    else expect([...result.field.cellSize, ...(result.map?.origin ?? [])].every(Number.isFinite)).toBe(true);
  });
  return fc.assert(property, { seed: 13, numRuns: 150 });
});

test('a .bil that is cut, or alone, says so', async () => {
  await expectRefusal(delivered['bil.bil'].subarray(9), 'bil.bil', /truncated/, { sideFiles: sidesOf('bil.bil') });
  await expectRefusal(delivered['bil.bil'], 'bil.bil', /\.hdr/);
});

test('.tar.gz and .tar, within the limit on nesting', async () => {
  expectPlaced(await openFixture('grid.tar.gz'));
  const tar = gunzipSync(fixture('grid.tar.gz'));
  expectPlaced(await readHeightmap(tar));
  await expectRefusal(tar.subarray(0, 1024), 'a.tar', /truncated/);
  const wrap = (data) => gzipSync(createTar([{ name: 'a.tgz', data }]));
  expectPlaced(await readHeightmap(wrap(fixture('grid.tar.gz'))));
  await expectRefusal(wrap(wrap(fixture('grid.tar.gz'))), 'a.tgz', /archives within archives/);
});

/** A part of `height`, in its place. */
const tile = (left, top, columns, rows, { cell = 30, shift = 0, sample = height } = {}) =>
  Buffer.from(
    asciiGrid((column, row) => sample(column + left, row + top), {
      columns,
      rows,
      cell,
      x: 500000 + 30 * left + shift,
      y: 4000000 - 30 * (top + rows),
    }),
  );
// The second shares a column with the first, as SRTM's do.
const THREE = { 'a.asc': tile(0, 0, 20, 15), 'b.asc': tile(19, 0, 18, 15), 'c.asc': tile(20, 15, 17, 14) };
const withGap = (column, row) => (column < 20 && row >= 15 ? NaN : height(column, row));

test('tiles open as one terrain, zipped or loose, thinned or not, and one can be had alone', async () => {
  const [first, ...sideFiles] = listed(THREE);
  const zip = zipSync(THREE);
  for (const heightmap of [
    await readHeightmap(zip),
    await readHeightmap(first.bytes, { name: first.name, sideFiles }),
  ]) {
    expectHeights(heightmap, withGap);
    expectClose(heightmap.map.origin, [500015, 3999985]);
    expectNote(heightmap, /Joined 3 tiles/);
    expectHeights(await readHeightmap(zip, { layer: heightmap.layer }), withGap);
  }
  expectHeights(await readHeightmap(zip, { maxSamples: 300 }), (column, row) => withGap(2 * column, 2 * row), {
    columns: 19,
    rows: 15,
  });
  expectHeights(await readHeightmap(zip, { layer: 'a.asc' }), height, { columns: 20, rows: 15 });
});

test.each([
  ['another cell size', tile(0, 15, 30, 30, { cell: 10 })],
  ['half a cell off', tile(0, 15, 20, 14, { shift: 15 })],
  ['far away', tile(0, 15, 20, 14, { shift: 3e5 })],
  ['cut short', tile(0, 15, 9, 9).subarray(0, 200)],
])('a tile that is %s is left out and named', async (_, odd) => {
  const heightmap = await readHeightmap(zipSync({ ...THREE, 'odd.asc': odd }));
  expectHeights(heightmap, withGap);
  expect(heightmap.doubts.join()).toContain('odd.asc');
});

test('tiles of a surface model are not mixed with those of the ground', async () => {
  const files = {
    '1_dtm.asc': tile(0, 0, 20, ROWS),
    '2_dtm.asc': tile(20, 0, 17, ROWS),
    '2_dsm.asc': tile(37, 0, 9, 9),
  };
  expectHeights(await readHeightmap(zipSync(files)), height);
});

const higher = (column, row) => height(column, row) + 10000.5;
test.each([
  ['dem/', 'slope/', false],
  ['site_dtm_', 'canopy_height_', false],
  ['dgm1_', 'dom1_', true],
  ['bare_', 'first_return_', true],
])('tiles named %s are not mixed with %s', async (own, other, isDoubt) => {
  const set = (prefix, sample) => ({
    [`${prefix}1.asc`]: tile(0, 0, 20, ROWS, { sample }),
    [`${prefix}2.asc`]: tile(20, 0, 17, ROWS, { sample }),
  });
  const zip = zipSync({ ...set(own, height), ...set(other, higher) });
  const heightmap = await readHeightmap(zip);
  expectHeights(heightmap, isDoubt ? higher : height);
  expect(heightmap.doubts.join().includes(`left out ${own}`)).toBe(isDoubt);
  expectHeights(await readHeightmap(zip, { layer: `all tiles with ${own}2.asc` }), height);
});

test('tiles named west and east join, and an undeclared collar covers no ground', async () => {
  const collared = (isCollar) => ({ sample: (column, row) => (isCollar(column) ? -9999 : height(column, row)) });
  const west = tile(
    0,
    0,
    22,
    ROWS,
    collared((column) => column > 19),
  );
  const east = tile(
    17,
    0,
    20,
    ROWS,
    collared((column) => column < 19),
  );
  expectHeights(await readHeightmap(zipSync({ 'west.asc': west, 'east.asc': east })), height);
});
