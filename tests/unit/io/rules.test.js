import { readHeightmap } from 'depthpick/io';
import { describe, expect, test } from 'vitest';
import {
  asciiGrid,
  expectClose,
  expectHeights,
  expectNote,
  expectRefusal,
  fixture,
  openFixture,
  openText,
  points,
  table,
} from './support.js';
import { height, rowsOf, withLake } from './terrain.js';

const heights = rowsOf(height).flat();
const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];

describe('no-data', () => {
  test.each([-9999, -32768, -3.4e38, 3.4028235e38, -99999, 32767])('undeclared %d is a hole', async (sentinel) => {
    const heightmap = await openText(asciiGrid(withLake(height, sentinel)));
    expectHeights(heightmap, withLake(height));
    expectNote(heightmap, /20 samples.*no-data/);
  });

  test('the declared value is compared as float32', async () => {
    const text = asciiGrid(withLake(height, '-999.900024414'), { extra: ['NODATA_value -999.9'] });
    expectHeights(await openText(text), withLake(height));
  });

  const trench = (column, row) => height(column, row) - height(18, 14) - 9999;
  test.each([
    ['-9200 beside land', withLake(height, -9200)],
    ['-9999 on the slope of a trench', trench],
    ['-9999 as the flat floor of a trench', (column, row) => Math.max(trench(column, row), -9999)],
  ])('%s is terrain', async (_, sample) => expectHeights(await openText(asciiGrid(sample)), sample));

  test('-9999 on land is a hole even when a trench elsewhere is as deep', async () => {
    const coast = (column, row) => -row * 370 - column - 0.5;
    expectHeights(await openText(asciiGrid(withLake(coast, -9999))), withLake(coast));
  });

  test.each([
    ['declared', asciiGrid(() => 0, { extra: ['NODATA_value 0'] })],
    ['undeclared', asciiGrid(() => -9999)],
    ['NaN', asciiGrid(() => 'nan')],
  ])('a grid of only %s no-data is refused', (_, text) => expectRefusal(text, 'sea.asc', /every sample is no-data/));
});

describe('degrees or metres, with no coordinate system', () => {
  const gentle = (column, row) => height(column, row) / 1e4;
  const quarry = (column, row) => height(column, row) / 30;
  const continent = (column, row) => height(column, row) * 8 - 9000;
  test.each([
    ['three arc-seconds in Colorado', 'degree', height, { x: -105.5, y: 40, cell: 1 / 1200 }],
    ['a flat coast', 'degree', () => 0, { x: 4, y: 52, cell: 1 / 3600 }],
    ['quarter degrees from 0 to 360', 'degree', height, { x: 280, y: -30, cell: 0.25 }],
    ['a tile at 0° N, 0° E', 'degree', height, { x: 0, y: 0, cell: 1 / 1200 }],
    ['the globe', 'degree', height, { x: -180, y: -90, cell: 10, columns: 36, rows: 18 }],
    ['a model in metres at zero', 'metre', height, { x: 0, y: 0, cell: 1 }],
    ['half-metre cells at zero', 'metre', quarry, { x: 0, y: 0, cell: 0.5 }],
    ['a quarry deeper than it is wide', 'metre', quarry, { x: 10, y: 20, cell: 0.5 }],
    ['a few steep cells', 'metre', height, { x: 10, y: 20, cell: 2, columns: 3, rows: 3 }],
    ['a unit square in 120 parts', 'metre', gentle, { x: 0, y: 0, cell: 1 / 120 }],
    ['whole degrees over Asia', 'degree', continent, { x: 60, y: 5, cell: 1 }],
    ['two degrees over a plateau', 'degree', height, { x: -120, y: 10, cell: 2 }],
    ['quarter degrees from 0° N, 0° E', 'degree', height, { x: 0, y: 0, cell: 0.25 }],
    ['whole degrees from 0° N, 0° E', 'degree', continent, { x: 0, y: 0, cell: 1 }],
    ['a polder at 30 arc-seconds', 'degree', gentle, { x: 4, y: 52, cell: 0.008333 }],
    ['a polder at 5 arc-minutes', 'degree', gentle, { x: 4, y: 52, cell: 1 / 12 }],
    ['a sand table', 'metre', gentle, { x: 0, y: 0, cell: 0.01 }],
    ['a site survey', 'metre', gentle, { x: 20, y: 30, cell: 0.1 }],
    ['a drone survey in UTM', 'metre', height, { cell: 0.001 }],
  ])('%s is in %ss', async (_, unit, sample, place) => {
    expect((await openText(asciiGrid(sample, place))).map.unit).toBe(unit);
  });
});

describe('a unit in a CSV header', () => {
  const open = (header, cell, sample = height) =>
    openText(
      `${header}\n${table(rowsOf((column, row) => [10 + column * cell, 50 - row * cell, sample(column, row)]).flat(), ',')}`,
    );

  test.each([
    ['x (m),y (m),z (m)', 0.5, 0.5],
    ['x_km,y_km,z_m', 0.1, 100],
    ['x_km,y_km,z', 0.1, 100],
    ['x_m,y_m,z', 0.001, 0.001],
    ['x,y (m),z', 0.5, 0.5],
    ['x along (m),y across (m),z', 0.5, 0.5],
    ['x,y,z\nkm,km,m', 0.1, 100],
    ['x,y,z\nm,m,-', 0.5, 0.5],
  ])('%j stands, however steep the ground', async (header, cell, metres) => {
    const heightmap = await open(header, cell);
    expectClose(heightmap.fileCellSize, [metres, metres]);
    expectHeights(heightmap, height);
  });

  test('degrees stand, however flat the ground', async () =>
    expect((await open('x (deg),y (deg),z', 0.5, () => 1)).map.unit).toBe('degree'));

  test('heights that can be kilometres follow a grid in kilometres', async () =>
    expectHeights(await open('x_km,y_km,z', 0.1, (column, row) => height(column, row) / 1000), height, {
      tolerance: 1e-3,
    }));
});

describe('options', () => {
  test('heightRange maps the lowest and highest valid samples', async () => {
    const heightmap = await openText(asciiGrid(withLake(height, -9999)), 'a.asc', { heightRange: [-50, 150] });
    const mapped = (column, row) => -50 + (200 * (height(column, row) - lowest)) / (highest - lowest);
    expectHeights(heightmap, withLake(mapped), { tolerance: 1e-4 });
  });

  test('heightRange puts flat terrain at its lower end', async () =>
    expectHeights(
      await openText(
        asciiGrid(() => 7),
        'a.asc',
        { heightRange: [10, 20] },
      ),
      () => 10,
    ));

  test.each([[undefined], [[0, 500]]])(
    'an image gets a relief of a sixth to an eighth of its width (range %j)',
    async (heightRange) => {
      const { field, unitless } = await openFixture('deep-interlaced.png', { heightRange });
      const relief = Math.max(...field.heights) - Math.min(...field.heights);
      expectClose((36 * field.cellSize[0]) / relief, 7, 1);
      expect(unitless).toBe(!heightRange);
    },
  );

  test("cellSize is of the file's own cells, and leaves the map alone", async () => {
    const plain = await openFixture('degrees.tif', { maxSamples: 300 });
    const sized = await openFixture('degrees.tif', { maxSamples: 300, cellSize: [2, 5] });
    expect([sized.fileCellSize, [...sized.field.cellSize]]).toEqual([
      [2, 5],
      [4, 10],
    ]);
    expect(sized.map).toEqual(plain.map);
    expect((await openFixture('grey.png', { cellSize: 3 })).fileCellSize).toEqual([3, 3]);
  });

  test.each([
    ['ASCII grid', asciiGrid()],
    ['XYZ', table(points())],
  ])('maxSamples thins an %s only above the limit', async (_, text) => {
    expectHeights(await openText(text, 'a', { maxSamples: 37 * 29 }), height);
    const thinned = await openText(text, 'a', { maxSamples: 37 * 29 - 1 });
    expectHeights(thinned, (column, row) => height(2 * column, 2 * row), { columns: 19, rows: 15 });
    expectNote(thinned, /37 × 29.*reduced resolution of 19 × 15/);
  });

  test('a thin strip keeps two rows however far it is reduced', async () => {
    const heightmap = await openText(asciiGrid(height, { rows: 2 }), 'a', { maxSamples: 10 });
    expectHeights(heightmap, (column, row) => height(8 * column, row), { columns: 5, rows: 2 });
    expect([...heightmap.field.cellSize]).toEqual([240, 30]);
  });

  test.each([
    ['cellSize', 0],
    ['cellSize', [1, NaN]],
    ['heightRange', [5, 1]],
    ['encoding', 'rgb'],
    ['columns', 2.5],
    ['sampleType', 'u16'],
    ['byteOrder', 'LE'],
    ['maxSamples', 3],
  ])('refuses %s = %j', (key, value) =>
    expectRefusal(asciiGrid(), 'a.asc', new RegExp(`${key} must be`), { [key]: value }),
  );
});

test.each(['float32-predictor.tif', 'two-bands.tif', 'deep-as-rgb.png', 'grey.jpg', 'colours-a.webp'])(
  '%s: read by content from a view, with rising progress, into a buffer of its own',
  async (name) => {
    const padded = Uint8Array.from([9, ...fixture(name), 9]);
    const before = padded.slice();
    const seen = [];
    const { field } = await readHeightmap(padded.subarray(1, -1), {
      name: 'misnamed.asc',
      onProgress: (fraction) => seen.push(fraction),
    });
    expect(field.heights).toEqual((await openFixture(name)).field.heights);
    expect(field.heights.buffer.byteLength).toBe(37 * 29 * 4);
    expect(padded).toEqual(before);
    expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
    expect([seen[0], seen.at(-1), seen.length > 3]).toEqual([0, 1, true]);
  },
);

const usgsDem = `${'QUAD NAME'.padEnd(144)}     1     1     1    12${'   0.000000000000000D+00'.repeat(15)}`.padEnd(
  2048,
);
test.each([
  ['a.tif', '', /empty/],
  ['a.tif', '<!DOCTYPE html><title>404</title>', /web page/],
  ['a.r16', 'version https://git-lfs.example/spec/v1\n', /Git LFS/],
  ['a.pdf', '%PDF-1.7\n\0', /PDF/],
  ['a.png', '\0\x01\x02\x03', /doesn't start like a \.png/],
  ['quad.DEM', usgsDem, /USGS DEM.*gdal_translate -of GTiff quad\.DEM quad\.tif$/],
  ['misnamed.tif', 'EHFA_HEADER_TAG\0', /ERDAS.*gdal_translate/],
  ["my hill's.img", '\0\x01\x02\x03', /gdal_translate -of GTiff 'my hill'\\''s\.img'/],
  ['a.unknown', '\0\x01\x02\x03', /not recognised(?!.*gdal)/],
])('explains why %s is refused (%#)', (name, content, cause) => expectRefusal(content, name, cause));
