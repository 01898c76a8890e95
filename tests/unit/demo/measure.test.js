import { viewshed } from 'depthpick';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AreaMeter } from '../../../src/demo/features/pins/area.ts';
import { measure } from '../../../src/demo/features/pins/measure.ts';
import { evenScale } from '../../../src/demo/model/terrain/ground-scale.ts';
import { isInside } from '../../hosts/shape-oracle.js';
import { assertClose, gap } from '../../support/close.js';
import { seededRandom } from '../../support/random.js';
import { sightOracle } from '../../support/viewshed-oracle.js';
import { hills, terrainFrom } from './worlds.js';

const SEED = 3;
const on = (field, groundScale) => ({ field, scale: evenScale({ groundScale }) });
const { field } = terrainFrom(60, 50, (column, row) => hills(3 * column, 3 * row), [10, 7]);
const onGround = (x, z) => [x, field.heightAt(x, z), z];
const points = fc
  .tuple(fc.integer({ min: 0, max: 590 }), fc.integer({ min: 0, max: 343 }))
  .map(([x, z]) => onGround(x, z));

test(`distance over the ground and the line of sight match 20,000 small steps (seed ${SEED})`, () => {
  const outcomes = new Set();
  const property = fc.property(points, points, (from, to) => {
    const line = Array.from({ length: 20_001 }, (_, i) =>
      from.map((value, axis) => value + ((to[axis] - value) * i) / 20_000),
    );
    const ground = line.map(([x, , z]) => onGround(x, z));
    const { overGround, blockedAt } = measure(on(field), from, to, 5);
    assertClose(
      overGround,
      ground.slice(1).reduce((sum, point, i) => sum + gap(point, ground[i]), 0),
      0.3,
    );
    const firstBuried = line.findIndex((point, i) => point[1] + 5 < ground[i][1]);
    outcomes.add(firstBuried < 0);
    if (firstBuried < 0) expect(blockedAt).toBeNull();
    else assertClose(blockedAt, ground[firstBuried], 0.2);
  });
  fc.assert(property, { seed: SEED, numRuns: 60 });
  expect(outcomes.size).toBe(2);
});

test('eyes at ground level see along a slope, and a hole leaves no way over the ground', () => {
  const slope = terrainFrom(20, 20, (column, row) => (column === 10 && row === 10 ? NaN : 2 * column)).field;
  expect(measure(on(slope), [5, 1, 5], [150, 30, 40], 0).blockedAt).toBeNull();
  expect(measure(on(slope), [5, 1, 100], [150, 30, 100], 0).overGround).toBeNull();
  expect(measure(on(slope), [5, 1, 5], [5, 1, 5], 0)).toMatchObject({
    straight: 0,
    overGround: 0,
    slope: 0,
    blockedAt: null,
  });
});

test('over a curved Earth, two eyes see each other up to twice the horizon’s distance', () => {
  const { field } = terrainFrom(201, 2, () => 0, [100, 100]);
  const radius = 6_371_000;
  const limit = 2 * Math.sqrt(2 * radius * 2);
  const blockedAt = (length, earthRadius) =>
    measure(on(field), [0, 0, 50], [length, 0, 50], 2, { earthRadius, groundScale: [1, 1] }).blockedAt;
  expect(blockedAt(0.99 * limit, radius)).toBeNull();
  expect(blockedAt(1.01 * limit, radius)).not.toBeNull();
  expect(blockedAt(1.9 * limit, Infinity)).toBeNull();
});

test('a sea of no-data hides the far shore', () => {
  const { field } = terrainFrom(401, 5, (column) => (column < 20 || column > 380 ? 5 : NaN), [100, 100]);
  const blockedAt = (earthRadius) =>
    measure(on(field), [1800, 5, 200], [38_100, 5, 200], 2, { earthRadius, groundScale: [1, 1] }).blockedAt;
  expect(blockedAt(Infinity)).toBeNull();
  assertClose(blockedAt(7_432_833)[1], 5, 1e-3);
});

test.each([Infinity, 20_000, 7_432_833])(
  `with holes and a radius of %d, the line of sight is that of the rules and of the viewshed (seed ${SEED})`,
  (earthRadius) => {
    const random = seededRandom(SEED);
    const isHole = (column) => column === 40 || random() < 0.03;
    const { field } = terrainFrom(90, 40, (u, v) => (isHole(u) ? NaN : hills(u, v) / 2), [10, 7]);
    const outcomes = [0, 0];
    for (let round = 0; round < 40; round++) {
      const [x, z] = round % 2 ? [random(0, 890), random(0, 273)] : [10 * round, 7 * round];
      const y = field.heightAt(x, z);
      if (y === null) continue;
      const eyeHeight = [0, 2, 15][round % 3];
      const curvature = { earthRadius, groundScale: round % 5 ? [1, 1] : [0.5, 1] };
      const options = { eye: [x, y + eyeHeight, z], targetHeight: eyeHeight, ...curvature };
      const [marks, oracle] = [viewshed(field, options), sightOracle(field, options)];
      for (let i = round; i < marks.length; i += 41) {
        if (Number.isNaN(field.heights[i]) || oracle(i) === null) continue;
        const to = [10 * (i % 90), field.heights[i], 7 * Math.floor(i / 90)];
        const isClear = Number(measure(on(field), [x, y, z], to, eyeHeight, curvature).blockedAt === null);
        expect([isClear, marks[i]], `round ${round}, sample ${i}`).toEqual([oracle(i), oracle(i)]);
        outcomes[isClear]++;
      }
    }
    expect(Math.min(...outcomes)).toBeGreaterThan(200);
  },
);

test(`level and surface area match 200,000 small squares, also where the pins' ring crosses itself (seed ${SEED})`, () => {
  const property = fc.property(fc.array(points, { minLength: 3, maxLength: 7 }), (corners) => {
    let [level, surface] = [0, 0];
    for (let z = 0.41; z < 343; z++) {
      for (let x = 0.53; x < 590; x++) {
        if (!isInside([x, z], [corners])) continue;
        const [here, east, south] = [field.heightAt(x, z), field.heightAt(x + 1e-4, z), field.heightAt(x, z + 1e-4)];
        level += 0.5 * 0.8;
        surface += 0.5 * 0.8 * Math.hypot(1, (east - here) / 0.5e-4, (south - here) / 0.8e-4);
      }
    }
    const area = new AreaMeter(on(field, [0.5, 0.8])).within(corners);
    // Only the squares on the edges are in doubt, and those err either way.
    assertClose([area.level, area.surface], [level, surface], 15 + 0.002 * surface);
  });
  fc.assert(property, { seed: SEED, numRuns: 6 });
});

test('on a plane the areas are exact, and a hole inside leaves no surface area', () => {
  const slope = terrainFrom(20, 20, (column, row) => (column === 10 && row === 10 ? NaN : 2 * column), [1, 1]).field;
  const square = (side) => [
    [0, 0, 0],
    [side, 0, 0],
    [side, 0, side],
    [0, 0, side],
  ];
  assertClose(Object.values(new AreaMeter(on(slope)).within(square(9))), [81, 81 * Math.sqrt(5)], 1e-9);
  expect(new AreaMeter(on(slope)).within(square(19))).toEqual({ level: 361, surface: null });
});

test(`the two sides of any cut across rough ground add up to all its triangles, on one meter (seed ${SEED})`, () => {
  const random = seededRandom(SEED);
  const rough = terrainFrom(150, 12, () => random(0, 9), [2, 3]).field;
  const at = (column, row) => [2 * column, rough.heights[150 * row + column], 3 * row];
  const byHeron = (...corners) => {
    const [a, b, c] = corners.map((corner, i) => gap(corner, corners[(i + 1) % 3]));
    return Math.sqrt((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)) / 4;
  };
  let whole = 0;
  for (let row = 0; row < 11; row++) {
    for (let column = 0; column < 149; column++) {
      const diagonal = [at(column + 1, row), at(column, row + 1)];
      whole += byHeron(at(column, row), ...diagonal) + byHeron(at(column + 1, row + 1), ...diagonal);
    }
  }
  const meter = new AreaMeter(on(rough));
  for (let round = 0; round < 20; round++) {
    const cut = [0, random(0, 33), 33].map((z) => [random(0, 298), 0, z]);
    const [west, east] = [0, 298].map((x) => meter.within([...cut, [x, 0, 33], [x, 0, 0]]));
    assertClose([west.level + east.level, west.surface + east.surface], [298 * 33, whole], 1e-7);
  }
});
