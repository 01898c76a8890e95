import { readHeightmap } from 'depthpick/io';
import { zipSync } from 'fflate';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import {
  asciiGrid,
  colourPng,
  expectHeights,
  expectNote,
  expectRefusal,
  openFixture,
  openText,
  points,
  rawBytes,
  table,
} from './support.js';
import { COLUMNS, deepGrey, grey, height, noise, ROWS, rowsOf, withLake } from './terrain.js';

const grid = (sample) => Buffer.from(asciiGrid(sample));
const csv = (header, row) => table([header.split(','), ...points().map(row)], ',');

test.each([
  ['Flow.asc', deepGrey, 'Height.asc'],
  ['dem_error.asc', deepGrey, 'out.asc'],
  ['a.asc', () => 123456.789, 'b.asc'],
  ['a.asc', (column) => (column > 9 ? 100000 : 200000), 'b.asc'],
  ['a.asc', (column, row) => 100000 + column + row * COLUMNS, 'b.asc'],
  ['a.asc', noise, 'b.asc'],
])('an archive passes over a larger %s (%#), unless it is asked for', async (other, sample, name) => {
  const zip = zipSync({ [other]: grid(sample), [name]: grid(height) });
  const heightmap = await readHeightmap(zip);
  expectHeights(heightmap, height);
  expect(heightmap.layer).toBe(name);
  expect(heightmap.layers).toContain(other);
  expectNote(heightmap, `Opened ${name}`);
  expectHeights(await readHeightmap(zip, { layer: other }), sample, { tolerance: 0.01 });
});

test.each([
  ['band,y,x,spatial_ref,band_data', ([x, y, z]) => [1, y, x, 0, z], 'band_data'],
  ['OID_,pointid,RASTERVALU,POINT_X,POINT_Y', ([x, y, z], i) => [i, i, z, x, y], 'RASTERVALU'],
  ['x,y,z,ground', ([x, y, z]) => [x, y, 0, z], 'ground'],
  ['x,y,nummer,hoogte', ([x, y, z], i) => [x, y, i, z], 'hoogte'],
  ['x,y,kind,depth,elevation', ([x, y, z]) => [x, y, 'sand', z / 9, z], 'elevation'],
])('the table %s', async (header, row, layer) => {
  const heightmap = await openText(csv(header, row), 'a.csv');
  expectHeights(heightmap, height);
  expect(heightmap.layer).toBe(layer);
  expectNote(heightmap, layer);
});

test('every layer that is listed opens, within an archive too, and no other', async () => {
  const zip = zipSync({ 'a.csv': Buffer.from(csv('x,y,z,b', ([x, y, z]) => [x, y, z, -z])), 'b.txt': grid(grey) });
  const { layers } = await readHeightmap(zip);
  expect(layers).toEqual(['a.csv: z', 'a.csv: b', 'b.txt']);
  for (const [i, sample] of [height, (column, row) => -height(column, row), grey].entries()) {
    expectHeights(await readHeightmap(zip, { layer: layers[i] }), sample);
  }
  for (const layer of ['c.asc', 'a.csv: c', 'b.txt: c']) await expectRefusal(zip, 'a.zip', /no layer/, { layer });
  await expectRefusal(grid(height), 'a.asc', /no layer "z"/, { layer: 'z' });
});

test.each([
  ['second-band.tif', 'band 2'],
  ['red-piz.exr', 'R'],
  ['several-zip.exr', 'height'],
])('%s opens %s', async (name, layer) => {
  const heightmap = await openFixture(name);
  expectHeights(heightmap, height);
  expect(heightmap.layer).toBe(layer);
});

test('heights in alpha are found, but a mask there is only holes', async () => {
  for (const colorType of [6, 4]) {
    const heightmap = await readHeightmap(colourPng((c, r) => [9, 9, 9, grey(c, r)], COLUMNS, ROWS, { colorType }));
    expectHeights(heightmap, grey);
    expectNote(heightmap, /alpha/);
  }
  expectHeights(await readHeightmap(colourPng((c) => [9, 9, 9, c > 3 ? 255 : 0])), (c) => (c > 3 ? 9 : NaN));
});

test('a red of 0 in a deep image stays 0', async () => {
  const red = (column, row) => column * row * 40;
  const data = Buffer.from(
    Uint16Array.from(rowsOf((c, r) => [red(c, r), red(c, r) + 99, red(c, r), 65535]).flat(2)).buffer,
  );
  expectHeights(await readHeightmap(PNG.sync.write({ width: COLUMNS, height: ROWS, data }, { bitDepth: 16 })), red);
});

test('depths are negated when they are positive, or when the vertical system points down', async () => {
  const below = (column, row) => -height(column, row);
  for (const heightmap of [
    await openText(
      csv('x,y,depth', (point) => point),
      'a.csv',
    ),
    await openFixture('depths.tif'),
  ]) {
    expectHeights(heightmap, below);
    expectNote(heightmap, /depths/);
  }
  expectHeights(
    await openText(
      csv('x,y,depth', ([x, y, z]) => [x, y, -z]),
      'a.csv',
    ),
    below,
  );
});

test('GSI’s encoding, and the note that points to it', async () => {
  const png = (sample) =>
    colourPng((column, row) => {
      const code = Number.isNaN(sample(column, row)) ? 2 ** 23 : (100 * sample(column, row)) & 0xffffff;
      return [code >> 16, (code >> 8) & 255, code & 255];
    });
  const signed = withLake((column, row) => height(column, row) - 1000, NaN);
  expectHeights(await readHeightmap(png(signed), { encoding: 'gsi' }), signed);
  expect((await readHeightmap(png((c, r) => height(c, r) >> 1))).doubts.join()).toMatch(/gsi/);
});

test.each([-999, -10000, -9999.9, -8888, 9999])('a fill of %d is a hole where it stands apart', async (fill) => {
  const low = (column, row) => height(column, row) / 10;
  expectHeights(await readHeightmap(grid(withLake(low, fill))), withLake(low, NaN));
  const leadingToIt = (column, row) => fill - Math.sign(fill) * (column + row);
  expectHeights(await readHeightmap(grid(leadingToIt)), leadingToIt);
});

test('a raw file that no guess makes ground of asks for its layout', async () => {
  for (const [columns, rows] of [
    [96, 48],
    [128, 32],
  ]) {
    const sample = (column, row) => Math.round(30000 + 20000 * Math.sin(column / 21) * Math.cos(row / 13));
    const bytes = rawBytes(sample, 'uint16', 'little', columns, rows);
    expect((await expectRefusal(bytes, 'a.raw', /doesn't look like ground/)).fixableBy).toBe('raw-layout');
    expectHeights(await readHeightmap(bytes, { name: 'a.raw', columns, rows }), sample, { columns, rows });
  }
  const pixels = Uint8Array.from(rowsOf((c, r) => [grey(c, r), grey(c, r), grey(c, r), 255], ROWS, ROWS).flat(2));
  expectHeights(await readHeightmap(pixels, { name: 'a.raw' }), grey, { columns: ROWS });
});

test('the ground size of cells on Mercator and plate carrée maps is a doubt; heights in metres are not', async () => {
  const north = 4000029;
  const mercator = 2 * Math.cos(2 * Math.atan(Math.exp(north / 6378137)) - Math.PI / 2);
  expect((await openFixture('world-mercator.tif')).doubts.join()).toContain(`${Number(mercator.toPrecision(4))} m`);
  const plate = (2 * Math.cos(north / 3396190)) / Math.cos((20 * Math.PI) / 180);
  expect((await openFixture('mars-plate-carree.tif')).doubts.join()).toContain(`${Number(plate.toPrecision(4))} × 2 m`);
  for (const name of ['int16-strips.tif', 'degrees.tif']) expect((await openFixture(name)).doubts).toEqual([]);
});

test.each([
  ['a.npy', '\x93NUMPY\x01\0'],
  ['a.psd', '8BPS\0\x01\0\0'],
  ['a.pfm', 'Pf\n2 2\n-1.0\n\0\0\0\0'],
  ['a.bil', '\0\x01\x02\x03'],
])('GDAL is not suggested for %s', async (name, head) => {
  await expectRefusal(Buffer.from(head, 'latin1'), name, /^(?!.*gdal)/i);
});
