import { checkNumbers, describe } from './checks.js';

/** The part of 0..1 that a camera's depth is stored in. */
export type DepthRange = readonly [min: number, max: number];

export function checkedDepthRange(depthRange: ArrayLike<number>): DepthRange {
  checkNumbers('depthRange', depthRange, 2);
  const [min, max] = Array.from(depthRange);
  if (!(min >= 0 && min < max && max <= 1)) {
    throw new RangeError(`depthRange must be [min, max] with 0 ≤ min < max ≤ 1, got ${describe([min, max])}`);
  }
  return [min, max];
}
