import { mapCoordinates } from 'depthpick/io';
import { describe, expect, test } from 'vitest';
import {
  asciiGrid,
  expectClose,
  expectHeights,
  expectNote,
  expectRefusal,
  openText,
  points,
  table,
} from './support.js';
import { height, isLake, rowsOf, signedHeight, withLake } from './terrain.js';

function expectStandardGrid(heightmap, sample = signedHeight) {
  expectHeights(heightmap, sample);
  expectClose([...heightmap.field.cellSize], [30, 30], 1e-3);
  expectClose(mapCoordinates(heightmap.map, 0, 0), [500015, 4000855], 0.01);
}

const SAVED_AS = Object.entries({
  'plain text': (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'decimal commas': (text) => text.replaceAll('.', ','),
  'typographic minus signs': (text) => text.replaceAll('-', '\u2212'),
  'full-width digits': (text) => text.replaceAll('5', '\uff15'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  commas: (text) => text.replaceAll(' ', ','),
  'commas and spaces': (text) => text.replaceAll(' ', ', '),
  'semicolons and decimal commas': (text) => text.replaceAll(' ', ';').replaceAll('.', ','),
  'quoted fields': (text) => text.replace(/\S+/g, '"$&"').replaceAll(' ', ','),
  'padding and empty lines': (text) => text.replaceAll(' ', '   ').replaceAll('\n', ' \n\n  '),
  'a title in Latin-1': (text) => Buffer.from(`Höhen für Süd\n\n${text}`, 'latin1'),
  'a title that starts with a number': (text) => `2024 survey\n${text}`,
  comments: (text) => `# 1 2 3\n${text}# the end\n`,
  'a DOS end-of-file mark': (text) => `${text}\x1a`,
});

describe('ESRI ASCII grid', () => {
  const grid = asciiGrid(signedHeight);
  const [header, body] = grid.split(/(?<=cellsize 30\n)/);

  test.each([
    ...SAVED_AS,
    ['upper-case keys', (text) => text.toUpperCase()],
    [
      'centres',
      (text) => text.replace('xllcorner 500000', 'xllcenter 500015').replace('yllcorner 4000000', 'yllcentre 4000015'),
    ],
    ['keys in another order', () => `${header.trim().split('\n').reverse().join('\n')}\n${body}`],
    ['wrapped rows', () => header + body.replaceAll('\n', ' ').replace(/(\S+ ){10}/g, '$&\n')],
    ['exponents', () => asciiGrid((column, row) => signedHeight(column, row).toExponential(18))],
    [
      'Fortran exponents',
      () => asciiGrid((column, row) => signedHeight(column, row).toExponential(8).replace('e', 'D')),
    ],
  ])('with %s', async (_, save) => {
    const heightmap = await openText(save(grid), 'unnamed');
    expect(heightmap.format).toBe('ESRI ASCII grid');
    expectStandardGrid(heightmap);
  });

  test('dx and dy', async () => {
    const { field, map } = await openText(grid.replace('cellsize 30', 'dx 60\ndy 120'));
    expect([...field.cellSize]).toEqual([60, 120]);
    expectClose(mapCoordinates(map, 0, 28), [500030, 4000060]);
  });

  test('decimal commas in the header', async () =>
    expect((await openText(grid.replace('cellsize 30', 'cellsize 2,5'))).fileCellSize).toEqual([2.5, 2.5]));

  test.each(['nan', '-NaN', '-1.#IND', 'NA', '*'])('%s is a hole, even as the first height', async (mark) => {
    const sample = (fill) => (column, row) => (column + row === 0 ? fill : height(column, row));
    expectHeights(await openText(asciiGrid(sample(mark), { extra: [`NODATA_value ${mark}`] })), sample(NaN));
  });

  test.each([
    ['too few heights', grid.slice(0, -40), /truncated/],
    ['too many heights', `${grid}1 2 3\n`, /line 35 goes past/],
    ['a word among the heights', asciiGrid(withLake(height, 'lake')), /line 9 has "lake"/],
    ['no nrows', grid.replace('nrows 29\n', ''), /no nrows/],
    ['a word for a size', grid.replace('cellsize 30', 'cellsize big'), /line 5.*cellsize/],
    ['a cell size of zero', grid.replace('cellsize 30', 'cellsize 0'), /cell size/],
    ['one row', asciiGrid(height, { rows: 1 }), /2 × 2/],
    ['a header past the limit', 'ncols 200000\nnrows 200000\ncellsize 1\n1 2', /200000 × 200000.*limit/],
    ['a large header with no data', 'ncols 20000\nnrows 20000\ncellsize 1\n1 2', /truncated/],
  ])('refuses %s', (_, text, cause) => expectRefusal(text, 'a.asc', cause));
});

describe('XYZ and CSV', () => {
  const all = points(signedHeight);

  test.each([
    ...SAVED_AS,
    ['pipes', (text) => text.replaceAll(' ', '|')],
    ['a header', (text) => `X Y Z\n${text}`],
    [
      'a title and a header',
      (text) => `Survey, 2024\n\nEasting (m),Northing (m),Height (m)\n${text.replaceAll(' ', ',')}`,
    ],
    ['a trailing separator', (text) => text.replaceAll(' ', ';').replaceAll('\n', ';\n')],
    ['the south row first', () => table(all.toSorted((a, b) => a[1] - b[1]))],
    ['column after column', () => table(all.toSorted((a, b) => b[0] - a[0]))],
    ['points in no order', () => table(all.toSorted((a, b) => a[2] - b[2]))],
    [
      'named columns in another order',
      () => table([['id', 'elev', 'Y', 'X'], ...all.map(([x, y, z], i) => [i, z, y, x])], ','),
    ],
    ['an unnamed index column', () => table([['', 'x', 'y', 'z'], ...all.map((point, i) => [i, ...point])], ',')],
    ['noise in the coordinates', () => table(all.map(([x, y, z], i) => [x + (i % 3) * 1e-3, y - (i % 5) * 1e-7, z]))],
    [
      'grouped thousands',
      () =>
        table(
          all.map((point) => point.map((value) => `"${value.toLocaleString('en', { minimumFractionDigits: 2 })}"`)),
          ',',
        ),
    ],
  ])('with %s', async (_, save) => {
    const heightmap = await openText(save(table(all)), 'unnamed');
    expect(heightmap.format).toBe('XYZ');
    expectStandardGrid(heightmap);
  });

  test('missing points, rows and columns are holes', async () => {
    const sample = (column, row) =>
      isLake(column, row) || column === 1 || (row > 9 && row < 22) ? NaN : height(column, row);
    const heightmap = await openText(table(points(sample).filter(([, , z]) => !Number.isNaN(z))));
    expectStandardGrid(heightmap, sample);
    expectNote(heightmap, /lacks \d+ points/);
  });

  test.each(['', 'NaN', '#N/A'])('a height of "%s" is a hole, even in the first line', async (mark) => {
    const sample = (fill) => (column, row) => (column + row === 0 || isLake(column, row) ? fill : height(column, row));
    expectStandardGrid(await openText(table(points(sample(mark)), ',')), sample(NaN));
  });

  test('a grid may start with many rows of empty heights', async () => {
    const sample = (fill) => (column, row) => (row < 10 ? fill : height(column, row));
    expectStandardGrid(await openText(table(points(sample('')), ',')), sample(NaN));
  });

  const inDegrees = rowsOf((column, row) => [
    (-105 + column / 3600).toFixed(5),
    (40 - row / 3600).toFixed(5),
    height(column, row),
  ]).flat();
  const swapped = inDegrees.map(([x, y, z]) => [y, x, z]);
  test.each([
    ['longitude first', inDegrees],
    ['latitude first', swapped],
    ['latitude first under a header', [['lat', 'lon', 'alt'], ...swapped]],
  ])('rounded degrees, %s', async (_, rows) => {
    const heightmap = await openText(table(rows, ','));
    expectHeights(heightmap, height);
    expectClose([...heightmap.field.cellSize], [23.72, 30.84], 0.03);
  });

  test('notes that commas were taken for decimal marks', async () =>
    expectNote(await openText(table(all, ';').replaceAll('.', ',')), /decimal marks/));

  test('takes the height unit from the header', async () => {
    const heightmap = await openText(table([['x', 'y', 'elevation_ft'], ...points()], ','));
    expectHeights(heightmap, (column, row) => height(column, row) * 0.3048);
  });

  test('a table with no coordinates is rows of heights', async () => {
    const heightmap = await openText(table(rowsOf(withLake(signedHeight, '')), ','), 'a.csv');
    expectHeights(heightmap, withLake(signedHeight));
    expect(heightmap.map).toBeNull();
  });

  test.each([
    ['scattered points', table(all.map(([x, y, z], i) => [x + ((i * i) % 29), y + ((i * 7) % 23), z])), /gdal_grid/],
    ['uneven columns', table([0, 10, 25].flatMap((x) => [0, 10].map((y) => [x, y, 5]))), /regular grid/],
    ['a single row of points', table(all.slice(0, 37)), /regular grid/],
    ['a word for a height', table(points(withLake(height, 'lake'))), /line 132 .*lake/],
    ['a spoilt first point', table(all).replace('500015', 'about500015'), /line 1 .*about/],
    ['a spreadsheet error', `x,y,z\n${table(all, ',').replace('500015', '#REF!')}`, /line 2 .*#REF!/],
    ['a cut last line', table(all).slice(0, -12), /truncated/],
    ['a ragged matrix', table(rowsOf(height)).slice(0, -30), /line 29 is truncated/],
    ['prose', 'Dear all,\nthe terrain is attached.\n', /not terrain/],
  ])('refuses %s', (_, text, cause) => expectRefusal(text, 'a.csv', cause));
});
