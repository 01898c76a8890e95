// A shape's points, read once for each array and flattened into the plane across its axis.
import { describe } from '../projection/checks.js';
import type { Vec3Like } from '../projection/types.js';
import { listOf, readVector } from '../projection/vector.js';
import { chordTreeOf, ONE, type ChordTree } from './chord-tree.js';
import { isEqual } from './is-equal.js';

/** Beyond this, the shader's whole numbers could overflow. */
const FURTHEST = 1e8;

type Points = readonly Vec3Like[];

export interface Plane {
  key: string;
  /** Its x, its y and its axis, as unit vectors in steps of 1 / ONE. The shader has these very numbers. */
  basis: number[];
}

export interface Outline {
  plane: Plane;
  /** Those that have any points. */
  rings: ChordTree[];
  /** Along the axis. */
  lowest: number;
  highest: number;
}

/** `axis` is of unit length. */
function planeAcross([x, y, z]: Float64Array): Plane {
  const right = Math.abs(y) > Math.SQRT1_2 ? [y, -x, 0] : [z, 0, -x];
  const [a, b, c] = right.map((value) => value / Math.hypot(...right));
  const basis = [a, b, c, b * z - c * y, c * x - a * z, a * y - b * x, x, y, z].map((value) => Math.round(value * ONE));
  return { key: basis.join(), basis };
}

/** A polygon's rings, or undefined if it is one ring itself. */
export function ringsOf(polygon: readonly unknown[]): readonly Points[] | undefined {
  const [first] = polygon;
  return Array.isArray(first) && (first.length === 0 || Object(first[0]) === first[0])
    ? (polygon as Points[])
    : undefined;
}

interface Reading {
  axis: Float64Array;
  isClosed: boolean;
  rings: readonly Points[] | undefined;
  /** For bad points, the rest of the message after the array's name. */
  result: Outline | string;
}

/** One array may serve several shapes, as a path and as a polygon, or along two axes. */
const MOST_READINGS = 4;
const readings = new WeakMap<object, Reading[]>();

/** `given` is the shape's `path` or `polygon`, as `name` says. `rings` is from `ringsOf`. Throws for a bad point. */
export function outlineOf(
  name: string,
  given: readonly unknown[],
  rings: readonly Points[] | undefined,
  axis: Float64Array,
  isClosed: boolean,
): Outline {
  const known = readings.get(given) ?? [];
  let reading: Reading | undefined;
  for (const one of known) {
    if (one.isClosed === isClosed && isEqual(one.axis, axis) && isEqual(one.rings, rings)) reading = one;
  }
  if (!reading) {
    reading = { axis: axis.slice(), isClosed, rings: rings?.slice(), result: read(given, rings, axis, isClosed) };
    readings.set(given, [reading, ...known.slice(0, MOST_READINGS - 1)]);
  }
  if (typeof reading.result === 'string') throw new TypeError(name + reading.result);
  return reading.result;
}

function read(
  given: readonly unknown[],
  rings: readonly Points[] | undefined,
  axis: Float64Array,
  isClosed: boolean,
): Outline | string {
  const outline: Outline = { plane: planeAcross(axis), rings: [], lowest: Infinity, highest: -Infinity };
  for (const [i, ring] of (rings ?? [given as Points]).entries()) {
    const fault = Array.isArray(ring)
      ? addRing(outline, ring, isClosed)
      : ` must be an array of points, got ${describe(ring)}`;
    if (fault) return rings ? `[${i}]${fault}` : fault;
  }
  return outline;
}

const point = new Float64Array(3);

/** Returns what is wrong with its first bad point, if it has one. */
function addRing(outline: Outline, points: Points, isClosed: boolean): string | undefined {
  if (points.length === 0) return;
  const { basis } = outline.plane;
  const dot = (at: number): number => point[0] * basis[at] + point[1] * basis[at + 1] + point[2] * basis[at + 2];
  const flat = new Float64Array(2 * points.length + 2);
  let end = 0;
  const add = (x: number, y: number): void => {
    if (end > 0 && x === flat[end - 2] && y === flat[end - 1]) return;
    flat[end++] = x;
    flat[end++] = y;
  };
  for (let i = 0; i < points.length; i++) {
    try {
      readVector('', points[i], point);
    } catch (error) {
      return `[${i}]${(error as Error).message}`;
    }
    if (Math.max(Math.abs(point[0]), Math.abs(point[1]), Math.abs(point[2])) > FURTHEST) {
      return `[${i}] must lie within ${FURTHEST} of the origin on each axis, got ${describe(listOf(points[i]))}`;
    }
    add(Math.round(dot(0)), Math.round(dot(3)));
    outline.lowest = Math.min(outline.lowest, dot(6) / ONE);
    outline.highest = Math.max(outline.highest, dot(6) / ONE);
  }
  if (isClosed) add(flat[0], flat[1]);
  // A lone point is a segment of no length, and so a dot.
  if (end === 2) flat.copyWithin((end = 4) - 2, 0, 2);
  outline.rings.push(chordTreeOf(flat.subarray(0, end)));
}
