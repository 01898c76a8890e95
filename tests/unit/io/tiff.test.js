import { mapCoordinates, readHeightmap } from 'depthpick/io';
import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import {
  expectClose,
  expectHeights,
  expectNote,
  expectRefusal,
  fixture,
  openFixture,
  withTiffTags,
} from './support.js';
import { COLUMNS, deepGrey, grey, height, noise, ROWS, signedHeight, withLake } from './terrain.js';

const SURVEY_FOOT = 1200 / 3937;

describe('samples', () => {
  test.each([
    ['int16-strips.tif', height],
    ['uint16-packbits.tif', height],
    ['uint12.tif', height],
    ['int16-big-endian-lzw.tif', height],
    ['int32-bigtiff-tiles.tif', height],
    ['int64.tif', height],
    ['float16.tif', height],
    ['two-bands.tif', height],
    ['two-planes.tif', height],
    ['cog.tif', height],
    ['colours-a.tif', height],
    ['colours-a-webp.tif', height],
    ['scaled.tif', (column, row) => height(column, row) / 4 - 100],
    ['scaled-by-z.tif', (column, row) => height(column, row) / 4 - 100],
    ['float32-predictor.tif', signedHeight],
    ['float64-predictor.tif', signedHeight],
    ['float32-big-endian.tif', signedHeight],
    ['float64-noise-lzw.tif', noise, 1e-4],
    ['float32-zstd.tif', signedHeight],
    ['lake-declared.tif', withLake(signedHeight)],
    ['lake-undeclared.tif', withLake(signedHeight)],
    ['lake-lerc.tif', withLake(signedHeight)],
    ['lake-lerc-zstd.tif', withLake(signedHeight)],
    ['lake-mask.tif', withLake(height)],
    ['sparse.tif', (column, row) => (column < 16 && row < 16 ? NaN : height(column, row))],
    ['grey-jpeg.tif', grey, 3],
  ])('%s, whole and thinned', async (name, sample, tolerance = 0) => {
    const heightmap = await openFixture(name);
    expectHeights(heightmap, sample, { tolerance });
    expect(heightmap).toMatchObject({ format: 'GeoTIFF', fileCellSize: [30, 30], unitless: false, raw: null });
    if (name === 'cog.tif') return;
    const thinned = await openFixture(name, { maxSamples: 130 });
    expectHeights(thinned, (column, row) => sample(3 * column, 3 * row), { columns: 13, rows: 10, tolerance });
  });

  test.each([
    ['plain16.tif', deepGrey],
    ['plain-palette.tif', grey],
    ['plain-turned.tif', grey],
    ['plain-alpha.tif', withLake(grey)],
  ])('%s has levels and no map', async (name, sample) => {
    const heightmap = await openFixture(name);
    expectHeights(heightmap, sample);
    expect(heightmap).toMatchObject({ format: 'TIFF', unitless: true, map: null });
  });

  test('notes the band it chose', async () => expectNote(await openFixture('two-bands.tif'), /2 bands/));
});

describe('placement', () => {
  test.each(['int16-strips.tif', 'point.tif'])('%s puts samples at the centres of its cells', async (name) => {
    const { map } = await openFixture(name);
    expect(structuredClone(map)).toMatchObject({ crs: 'EPSG:32612', unit: 'metre' });
    expectClose(mapCoordinates(map, 0, 0), [500015, 4000855]);
    expectClose(mapCoordinates(map, 36, 27.5), [501095, 4000030]);
  });

  test.each([
    ['south-up.tif', (column, row) => height(column, ROWS - 1 - row)],
    ['east-first.tif', (column, row) => height(COLUMNS - 1 - column, row)],
  ])('%s is turned north up and west first', async (name, sample) => {
    const heightmap = await openFixture(name);
    expectHeights(heightmap, sample);
    expectClose(mapCoordinates(heightmap.map, 1, 2), [500045, 4000795]);
  });

  test('a flipped grid keeps its map coordinates when thinned', async () => {
    const heightmap = await openFixture('south-up.tif', { maxSamples: 130 });
    expectHeights(heightmap, (column, row) => height(3 * column, 27 - 3 * row), { columns: 13, rows: 10 });
    expectClose(mapCoordinates(heightmap.map, 1, 0), [500105, 4000825]);
  });

  test('rows that run east become columns', async () => {
    const heightmap = await openFixture('transposed.tif');
    expectHeights(heightmap, (column, row) => height(row, column), { columns: ROWS, rows: COLUMNS });
    expect(heightmap.fileCellSize).toEqual([20, 30]);
    expectClose(mapCoordinates(heightmap.map, 1, 2), [500030, 4000795]);
  });

  test('a rotated grid keeps true distances and coordinates', async () => {
    const heightmap = await openFixture('rotated.tif');
    expectClose(heightmap.fileCellSize, [25, 25]);
    expectClose(mapCoordinates(heightmap.map, 1.5, 0.5), [500000 + 48 + 7, 4000870 + 14 - 24]);
    expectNote(heightmap, /16\.3°/);
  });
});

describe('units', () => {
  // At 60° on WGS 84 a degree is 55,800 m of longitude and 111,412 m of latitude.
  test.each([
    ['degrees.tif', 'degree', [558, 1114.12], 1, /60\.00° N/],
    ['moon.tif', 'degree', [303.23, 303.23], 1, /middle latitude/],
    ['false-metres.tif', 'degree', [558, 1114.12], 1, /EPSG:32612.*taken as degrees/],
    ['false-degrees.tif', 'metre', [30, 30], 1, /EPSG:4326.*taken as metres/],
    ['mercator.tif', 'metre', [30, 30], 1, /On the ground they are about 24\.9/],
    ['feet.tif', 'us-survey-foot', [9.144, 9.144], SURVEY_FOOT, /like the grid/],
    ['feet-by-code.tif', 'foot', [9.144, 9.144], 0.3048, /Cells in feet/],
    ['feet-with-metre-heights.tif', 'us-survey-foot', [9.144, 9.144], 1, /Cells in US survey feet/],
    ['metres-with-feet-heights.tif', 'metre', [30, 30], SURVEY_FOOT, /Heights in US survey feet/],
    ['unit-feet.tif', 'metre', [30, 30], 0.3048, /Heights in feet/],
  ])('%s', async (name, unit, cellSize, metresPerUnit, note) => {
    const heightmap = await openFixture(name);
    expect(heightmap.map.unit).toBe(unit);
    expect(heightmap.map.crs === null).toBe(/^(false|moon)/.test(name));
    expectClose([...heightmap.field.cellSize], cellSize, 0.01);
    expectHeights(heightmap, (column, row) => height(column, row) * metresPerUnit, { tolerance: 1e-4 });
    expectNote(heightmap, note);
  });
});

test('a grid over maxSamples comes from the largest overview that fits', async () => {
  const overview = await (await fromArrayBuffer(Uint8Array.from(fixture('cog.tif')).buffer)).getImage(1);
  const [columns, rows] = [overview.getWidth(), overview.getHeight()];
  const [samples] = await overview.readRasters();
  const heightmap = await openFixture('cog.tif', { maxSamples: 1000 });
  expectHeights(heightmap, (column, row) => samples[row * columns + column], { columns, rows });
  expectNote(heightmap, /reduced resolution.*overviews/);
  expect(heightmap.fileCellSize).toEqual([30, 30]);
  expectClose([...heightmap.field.cellSize], [1110 / columns, 870 / rows]);
  expectClose(mapCoordinates(heightmap.map, -0.5, -0.5), [500000, 4000870]);
  expectClose(mapCoordinates(heightmap.map, columns - 0.5, rows - 0.5), [501110, 4000000]);
});

test('a chain of directories that loops still opens', async () => {
  const tiff = Buffer.from(fixture('int16-strips.tif'));
  const first = tiff.readUInt32LE(4);
  tiff.writeUInt32LE(first, first + 2 + 12 * tiff.readUInt16LE(first));
  expectHeights(await readHeightmap(tiff), height);
});

describe('refusals', () => {
  test('a header past the limit', () =>
    expectRefusal(
      withTiffTags(fixture('int16-strips.tif'), { 256: 40000, 257: 40000 }),
      'a.tif',
      /40000 × 40000.*limit/,
    ));
  test('a header that promises more than the blocks hold', () =>
    expectRefusal(withTiffTags(fixture('int16-strips.tif'), { 257: 30000 }), 'a.tif', /too few blocks/));
  test('an unknown compression', () =>
    expectRefusal(fixture('lzma.tif'), 'a.tif', /gdal_translate -of GTiff a\.tif a-converted\.tif/));
  test('a block that fails its checksum', () => {
    const tiff = Buffer.from(fixture('point.tif'));
    tiff[tiff.length - 1] ^= 1;
    return expectRefusal(tiff, 'a.tif', /checksum/);
  });
});
