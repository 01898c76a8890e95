import { mapCoordinates } from 'depthpick/io';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { expectClose, expectHeights, expectNote, expectRefusal, openText, points, table } from './support.js';
import { COLUMNS, height, rowsOf } from './terrain.js';

const all = points();
const withAttributes = (rows) => rows.map((point, i) => [...point, 120, 130 + (i % 9), 90, 0.1, 0.2, 0.97]);
const numbered = (rows, label = (i) => i + 1) => rows.map((row, i) => [label(i), ...row]);

describe('points among other columns', () => {
  test.each([
    ['colours and normals', table(withAttributes(all))],
    ['an id, colours and normals', table(numbered(withAttributes(all)))],
    ["R's row names", table([['"x"', '"y"', '"z"'], ...numbered(all, (i) => `"${i + 1}"`)])],
    ["R's row names, y first", table([['y', 'x', 'z'], ...numbered(all.map(([x, y, z]) => [y, x, z]))])],
    ["R's default names", table([['V1', 'V2', 'V3'], ...numbered(all)])],
    ['an id', table(numbered(all), ',')],
    ['an id, column after column', table(numbered(all.toSorted((a, b) => a[0] - b[0])), ',')],
    [
      'a name',
      table(
        numbered(all, (i) => `P${i}`),
        ',',
      ),
    ],
    ['a last column that the header leaves out', table([['x', 'y', 'z'], ...all.map((point) => [...point, 7])])],
  ])('%s', async (_, text) => {
    const heightmap = await openText(text, 'a.txt');
    expectHeights(heightmap, height);
    expectClose(mapCoordinates(heightmap.map, 0, 0), [500015, 4000855]);
  });

  test('scattered points with attributes are not a matrix', () => {
    const scattered = all.map(([x, y, z], i) => [x + ((i * i) % 29), y + ((i * 7) % 23), z]);
    return expectRefusal(table(withAttributes(scattered)), 'a.txt', /gdal_grid/);
  });
});

describe('a matrix of heights', () => {
  const names = (name, count = COLUMNS) => Array.from({ length: count }, (_, column) => name(column));
  const [lettered, counted] = [names((i) => `V${i}`), names((i) => i)];
  const rows = rowsOf(height);

  test.each([
    ['a header', [lettered, ...rows]],
    ['a header and a line of dashes', [lettered, names(() => '-'), ...rows]],
    ['a title', [['Heights', 'in', 'metres'], ...rows]],
    ['a header and row names', [['""', ...lettered], ...numbered(rows)]],
    ['a header that leaves the row names out', [lettered, ...numbered(rows)]],
    ['column numbers', [counted, ...rows]],
    ['column and row numbers', [['', ...counted], ...numbered(rows, (i) => i)]],
  ])('under %s', async (_, lines) => expectHeights(await openText(table(lines, ',')), height));

  test('under eastings and beside northings, which are doubted', async () => {
    const opened = await openText(
      table([['', ...names((i) => 500 + 2.5 * i)], ...numbered(rows, (i) => 900 - 5 * i)], ','),
    );
    expectHeights(opened, height);
    expect(opened.doubts.join()).toContain('coordinates, in steps of 2.5 and 5');
  });

  test.each([5, 80])('%i named columns', async (columns) => {
    const lines = [names((i) => `V${i}`, columns), ...numbered(rowsOf(height, columns))];
    expectHeights(await openText(table(lines, ',')), height, { columns });
  });

  test.each([
    ['a ramp from zero', (column, row) => column + row],
    ['a plain whose first columns repeat like coordinates', (column, row) => (row >> column) & 1],
  ])('%s is all heights', async (_, sample) =>
    expectHeights(await openText(table(rowsOf(sample, 9, 60))), sample, { columns: 9, rows: 60 }),
  );
});

describe('a table of under eight columns', () => {
  const hill = (column, row) => Math.round(9400 + 600 * Math.sin(column / 4) + 400 * Math.cos(row / 5)) / 10;

  test.each([4, 5, 6, 7])('%i columns of smooth ground are heights, with a doubt', async (columns) => {
    for (const rows of [5, 12, 300]) {
      const opened = await openText(table(rowsOf(hill, columns, rows), ','));
      expectHeights(opened, hill, { columns, rows });
      expect(opened.doubts.join()).toContain('all were read as heights');
    }
  });

  test.each([
    ['letters', [[...'ABCDE'], ...rowsOf(hill, 5, 20)]],
    ['pandas’s numbers', [['', 0, 1, 2, 3, 4], ...numbered(rowsOf(hill, 5, 20), (i) => i)]],
  ])('so are five under %s', async (_, lines) =>
    expectHeights(await openText(table(lines, ',')), hill, { columns: 5, rows: 20 }),
  );

  test.each([
    [
      'with ids, along a walk',
      (_, i) => [i + 1, 30 + 0.93 * i + Math.sin(i / 9), 60 + i + 9 * Math.cos(i / 7), 90 + i],
    ],
    ['on a map', (random) => [500_000 + random(0, 900), 4e6 + random(0, 900), random(100, 200), 7, 7, 7, 7]],
    ['in a site’s own coordinates', (random) => Array.from({ length: 4 }, () => random(0, 100))],
    ['in rising columns', (random) => [1, 2, 3, 4].map((column) => 100 * column + random(0, 20))],
    ['along a track', (_, i) => [4e6 + 3.1 * i, 500_000 + i * i, 900 + i, 50, 40, 30, 20]],
  ])('scattered points %s are still refused (seed 4)', async (_, pointOf) => {
    const random = seededRandom(4);
    for (const count of [12, 300]) {
      const lines = Array.from({ length: count }, (_, i) => pointOf(random, i).map((value) => value.toFixed(2)));
      await expectRefusal(table(lines, ','), 'a.csv', /gdal_grid/);
    }
  });
});

test('a height range on a blank file says why nothing is stretched', async () => {
  const opened = await openText(table(rowsOf(() => 5)), 'blank.csv', { heightRange: [20, 500] });
  expectHeights(opened, () => 20);
  expect(opened.doubts.join()).toMatch(/All samples are equal.*20 m/);
});

describe('longitudes that wrap', () => {
  const signed = (x) => ((x + 180) % 360) - 180;
  test.each([
    ['at 180°', 178.5, 0.1, (x, y) => [signed(x), y]],
    ['at 180°, in whole degrees', 160, 1, (x, y) => [signed(x), y]],
    ['at 180°, latitude first', 178.5, 0.1, (x, y) => [y, signed(x)]],
    ['at 360°', -2, 0.25, (x, y) => [(x + 360) % 360, y]],
  ])('%s', async (_, west, step, write) => {
    const lines = rowsOf((column, row) => [
      ...write(west + column * step, -17 - row * step).map((value) => value.toFixed(2)),
      height(column, row),
    ]);
    const heightmap = await openText(table(lines.flat()));
    expectHeights(heightmap, height);
    expect(heightmap.map.unit).toBe('degree');
    expectClose(heightmap.map.origin, [west, -17]);
    expectNote(heightmap, /longitudes/i);
  });
});

test('a ZMap grid gets the line that converts it', () => {
  const header = '!\n! A comment\n!\n@GRID FILE, GRID, 4\n 20, 1E+30, , 7, 1\n 4, 4, 0, 30, 0, 30\n0.0, 0.0, 0.0\n@\n';
  return expectRefusal(header + table(rowsOf(height, 4, 4)), 'a.dat', /ZMap.*gdal_translate -of GTiff a\.dat/);
});
