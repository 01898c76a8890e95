import { crc32 } from 'node:zlib';
import { mapCoordinates, readHeightmap } from 'depthpick/io';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { colourPng, expectClose, expectHeights, expectNote, expectRefusal, fixture, openFixture } from './support.js';
import { deepGrey, grey, height, signedHeight, terrainRgb, terrarium, withLake } from './terrain.js';

test.each([
  ['grey.png', grey, null],
  ['deep-interlaced.png', deepGrey, null],
  ['deep-alpha.png', withLake(deepGrey), null],
  ['deep-as-rgb.png', deepGrey, 'grey'],
  ['grey-palette.png', grey, 'grey'],
  ['grey-palette-clear.png', withLake(grey), 'grey'],
  ['nibbles-interlaced.png', (column, row) => grey(column, row) >> 4, null],
  ['colours-a.png', height, 'terrain-rgb'],
  ['colours-b.png', withLake(signedHeight), 'terrarium'],
  ['colours-a.webp', height, 'terrain-rgb'],
  ['colours-b.webp', withLake(signedHeight), 'terrarium'],
  ['grey-lossy.webp', grey, 'grey', 3],
  ['grey.jpg', grey, 'grey', 2],
  ['grey-progressive.jpg', grey, 'grey', 2],
])('%s, whole and thinned', async (name, sample, encoding, tolerance = 0) => {
  const heightmap = await openFixture(name);
  expectHeights(heightmap, sample, { tolerance });
  expect(heightmap).toMatchObject({ encoding, unitless: !encoding?.startsWith('terra'), map: null });
  expectNote(heightmap, /no cell size/);
  const thinned = await openFixture(name, { maxSamples: 130 });
  expectHeights(thinned, (column, row) => sample(3 * column, 3 * row), { columns: 13, rows: 10, tolerance });
});

test.each([0, 1, 2, 3, 4])('all 65,536 grey levels survive PNG filter %i', async (filterType) => {
  const level = (column, row) => ((row * 256 + column) * 40503) % 65536;
  const data = Buffer.from(Uint16Array.from({ length: 65536 }, (_, i) => level(i % 256, i >> 8)).buffer);
  const options = { colorType: 0, inputColorType: 0, inputHasAlpha: false, bitDepth: 16, filterType };
  const heightmap = await readHeightmap(PNG.sync.write({ width: 256, height: 256, data }, options));
  expectHeights(heightmap, level, { columns: 256, rows: 256 });
  expect(new Set(heightmap.field.heights).size).toBe(65536);
});

test("a PNG's one transparent level is a hole", async () => {
  const png = fixture('grey.png');
  const chunk = Buffer.from([0, 0, 0, 2, ...Buffer.from('tRNS'), 0, grey(5, 5), 0, 0, 0, 0]);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 10)), 10);
  const heightmap = await readHeightmap(Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]));
  expectHeights(heightmap, (column, row) => (grey(column, row) === grey(5, 5) ? NaN : grey(column, row)));
});

test('a JPEG is turned as its Exif orientation says', async () => {
  const jpeg = fixture('grey.jpg');
  const halfTurn = '4d4d002a00000008 0001 0112 0003 00000001 00030000 00000000';
  const exif = Buffer.from(`ffe10022457869660000${halfTurn}`.replaceAll(' ', ''), 'hex');
  const heightmap = await readHeightmap(Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]));
  expectHeights(heightmap, (column, row) => grey(36 - column, 28 - row), { tolerance: 2 });
});

test('a PNG with a flipped bit is refused', () => {
  const png = Buffer.from(fixture('grey.png'));
  png[png.length - 30] ^= 1;
  return expectRefusal(png, 'a.png', /IDAT checksum/);
});

describe('telling the encoding', () => {
  const terrains = {
    'flat sea': () => 0,
    trench: (column, row) => -7000 - height(column, row),
    summit: (column, row) => 7000 + height(column, row),
    'whole continent': (column, row) => ((column * 7919 + row * 104729) % 9000) - 5000,
  };
  const encoders = { 'terrain-rgb': terrainRgb, terrarium };
  const cases = Object.keys(encoders).flatMap((encoding) => Object.keys(terrains).map((kind) => [encoding, kind]));
  test.each(cases)('%s of a %s, by content', async (encoding, kind) => {
    const heightmap = await readHeightmap(colourPng((column, row) => encoders[encoding](terrains[kind](column, row))));
    expect(heightmap.encoding).toBe(encoding);
    expectHeights(heightmap, terrains[kind]);
  });

  test.each(Object.keys(encoders))('black in %s is a hole', async (encoding) => {
    const pixel = withLake((column, row) => encoders[encoding](height(column, row)), [0, 0, 0]);
    expectHeights(await readHeightmap(colourPng(pixel)), withLake(height));
  });

  test.each([
    ['mid grey, which is also plausible Terrarium', (level) => [level, level, level], (column) => 120 + column],
    ['dark grey, which is also plausible Terrain-RGB', (level) => [level, level, level], (column) => column % 3],
    ['slightly tinted grey', (level) => [level, level + 2, level - 3], grey],
    ['red alone', (level) => [level, 0, 0], grey],
    ['blue alone', (level) => [0, 0, level], grey],
  ])('%s is grey', async (_, colour, level) => {
    const heightmap = await readHeightmap(colourPng((column, row) => colour(level(column, row))));
    expect(heightmap.encoding).toBe('grey');
    expectHeights(heightmap, level);
  });

  test('content overrules a wrong name, and the option overrules both', async () => {
    expect((await openFixture('colours-a.png', { name: 'terrarium.png' })).encoding).toBe('terrain-rgb');
    const forced = await openFixture('colours-a.png', { encoding: 'terrarium' });
    expectHeights(forced, (column, row) => ((height(column, row) + 10000) * 10) / 256 - 32768);
  });

  test('the name decides when the colours allow two readings', async () => {
    const png = colourPng(() => terrarium(129.5));
    expect((await readHeightmap(png, { name: 'a.png' })).encoding).toBe('grey');
    expectHeights(await readHeightmap(png, { name: 'Terrarium/a.png' }), () => 129.5);
  });

  test.each([
    ['a rainbow', (column, row) => [column * 7, row * 8, 255 - column * 7]],
    ['a picture whose red is in the range of Terrarium', (column, row) => [110 + column, 60 + row, 200]],
  ])('%s is refused until an encoding is chosen', async (_, pixel) => {
    const error = await expectRefusal(colourPng(pixel), 'holiday.png', /colour picture/);
    expect(error.fixableBy).toBe('encoding');
    expectNote(await readHeightmap(colourPng(pixel), { encoding: 'grey' }), /brightness/);
  });

  test('warns that lossy compression ruins encoded heights', async () =>
    expectNote(await openFixture('grey.jpg', { encoding: 'terrarium' }), /Lossy/));
});

describe('web map tiles', () => {
  const tile = (size) => colourPng((column, row) => terrainRgb(height(column, row)), size, size);

  test.each(['https://tiles.example/v4/10/512/300.pngraw?key=a.b', 'dem-10-512-300@2x.png', 'z10_x512_y300.png'])(
    '%s gives the cell size and the place',
    async (name) => {
      const { fileCellSize, map } = await readHeightmap(tile(64), { name });
      const latitude = Math.atan(Math.sinh(Math.PI * (1 - (2 * 300.5) / 1024)));
      const width = 40075016.686 / 1024;
      expectClose(fileCellSize, Array(2).fill((width / 64) * Math.cos(latitude)), 1e-3);
      expectClose(mapCoordinates(map, -0.5, -0.5), [0, 212 * width], 0.01);
    },
  );

  test('a border of neighbouring pixels lies outside the tile', async () => {
    const { map } = await readHeightmap(tile(66), { name: '1/1/1.png' });
    expectClose(mapCoordinates(map, 0.5, 0.5), [0, 0], 1e-6);
  });

  test.each(['scan-2024-10-12.png', '12-05-2024.png', '3-9-1.png'])('%s is not a tile address', async (name) =>
    expect((await readHeightmap(tile(64), { name })).map).toBeNull(),
  );
});

describe('headers past the limit', () => {
  test('PNG', () => {
    const png = Buffer.from(fixture('grey.png'));
    png.writeUInt32BE(100000, 16);
    png.writeUInt32BE(100000, 20);
    return expectRefusal(png, 'a.png', /100000 × 100000.*limit/);
  });
  test('JPEG', () => {
    const jpeg = Buffer.from(fixture('grey.jpg'));
    jpeg.writeUInt32BE(60000 * 65537, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
    return expectRefusal(jpeg, 'a.jpg', /60000 × 60000.*limit/);
  });
  test('WebP', () => {
    const webp = Buffer.from(fixture('colours-a.webp'));
    webp.writeUInt32LE(2 ** 28 - 1, 21);
    return expectRefusal(webp, 'a.webp', /16384 × 16384.*limit/);
  });
});
