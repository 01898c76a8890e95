import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measure } from '../../../src/demo/features/pins/measure.ts';
import { assertClose, gap } from '../../support/close.js';
import { hills, terrainFrom } from './worlds.js';

const SEED = 3;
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
    const { overGround, blockedAt } = measure(field, from, to, 5);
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
  expect(measure(slope, [5, 1, 5], [150, 30, 40], 0).blockedAt).toBeNull();
  expect(measure(slope, [5, 1, 100], [150, 30, 100], 0).overGround).toBeNull();
  expect(measure(slope, [5, 1, 5], [5, 1, 5], 0)).toMatchObject({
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
  const blockedAt = (length, earth) => measure(field, [0, 0, 50], [length, 0, 50], 2, earth).blockedAt;
  expect(blockedAt(0.99 * limit, radius)).toBeNull();
  expect(blockedAt(1.01 * limit, radius)).not.toBeNull();
  expect(blockedAt(1.9 * limit, Infinity)).toBeNull();
});
