import { gzipSync } from 'node:zlib';
import { readHeightmap } from 'depthpick/io';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import {
  asciiGrid,
  colourPng,
  expectClose,
  expectHeights,
  expectNote,
  expectRefusal,
  fixture,
  points,
  rawBytes,
  table,
} from './support.js';
import { grey, height } from './terrain.js';

const text = (content) => new TextEncoder().encode(content);
const grid = text(asciiGrid());
const directoryOf = (zip) => zip.indexOf('PK\x01\x02', 0, 'latin1');

test('an SRTM tile in a .zip or a .gz is placed by its own name', async () => {
  const sample = (column, row) => column - (row % 7);
  const tile = rawBytes(sample, 'int16', 'big', 1201);
  const zip = zipSync(
    { '__MACOSX/._N44W072.hgt': text('x'), 'preview.jpg': fixture('grey.jpg'), 'a/N44W072.HGT': tile },
    { level: 1 },
  );
  for (const [bytes, name] of [
    [zip, 'S10E010.zip'],
    [gzipSync(tile, { level: 1 }), 'N44W072.hgt.gz'],
  ]) {
    const heightmap = await readHeightmap(bytes, { name });
    expectHeights(heightmap, sample, { columns: 1201, rows: 1201 });
    expectClose(heightmap.map.origin, [-72, 45]);
  }
});

test.each([0, 6])('a zip at level %i opens its terrain and not the read-me', async (level) => {
  const heightmap = await readHeightmap(
    zipSync({ 'readme.txt': text('1 2 3\n'.repeat(9999)), 'a.asc': grid }, { level }),
  );
  expectHeights(heightmap, height);
  expectNote(heightmap, /Opened a\.asc/);
});

test("a tile or a raw grid with a plain name is described by the archive's", async () => {
  const tile = zipSync({ 'd/tile.hgt': new Uint8Array(2 * 1201 ** 2) }, { level: 0 });
  expectClose((await readHeightmap(tile, { name: 'N44W072.zip' })).map.origin, [-72, 45]);
  expect((await readHeightmap(tile, { name: 'build-s3e5.zip' })).map).toBeNull();
  const raw = zipSync({ 'a.r16': rawBytes(height, 'uint16', 'little', 37, 29) });
  expectHeights(await readHeightmap(raw, { name: 'island_37x29.zip' }), height);
});

const eightBit = fixture('grey-jpeg.tif');
const picture = colourPng((column, row) => [200 + column, 7 * row, 90]);
test.each([
  ['a hillshade', { 'dem.asc': grid, 'hillshade.tif': eightBit }, 'dem.asc'],
  ['an 8-bit image of any name', { 'a.asc': grid, 'b.tif': eightBit }, 'a.asc'],
  [
    'a larger grid of slopes',
    { 'a.tif': fixture('int16-strips.tif'), 'a_slope.tif': fixture('float64-noise-lzw.tif') },
    'a.tif',
  ],
  ['a picture', { 'a.csv': text(table(points(), ',')), 'b.png': picture }, 'a.csv'],
  ['a map', { 'north_slope.asc': grid, 'map.png': picture, 'readme.txt': text('Hello') }, 'north_slope.asc'],
])('a zip opens its heights and not %s', async (_, files, name) => {
  const heightmap = await readHeightmap(zipSync(files));
  expectHeights(heightmap, height);
  expect(heightmap.notes[0]).toContain(`Opened ${name}`);
  expect(heightmap.notes.join()).not.toMatch(/levels/);
});

test('an 8-bit image opens when the zip has nothing better', async () => {
  const files = { 'a.png': fixture('grey.png'), 'a_aspect.asc': grid, 'readme.txt': text('Hello') };
  expectHeights(await readHeightmap(zipSync(files)), grey);
});

test('ZIP64', async () => expectHeights(await readHeightmap(fixture('zip64.zip')), height));

test('a .prj beside a grid gives its unit', async () => {
  const prj = 'PROJCS["Plane",GEOGCS["G",UNIT["Degree",0.0174532925199433]],UNIT["Foot",0.3048]]';
  const heightmap = await readHeightmap(zipSync({ 'a.asc': grid, 'A.PRJ': text(prj) }));
  expect(heightmap.map).toMatchObject({ crs: 'Plane', unit: 'foot' });
  expectHeights(heightmap, (column, row) => height(column, row) * 0.3048);
});

test.each([
  ['a size past the limit', 24, 2 ** 31, /limit of 1 GiB/],
  ['a size smaller than its data', 24, 100, /longer than its header/],
  ['a wrong checksum', 16, 0, /checksum/],
  ['a password', 8, 1, /password/],
])('refuses a zip entry with %s', (_, offset, value, cause) => {
  const zip = Buffer.from(zipSync({ 'a.asc': grid }));
  zip.writeUInt32LE(value, directoryOf(zip) + offset);
  return expectRefusal(zip, 'a.zip', cause);
});

test.each([
  ['nothing', {}, /empty/],
  ['no terrain', { 'a.doc': text('a'), 'b.doc': text('b') }, /no terrain/],
  ['a foreign grid and its preview', { 'a.img': text('a'), 'a.jpg': fixture('grey.jpg') }, /gdal_translate.* a\.img/],
  ['a foreign grid alone', { 'b.dem': Uint8Array.of(1, 2) }, /Unpack it.*gdal_translate -of GTiff b\.dem b\.tif/],
  ['archives three deep', { 'b.zip': zipSync({ 'c.zip': zipSync({ 'a.asc': grid }) }) }, /archives within archives/],
])('refuses a zip of %s', (_, files, cause) => expectRefusal(zipSync(files), 'a.zip', cause));
