import { Heightfield, viewshed } from 'depthpick';
import { expect, test } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { castEachSample } from '../../support/viewshed-oracle.js';

const GROUNDS = {
  hills: (random) => {
    const [a, b, c] = [random(2, 9), random(2, 9), random(0, 3)];
    return (column, row) => 30 * Math.sin(column / a) * Math.cos(row / b) + c * random();
  },
  noise: (random) => () => random(0, 40),
  flat: () => () => 7,
  tilted: () => (column, row) => 2 * column - row,
  'a ridge one cell wide': (random) => {
    const at = Math.floor(random(1, 20));
    return (column, row) => (column === at || row - column === at ? 12 : 0);
  },
  terraces: (random) => (column, row) => 10 * Math.round(Math.sin(column / 5) + Math.cos(row / 4) + random(0, 0.2)),
  'a cliff': () => (column) => (column < 9 ? 900 : column / 3),
};
const HOLES = {
  none: () => () => false,
  specks: (random) => () => random() < 0.03,
  'a lake': (random) => {
    const [x, z] = [random(0, 30), random(0, 30)];
    return (column, row) => Math.hypot(column - x, row - z) < 6;
  },
};
/** In columns and rows, and the height over the ground there or else over its middle. */
const EYES = {
  'on a sample': (random, [c, r]) => [Math.floor(random(0, c)), Math.floor(random(0, r)), 2],
  'between samples': (random, [c, r]) => [random(0, c - 1), random(0, r - 1), random(0.01, 30)],
  'on a grid line': (random, [c, r]) => [Math.min(8, c - 1), random(0, r - 1), 1.5],
  'in a corner': (random, [c]) => [c - 1, 0, 10],
  'off the grid': (random, [c, r]) => [
    random(-40, c + 40),
    random() < 0.5 ? -random(0, 30) : r + random(0, 30),
    random(-40, 60),
  ],
  'far off': (random) => [random(-9000, 9000), -5000, random(0, 3000)],
  'very high': (random, [c, r]) => [random(0, c), random(0, r), 1e6],
  'on the ground': (random, [c, r]) => [random(0, c - 1), random(0, r - 1), 0],
  underground: (random, [c, r]) => [random(0, c - 1), random(0, r - 1), -3],
};

test.each(Object.keys(GROUNDS))('%s: the same as a cast for each sample, with any holes and eye (seed 12)', (name) => {
  const random = seededRandom(12);
  const seen = [0, 0];
  for (let round = 0; round < Number(process.env.ROUNDS ?? 8); round++) {
    for (const [holes, eyeName] of Object.keys(HOLES).flatMap((holes) =>
      Object.keys(EYES).map((eye) => [holes, eye]),
    )) {
      const [columns, rows] = [Math.floor(random(2, 60)), Math.floor(random(2, 60))];
      const [heightAt, isHole] = [GROUNDS[name](random), HOLES[holes](random)];
      const heights = Float32Array.from({ length: columns * rows }, (_, i) => {
        const place = [i % columns, Math.floor(i / columns)];
        return isHole(...place) ? NaN : heightAt(...place);
      });
      const cellSize = round % 2 ? [10, 10] : [random(1, 30), random(1, 30)];
      const origin = round % 4 < 2 ? [0, 0, 0] : [500_000, -100, 4_000_000];
      const field = new Heightfield({ heights, columns, rows, cellSize, origin });
      const [column, row, above] = EYES[eyeName](random, [columns, rows]);
      const [x, z] = [origin[0] + column * cellSize[0], origin[2] + row * cellSize[1]];
      const options = {
        eye: [x, (field.heightAt(x, z) ?? origin[1]) + above, z],
        targetHeight: random() < 0.6 ? 0 : random(0, 10),
        radius: random() < 0.7 ? undefined : Math.round(random(0, 40)) * 10,
        earthRadius: random() < 0.8 ? undefined : 5000,
      };
      const [ours, wanted] = [viewshed(field, options), castEachSample(field, options)];
      const wrong = wanted.findIndex((mark, i) => mark !== ours[i]);
      expect(wrong, `round ${round}, ${holes}, ${eyeName}, ${columns}×${rows}: ${JSON.stringify(options)}`).toBe(-1);
      for (const mark of ours) seen[mark]++;
    }
  }
  expect(Math.min(...seen)).toBeGreaterThan(10_000);
});

test('on a level Earth the horizon is √(2·R·h) away', () => {
  const field = new Heightfield({ heights: new Float32Array(3 * 401), columns: 401, rows: 3, cellSize: [50, 50] });
  const marks = viewshed(field, { eye: { x: 0, y: 10, z: 50 }, earthRadius: 6_371_000 });
  expect(Math.abs(50 * marks.subarray(401, 802).lastIndexOf(1) - Math.sqrt(2 * 6_371_000 * 10))).toBeLessThan(100);
});

test.each([
  [{ eye: [0, NaN, 0] }, /eye to be 3 finite numbers/],
  [{ eye: [0, 1, 0], targetHeight: -1 }, /targetHeight .* got -1/],
  [{ eye: [0, 1, 0], radius: NaN }, /radius .* got NaN/],
  [{ eye: [0, 1, 0], earthRadius: 0 }, /earthRadius .* got 0/],
])('%j is refused', (options, pattern) => {
  const field = new Heightfield({ heights: new Float32Array(4), columns: 2, rows: 2, cellSize: [1, 1] });
  expect(() => viewshed(field, options)).toThrow(pattern);
});
