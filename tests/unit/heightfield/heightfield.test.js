import { Heightfield } from 'depthpick';
import { describe, expect, test } from 'vitest';
import { castDistance, expectClose, isClose, makeField, rayOf } from './helpers.js';

test('the closeness check of these tests rejects NaN, null and a missing component', () => {
  for (const actual of [NaN, null, undefined, Infinity]) expect(isClose(actual, 0, 1)).toBe(false);
  expect(isClose(NaN, NaN, 1)).toBe(false);
  expect(isClose([0, 0], [0, 0, 0], 1)).toBe(false);
  expect(() => expectClose([0, NaN], [0, 0])).toThrow('NaN');
});

describe('Heightfield', () => {
  test('keeps the heights and copies the placement', () => {
    const options = { heights: new Float32Array(6), columns: 3, rows: 2, cellSize: [2, 5] };
    const field = new Heightfield(options);
    options.cellSize[0] = 9;
    expect(field.heights).toBe(options.heights);
    expect(field).toMatchObject({ columns: 3, rows: 2, cellSize: [2, 5], origin: [0, 0, 0] });
  });

  test('heightRange leaves out holes and the origin, and shrinks after update', () => {
    const field = makeField(20, 20, (c, r) => (c === r ? NaN : c - 2 * r), { origin: [0, 100, 0] });
    expect(field.heightRange).toEqual([-38, 19]);
    field.heights[19] = 0;
    field.update({ column: 19, row: 0, columns: 1, rows: 1 });
    expect(field.heightRange).toEqual([-38, 18]);
    field.heights.fill(NaN);
    field.update({ column: 0, row: 0, columns: 20, rows: 20 });
    expect(field.heightRange).toBeNull();
  });

  test('update of one sample reaches the cells on every side of it', () => {
    for (let at = 1; at < 69; at++) {
      const field = makeField(70, 70, () => 0);
      field.heights[at * 70 + at] = 4;
      field.update({ column: at, row: at, columns: 1, rows: 1 });
      for (const [dx, dz] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        expectClose(castDistance(field, rayOf([at - 80 * dx, 2, at - 80 * dz], [dx, 0, dz])), 79.5, 1e-9, {
          at,
          dx,
          dz,
        });
      }
    }
  });

  test('update reads only the samples near its region', () => {
    const field = makeField(200, 200, () => 0);
    field.heights[150 * 200 + 150] = 9;
    field.heights[0] = 1;
    field.update({ column: 0, row: 0, columns: 64, rows: 64 });
    expect(field.heightRange).toEqual([0, 1]);
  });

  test.each([
    [2, 2],
    [2, 1000],
    [3, 130],
    [258, 258],
  ])('the index of %i × %i is no larger than its heights', (columns, rows) => {
    const field = makeField(columns, rows, () => 0);
    expect(field.indexBytes).toBeGreaterThan(0);
    expect(field.indexBytes).toBeLessThanOrEqual(field.heights.byteLength);
  });
});

describe('heightAt', () => {
  test('reproduces a plane in world coordinates', () => {
    const field = makeField(5, 4, (c, r) => 3 * c - 2 * r, { cellSize: [2, 0.5], origin: [5e6, 40, -7] });
    for (const [x, z] of [
      [0, 0],
      [8, 1.5],
      [0.25, 0.1],
      [3.75, 1.4],
    ]) {
      expectClose(field.heightAt(5e6 + x, z - 7), 40 + 1.5 * x - 4 * z);
    }
  });

  test('follows the two triangles, not a bilinear patch', () => {
    const field = makeField(2, 2, (c, r) => (c && r ? 8 : 0));
    expect([0.25, 0.5, 0.75, 1].map((at) => field.heightAt(at, at))).toEqual([0, 0, 4, 8]);
  });

  test('is null outside the field', () => {
    const field = makeField(3, 3, () => 1);
    for (const beyond of [-1e-9, 2 + 1e-9, 1e300, Infinity, -Infinity]) {
      expect([field.heightAt(beyond, 1), field.heightAt(1, beyond)]).toEqual([null, null]);
    }
  });

  test('a hole removes only the triangles it is a corner of', () => {
    const field = makeField(2, 2, (c, r) => (c || r ? 5 : NaN));
    expect([0.25, 0.5, 0.75].map((at) => field.heightAt(at, at))).toEqual([null, 5, 5]);
  });
});

describe('bad arguments', () => {
  const build = (change) => () =>
    new Heightfield({ heights: new Float32Array(6), columns: 3, rows: 2, cellSize: [1, 1], ...change });
  const field = () => makeField(3, 2, () => 0);
  const down = rayOf([0, 1, 0], [0, -1, 0]);
  const many = (rays, distances) => () => field().raycastMany(rays, distances);
  const update = (change) => () => field().update({ column: 1, row: 0, columns: 1, rows: 1, ...change });

  test.each([
    ['options to be { heights, columns, rows, cellSize }, got undefined', () => new Heightfield()],
    ['heights to be a Float32Array, got Float64Array(6)', build({ heights: new Float64Array(6) })],
    ['heights.length to be 6 (3 columns × 2 rows), got 5', build({ heights: new Float32Array(5) })],
    ['columns to be an integer of at least 2, got 1', build({ columns: 1, rows: 6 })],
    ['rows to be an integer of at least 2, got "2"', build({ rows: '2' })],
    ['cellSize to be 2 finite numbers above 0, got [1,0]', build({ cellSize: [1, 0] })],
    ['cellSize to be 2 finite numbers above 0, got 30', build({ cellSize: 30 })],
    ['origin to be 3 finite numbers, got [1,2]', build({ origin: [1, 2] })],
    [
      'column 1, row 1 to be finite, or NaN for a hole, got Infinity',
      build({ heights: Float32Array.of(0, 0, 0, 0, Infinity, 0) }),
    ],
    [
      'column 0, row 0 to be finite, or NaN for a hole, got -Infinity',
      build({ heights: new Float32Array(6).fill(-Infinity) }),
    ],
    ['x to be a number, got NaN', () => field().heightAt(NaN, 0)],
    ['z to be a number, got undefined', () => field().heightAt(0)],
    [
      'index to be the index of a field of this size, a Float32Array(2), got',
      () => new Heightfield({ ...field(), index: new Float32Array(4) }),
    ],
    ['ray to be { origin, direction }, got null', () => field().raycast(null)],
    ['ray.origin to be 3 finite numbers, got [0,NaN,0]', () => field().raycast({ ...down, origin: [0, NaN, 0] })],
    [
      'ray.origin to be 3 finite numbers, got an object',
      () => field().raycast({ ...down, origin: { east: 0, up: 1, south: 0 } }),
    ],
    [
      'ray.direction to be 3 finite numbers, not all 0, got [0,0,0]',
      () => field().raycast({ ...down, direction: [0, 0, 0] }),
    ],
    ['maxDistance to be a number of at least 0, got -1', () => field().raycast(down, -1)],
    ['maxDistance to be a number of at least 0, got NaN', () => field().raycast(down, NaN)],
    ['rays to be a Float64Array, got Float32Array(6)', many(new Float32Array(6), new Float64Array(1))],
    ['distances to be a Float64Array, got undefined', many(new Float64Array(6))],
    ['rays.length to be a multiple of 6, got 7', many(new Float64Array(7), new Float64Array(1))],
    ['distances.length to be at least 2, got 1', many(new Float64Array(12), new Float64Array(1))],
    [
      'rays[1].direction to be 3 finite numbers, not all 0, got [0,0,0]',
      many(new Float64Array(12).fill(1, 0, 9), new Float64Array(2)),
    ],
    [
      'rays[0].origin to be 3 finite numbers, got [Infinity,0,0]',
      many(Float64Array.of(Infinity, 0, 0, 1, 0, 0), new Float64Array(1)),
    ],
    ['region.columns to be an integer from 0 to 2, got 3', update({ columns: 3 })],
    ['region.row to be an integer from 0 to 1, got -1', update({ row: -1 })],
  ])('%s', (message, call) => {
    expect(call).toThrow(message);
  });

  test('update refuses an infinite height, and queries treat it as a hole meanwhile', () => {
    const edited = field();
    edited.heights[0] = Infinity;
    expect(() => edited.update({ column: 0, row: 0, columns: 1, rows: 1 })).toThrow('column 0, row 0 to be finite');
    expect(edited.heightRange).toEqual([0, 0]);
    expect(edited.heightAt(0.2, 0.2)).toBeNull();
    expect(edited.raycast(rayOf([0.2, 1, 0.2], [0, -1, 0]))).toBeNull();
  });
});
