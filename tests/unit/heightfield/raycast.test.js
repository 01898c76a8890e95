import { describe, expect, test } from 'vitest';
import { castDistance, expectClose, makeField, rayOf } from './helpers.js';

const DOWN = [0, -1, 0];
const UP = [0, 1, 0];
const EAST = [1, 0, 0];
/** A V-shaped valley running north to south, with its floor at x = 20. */
const valley = () => makeField(41, 9, (c) => Math.abs(c - 20));

describe('raycast', () => {
  test('gives the point, distance and upward normal on a plane, from either side', () => {
    // y = 100 + (x - 10) / 2 - (z - 20) / 4
    const field = makeField(9, 9, (c, r) => c - r, { cellSize: [2, 4], origin: [10, 100, 20] });
    const normal = [-0.5, 1, 0.25].map((value) => value / Math.hypot(0.5, 1, 0.25));
    for (const [y, direction] of [
      [111, DOWN],
      [91, UP],
    ]) {
      const hit = field.raycast(rayOf([15, y, 26], direction));
      expectClose(hit.point, [15, 101, 26]);
      expectClose(hit.distance, 10);
      expectClose(hit.normal, normal);
    }
  });

  test('splits a cell from its north-east corner to its south-west one', () => {
    const field = makeField(2, 2, (c, r) => (c && r ? 8 : 0));
    expect(field.raycast(rayOf([0.4, 10, 0.4], DOWN))).toEqual({ point: [0.4, 0, 0.4], distance: 10, normal: UP });
    expectClose(castDistance(field, rayOf([0.75, 10, 0.75], DOWN)), 6);
  });

  test('from inside a valley, hits the wall ahead and not the one behind', () => {
    expectClose(valley().raycast(rayOf([18, 5, 4], EAST)).point, [25, 5, 4]);
    expect(valley().raycast(rayOf([18, 5, 4], UP))).toBeNull();
    expect(valley().raycast(rayOf([18, 5, 4], [0, 0, 1]))).toBeNull();
  });

  test('has no side walls: a ray that enters under the border hits the underside', () => {
    expectClose(valley().raycast(rayOf([-9, 5, 4], EAST)).point, [15, 5, 4]);
  });

  test.each([[UP], [DOWN], [EAST], [[1, 1, 0]]])('from a point on the surface toward %j, hits at 0', (direction) => {
    expectClose(castDistance(valley(), rayOf([23.5, 3.5, 4.2], direction)), 0, 1e-12);
  });

  test('a ray lying in a flat field hits where it enters, and one just over it misses', () => {
    const field = makeField(9, 9, () => 2);
    expectClose(field.raycast(rayOf([-5, 2, 3.3], EAST)).point, [0, 2, 3.3]);
    expect(field.raycast(rayOf([-5, 2 + 1e-11, 3.3], EAST))).toBeNull();
  });

  test('the border and the rim of a hole are solid, and a hair beyond them is not', () => {
    const field = makeField(9, 9, (c) => (c === 4 ? NaN : 0));
    for (const [x, outward] of [
      [0, -1],
      [3, 1],
      [5, -1],
      [8, 1],
    ]) {
      expectClose(castDistance(field, rayOf([x, 1, 2.5], DOWN)), 1);
      expect(field.raycast(rayOf([x + outward * 1e-11, 1, 2.5], DOWN))).toBeNull();
    }
  });

  test('a field of holes is never hit', () => {
    expect(makeField(6, 6, () => NaN).raycast(rayOf([2, 1, 2], DOWN))).toBeNull();
  });

  test.each([1e-300, 1e-3, 7, 1e300])('a direction of length %d gives the distance in world units', (length) => {
    const field = makeField(9, 9, () => 0);
    expectClose(castDistance(field, rayOf([1, 4, 1], [0.6 * length, -0.8 * length, 0])), 5);
  });

  test('takes typed arrays', () => {
    expectClose(castDistance(valley(), rayOf(Float32Array.of(20, 5, 4), Float64Array.of(0, -1, 0))), 5);
  });

  test('maxDistance is inclusive, and may be 0', () => {
    expect(castDistance(valley(), rayOf([20, 5, 4], EAST), 5)).toBe(5);
    expect(valley().raycast(rayOf([20, 5, 4], EAST), 5 - 1e-9)).toBeNull();
    expect(castDistance(valley(), rayOf([25, 5, 4], DOWN), 0)).toBe(0);
  });

  test.each([1e6, 1e9, 1e15, 1e30, 1e300])('an axis-parallel ray from %d away lands on the surface', (far) => {
    const fromAbove = valley().raycast(rayOf([23.5, far, 4.2], DOWN));
    expectClose(fromAbove.point, [23.5, 3.5, 4.2], 1e-8);
    expectClose(fromAbove.distance / (far - 3.5), 1, 1e-15);
    expectClose(valley().raycast(rayOf([-far, 5.5, 4.2], EAST)).point, [14.5, 5.5, 4.2], 1e-8);
    expect(valley().raycast(rayOf([-far, 20.001, 4.2], EAST))).toBeNull();
    expect(valley().raycast(rayOf([23.5, far, 4.2], UP))).toBeNull();
    expect(valley().raycast(rayOf([23.5, far, 4.2], DOWN), far / 2)).toBeNull();
  });

  test.each([1e6, 1e9, 1e12])('an oblique ray from %d away is as precise as its origin', (far) => {
    const field = valley();
    const direction = [2 / 7, -6 / 7, 3 / 7];
    const hit = field.raycast(
      rayOf(
        [23.5, 3.5, 4.2].map((value, axis) => value - far * direction[axis]),
        direction,
      ),
    );
    expectClose(hit.point, [23.5, 3.5, 4.2], far * 1e-15);
    expectClose(hit.point[1], field.heightAt(hit.point[0], hit.point[2]), 1e-8);
  });

  test.each([3.4e38, -3.4e38])('a sample of %d spoils no other answer', (extreme) => {
    const field = makeField(9, 9, (c, r) => (c === 4 && r === 4 ? extreme : c === 8 ? 10 * -Math.sign(extreme) : 0));
    expectClose(castDistance(field, rayOf([1.5, 7, 1.5], DOWN)), 7);
    expectClose(castDistance(field, rayOf([1.5, -7, 1.5], UP)), 7);
    expectClose(castDistance(field, rayOf([3.2, 7, 3.2], DOWN)), 7);
    // Past the spike's foot, on the side it doesn't reach.
    for (const z of [3, 3.5, 4, 4.5])
      expectClose(castDistance(field, rayOf([0, 5 * -Math.sign(extreme), z], EAST)), 7.5);
  });

  test('a ray that passes over the rim of a bottomless pit hits its far wall', () => {
    const field = makeField(9, 9, (c) => (c === 4 ? -3.4e38 : 0));
    expectClose(field.raycast(rayOf([2, 2, 4.5], [1, -1, 0])).point, [5, -1, 4.5]);
  });

  test('a diagonal that rounding moves from one side of the vertices to the other skips nothing', () => {
    for (let at = 1; at < 40; at++) {
      const field = makeField(41, 41, (c, r) => (c === at && r === at ? 3 : 0));
      for (let offset = 2 ** -56; offset < 2 ** -46; offset *= 2) {
        // The spike's foot is half a cell before its tip, and the ray meets it halfway up.
        const ray = rayOf([0, 1.5, -offset], [1, 0, 1]);
        expectClose(castDistance(field, ray), (at - 0.25) * Math.SQRT2, 1e-9, { at, offset });
      }
    }
  });

  test('a hit is not changed by the next cast', () => {
    const field = valley();
    const hit = field.raycast(rayOf([20, 5, 4], EAST));
    const copy = structuredClone(hit);
    field.raycast(rayOf([3, 50, 1], DOWN));
    expect(hit).toEqual(copy);
  });
});
