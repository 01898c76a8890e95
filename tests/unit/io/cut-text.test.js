import { expect, test } from 'vitest';
import { asciiGrid, expectHeights, expectNote, openText, points, table } from './support.js';
import { COLUMNS, height, ROWS, rowsOf } from './terrain.js';

const endingIn =
  (last, sample = height) =>
  (column, row) =>
    column === COLUMNS - 1 && row === ROWS - 1 ? last : sample(column, row);
const withSea = (fill) => (column, row) => (row > 20 ? fill : height(column, row));
const ocean = (column, row) => -3 * height(column, row);
const shoal = (column, row) => height(column, row) / 32768;

test.each([
  ['an ASCII grid', asciiGrid().slice(0, -2), height],
  ['an ASCII grid, to one digit', asciiGrid().slice(0, -4), height],
  ['a depth', asciiGrid(ocean).slice(0, -2), ocean],
  ['an exponent', asciiGrid((column, row) => shoal(column, row).toExponential()).slice(0, -4), shoal],
  ['no-data among no-data', asciiGrid(withSea(-9999)).slice(0, -2), withSea(NaN)],
  ['no-data beside land', asciiGrid(endingIn(-9999)).slice(0, -2), height],
  ['XYZ', table(points()).slice(0, -2), height],
  ['a matrix', table(rowsOf(height), ',').slice(0, -2), height],
])('a cut in the last number leaves a hole and a note: %s', async (_, text, sample) => {
  const heightmap = await openText(text);
  expectHeights(heightmap, endingIn(NaN, sample));
  expectNote(heightmap, /last height.*cut/);
});

test.each([
  ['a pit before a line break', endingIn(12), '\n'],
  ['a peak', endingIn(5000), ''],
  ['sea level under a cliff', endingIn(0), ''],
  ['an islet among holes', endingIn(1000, withSea(NaN)), ''],
])('%s is a whole last height', async (_, sample, ending) => {
  const heightmap = await openText(asciiGrid(sample).trimEnd() + ending);
  expectHeights(heightmap, sample);
  expect(heightmap.notes.join()).not.toMatch(/cut/);
});
