import { bisectRay, marchRay } from 'depthpick';
import { describe, expect, test } from 'vitest';
import { castDistance, expectClose, makeField, rayOf, seededRandom } from './helpers.js';

const EAST = [1, 0, 0];
const plain = () => makeField(101, 3, () => 0, { cellSize: [10, 10] });
/** Meets `plain` at a distance of 110. */
const descending = rayOf([0, 66, 5], [0.8, -0.6, 0]);
/** Level ground with a ridge 2 wide at x = 12, then a slope that reaches a height of 5 at x = 45. */
const ridged = () => makeField(101, 3, (c) => (c === 12 ? 10 : Math.max(c - 40, 0)));

describe('marchRay', () => {
  test('returns the first sample below the terrain', () => {
    const { point, ...rest } = marchRay(plain(), descending);
    expect(rest).toEqual({ distance: 125, hit: true, steps: 6 });
    expectClose(point, [100, -9, 5]);
  });

  test('a sample on the surface is not below it', () => {
    expect(marchRay(plain(), rayOf([5, 50, 5], [0, -1, 0]))).toMatchObject({ distance: 75, steps: 4 });
  });

  test('starts at the origin', () => {
    expect(marchRay(plain(), rayOf([5, -1, 5], EAST))).toEqual({ point: [5, -1, 5], distance: 0, hit: true, steps: 1 });
  });

  test('takes no sample at maxSteps × stepSize', () => {
    expect(marchRay(plain(), descending, { maxSteps: 5 })).toMatchObject({ distance: 125, hit: false, steps: 5 });
  });

  test('samples outside the field and over holes are not below it', () => {
    const field = makeField(11, 3, (c) => (c < 5 ? NaN : 0));
    expect(marchRay(field, rayOf([-3.5, -1, 1], EAST), { stepSize: 1 })).toMatchObject({ distance: 9, hit: true });
  });
});

describe('bisectRay', () => {
  test('closes in on the crossing', () => {
    const result = bisectRay(plain(), descending);
    expect(result.hit).toBe(true);
    expectClose(result.distance, 110);
    expectClose(result.point, [88, 0, 5]);
  });

  test('reports the march, then the halvings', () => {
    const samples = [];
    bisectRay(plain(), descending, { onSample: (...sample) => samples.push(sample) });
    expect(samples.slice(4, 9)).toEqual([
      [100, false],
      [125, true],
      [112.5, true],
      [106.25, false],
      [109.375, false],
    ]);
  });

  test('from underground, finds where the ray comes out, or nothing', () => {
    expectClose(bisectRay(plain(), rayOf([5, -30, 5], [0, 1, 0])).point, [5, 0, 5]);
    expect(bisectRay(plain(), rayOf([5, -30, 5], [0, -1, 0])).hit).toBe(false);
  });

  test('passing under the border or a rim is no hit', () => {
    expect(bisectRay(plain(), rayOf([-40, -5, 5], EAST)).hit).toBe(false);
    const holed = makeField(101, 3, (c) => (c < 30 ? 0 : c < 35 ? NaN : 20));
    expect(bisectRay(holed, rayOf([0, 5, 1], EAST)).hit).toBe(false);
  });

  test('marches on after a bracket that held no crossing', () => {
    const field = makeField(101, 3, (c) => 60 - c);
    expectClose(bisectRay(field, rayOf([-10, 5, 1], EAST)).point, [55, 5, 1]);
  });

  test('finds a crossing in a bracket that starts outside the field', () => {
    const field = makeField(101, 3, (c) => c);
    expectClose(bisectRay(field, rayOf([-10, 3, 1], EAST)).point, [3, 3, 1]);
  });

  test('ends when the bracket is too far out to halve', () => {
    const result = bisectRay(plain(), rayOf([5, 1e15, 5], [0, -1, 0]), { stepSize: 3e13 });
    expect(result.hit).toBe(true);
    expectClose(result.point, [5, 0, 5], 0.125);
  });

  test.each([1, 2, 3])('seed %i: among holes, every hit is on the surface and none is before the first', (seed) => {
    const random = seededRandom(seed);
    const field = makeField(30, 30, () => (random.chance(0.08) ? NaN : random.between(0, 4)));
    let hits = 0;
    for (let i = 0; i < 2000; i++) {
      const origin = [random.between(-5, 35), random.between(-2, 8), random.between(-5, 35)];
      const ray = rayOf(origin, [random.between(-1, 1), random.between(-0.4, 0.2), random.between(-1, 1)]);
      const { hit, point, distance } = bisectRay(field, ray, { stepSize: 2.5, maxSteps: 20 });
      if (!hit) continue;
      hits++;
      expectClose(field.heightAt(point[0], point[2]), point[1], 1e-5, ray);
      expect(distance).toBeGreaterThan(castDistance(field, ray) - 1e-5);
    }
    expect(hits).toBeGreaterThan(200);
  });
});

test('the march and the bisection step over a thin ridge that the exact cast hits', () => {
  const ray = rayOf([0, 5, 1], EAST);
  expectClose(castDistance(ridged(), ray), 11.5);
  expectClose(marchRay(ridged(), ray).distance, 50);
  expectClose(bisectRay(ridged(), ray).distance, 45);
  expectClose(bisectRay(ridged(), ray, { stepSize: 4 }).distance, 11.5);
});

describe.each([
  ['marchRay', marchRay],
  ['bisectRay', bisectRay],
])('%s', (_, cast) => {
  test('a miss is the point after 150 steps of 25', () => {
    expect(cast(plain(), rayOf([0, 9, 5], EAST))).toEqual({
      point: [3750, 9, 5],
      distance: 3750,
      hit: false,
      steps: 150,
    });
  });

  test('steps is the number of samples', () => {
    let samples = 0;
    expect(cast(plain(), descending, { onSample: () => samples++ }).steps).toBe(samples);
    expect(samples).toBeGreaterThan(5);
  });

  test('steps are in world units whatever the length of the direction', () => {
    expectClose(cast(plain(), rayOf(descending.origin, [8, -6, 0])).point, cast(plain(), descending).point);
  });

  test.each([
    ['stepSize to be a finite number above 0, got 0', { stepSize: 0 }],
    ['stepSize to be a finite number above 0, got NaN', { stepSize: NaN }],
    ['maxSteps to be an integer of at least 0, got Infinity', { maxSteps: Infinity }],
    ['stepSize × maxSteps to be finite, got Infinity', { stepSize: 1e308 }],
    ['onSample to be a function, got 3', { onSample: 3 }],
    ['options to be { stepSize?, maxSteps?, onSample? }, got 25', 25],
  ])('expects %s', (message, options) => {
    expect(() => cast(plain(), descending, options)).toThrow(message);
  });

  test('refuses a bad field or ray', () => {
    expect(() => cast(null, descending)).toThrow('field to be a Heightfield, got null');
    expect(() => cast(plain(), rayOf([0, 0, 0], [0, 0, 0]))).toThrow('ray.direction');
  });
});
