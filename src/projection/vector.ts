import { checkNumbers, describe } from './checks.js';
import type { Vec3, Vec3Like } from './types.js';

type Named = Exclude<Vec3Like, ArrayLike<number>>;

const isNamed = (vector: Vec3Like): vector is Named =>
  typeof vector === 'object' && vector !== null && 'x' in vector && !(0 in vector);

/** A vector as a list, whichever way it was given. Anything else passes through, for the caller to refuse. */
export const listOf = (vector: Vec3Like): ArrayLike<number> =>
  isNamed(vector) ? [vector.x, vector.y, vector.z] : vector;

/** Checks a vector and copies it, with no allocation. */
export function readVector(name: string, vector: Vec3Like, dst: Float64Array): void {
  if (isNamed(vector)) {
    if (Number.isFinite(vector.x) && Number.isFinite(vector.y) && Number.isFinite(vector.z)) {
      dst[0] = vector.x;
      dst[1] = vector.y;
      dst[2] = vector.z;
    } else {
      checkNumbers(name, listOf(vector), 3);
    }
  } else {
    checkNumbers(name, vector, 3);
    for (let i = 0; i < 3; i++) dst[i] = vector[i];
  }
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
