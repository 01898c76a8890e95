import { describe, expect, test } from 'vitest';
import { asciiGrid, expectHeights, openText, points, table } from './support.js';
import { COLUMNS, height, rowsOf, withLake } from './terrain.js';

const where =
  (isHole, mark = NaN) =>
  (column, row) =>
    isHole(column, row) ? mark : height(column, row);

describe('missing cells are holes', () => {
  const corner = (column, row) => column + row < 3;
  test.each(['#N/A', '#NV', '#VALUE!', '#DIV/0!', '#WERT!', 'Err:502', '<NA>', '--', '?', ''])(
    '"%s" in a corner, 16 × 16',
    async (mark) => {
      const text = table(rowsOf(where(corner, mark), 16, 16), ',');
      expectHeights(await openText(text), where(corner), { columns: 16, rows: 16 });
    },
  );

  test('an error for the height of a point', async () =>
    expectHeights(await openText(table(points(withLake(height, '#NUM!')), ',')), withLake(height)));

  describe.each([',', ';', '\t'])('between %j', (separator) => {
    test.each([
      ['a row', (_, row) => row === 7],
      ['the first rows', (_, row) => row < 2],
      ['the south-east', (column, row) => column + row >= COLUMNS],
      ['all but one of the first row', (column, row) => row === 0 && column > 0],
    ])('%s', async (_, isHole) => {
      const heightmap = await openText(table(rowsOf(where(isHole, '')), separator));
      expectHeights(heightmap, where(isHole));
      expect(heightmap.doubts.join()).not.toMatch(/row/);
    });
  });

  test('an empty last column is only a trailing separator, and is noted', async () => {
    const heightmap = await openText(table(rowsOf(height), ',').replaceAll('\n', ',\n'));
    expectHeights(heightmap, height);
    expect(heightmap.notes.join()).toMatch(/east end/);
  });

  test.each(['\n', '\r\n'])('a spreadsheet’s empty last rows are left out, with a note: %j', async (ending) => {
    const heightmap = await openText(table(rowsOf(height), ',') + `${','.repeat(COLUMNS - 1)}${ending}`.repeat(2));
    expectHeights(heightmap, height);
    expect(heightmap.notes.join()).toMatch(/2 empty rows at the south end/);
  });

  test('empty cells under a title, and comments, are no rows', async () => {
    const rows = [['Survey'], Array(COLUMNS).fill(''), ...rowsOf(height), ['# the end']];
    expectHeights(await openText(table(rows, ',')), height);
  });

  test.each([',', ' '])('short rows between %j, with a doubt', async (separator) => {
    const isHole = (column, row) => row % 9 === 0 && column > 30;
    const heightmap = await openText(
      table(
        rowsOf(where(isHole)).map((row) => row.filter(Number.isFinite)),
        separator,
      ),
    );
    expectHeights(heightmap, where(isHole));
    expect(heightmap.doubts.join()).toMatch(/4 rows of fewer than 37 heights, the first in line 1\b/);
  });

  test('a blank line among the rows is a doubt, unless every row has one', async () => {
    const text = table(rowsOf(height), ',');
    expect((await openText(text.replace('\n', '\n\n'))).doubts.join()).toMatch(/1 gap/);
    for (const ending of ['\r\n', '\n\n'])
      expect((await openText(text.replaceAll('\n', ending))).doubts.join()).not.toMatch(/gap/);
  });
});

describe('thousands separators', () => {
  const written =
    (locale, sample = height) =>
    (column, row) =>
      sample(column, row).toLocaleString(locale);
  const quoted = (rows) =>
    table(
      rows.map((row) => row.map((cell) => `"${cell}"`)),
      ',',
    );
  const high = (column, row) => height(column, row) + 1000;

  test.each([
    ['quoted commas', quoted(rowsOf(written('en')))],
    ['commas between tabs', table(rowsOf(written('en')), '\t')],
    ['points between semicolons', table(rowsOf(written('de')), ';')],
    ['an ASCII grid', asciiGrid(written('en'))],
    ['the heights of points', quoted(points(written('en')))],
  ])('%s are read, and doubted', async (_, text) => {
    const heightmap = await openText(text);
    expectHeights(heightmap, height);
    expect(heightmap.doubts.join()).toMatch(/thousands/);
  });

  test.each(['en', 'de'])('a northing of millions leaves no doubt, in %s', async (locale) => {
    const heightmap = await openText(
      table(
        points(high).map((point) => point.map((value) => value.toLocaleString(locale))),
        ';',
      ),
    );
    expectHeights(heightmap, high);
    expect([...heightmap.field.cellSize]).toEqual([30, 30]);
    expect(heightmap.doubts.join()).not.toMatch(/thousands/);
  });

  test.each([
    ['in every number', quoted(rowsOf(written('en', high)))],
    ['that split their numbers', table(rowsOf(written('en', high)), ',')],
  ])('commas %s are doubted', async (_, text) => expect((await openText(text)).doubts.join()).toMatch(/thousands/));

  test('three decimals stay decimals, even beside a fill of 999', async () => {
    const low = withLake((column, row) => 1 + height(column, row) / 2000, 999);
    const heightmap = await openText(asciiGrid((column, row) => low(column, row).toFixed(3)));
    expectHeights(heightmap, low, { tolerance: 0.001 });
    expect(heightmap.doubts.join()).not.toMatch(/thousands/);
  });
});
