import { Heightfield } from 'depthpick';
import { expect } from 'vitest';

/** A repeatable stream of numbers, from a linear congruential generator. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const unit = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return {
    between: (low, high) => low + unit() * (high - low),
    integer: (low, high) => low + Math.floor(unit() * (high - low + 1)),
    chance: (probability) => unit() < probability,
  };
}

export function makeField(columns, rows, heightOf, options = {}) {
  const heights = Float32Array.from({ length: columns * rows }, (_, i) =>
    heightOf(i % columns, Math.floor(i / columns)),
  );
  return new Heightfield({ heights, columns, rows, cellSize: [1, 1], ...options });
}

export const rayOf = (origin, direction) => ({ origin, direction });

/** Numbers or arrays of them. NaN and null are close to nothing. */
export function isClose(actual, expected, tolerance) {
  if (Array.isArray(expected)) {
    return actual?.length === expected.length && expected.every((value, i) => isClose(actual[i], value, tolerance));
  }
  return typeof actual === 'number' && (actual === expected || Math.abs(actual - expected) <= tolerance);
}

export function expectClose(actual, expected, tolerance = 1e-9, context) {
  if (isClose(actual, expected, tolerance)) return;
  expect.fail(
    `expected ${actual} within ${tolerance} of ${expected}${context ? ` for ${JSON.stringify(context)}` : ''}`,
  );
}

/** The distance to the hit, or Infinity. */
export const castDistance = (field, ray, maxDistance) => field.raycast(ray, maxDistance)?.distance ?? Infinity;
