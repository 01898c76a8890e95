import { describe } from './checks.js';
import type { Vec3, Vec3Like } from './types.js';

/** A vector as a list, whichever way it was given. Anything else passes through, for the caller to refuse. */
export function listOf(vector: Vec3Like): ArrayLike<number> {
  const isNamed = typeof vector === 'object' && vector !== null && 'x' in vector && !(0 in vector);
  return isNamed ? [vector.x, vector.y, vector.z] : (vector as ArrayLike<number>);
}

export function checkedVector(name: string, vector: Vec3Like): Vec3 {
  const list = listOf(vector);
  if (list?.length === 3 && Number.isFinite(list[0]) && Number.isFinite(list[1]) && Number.isFinite(list[2])) {
    return [list[0], list[1], list[2]];
  }
  throw new TypeError(`${name} must be 3 finite numbers, got ${describe(list)}`);
}

/** NaN for a vector of no length. */
export function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}
