// The area inside some pins, by the even-odd rule as it is draped. It is cut into trapezoids that each lie in one row of
// cells, and those into the terrain's triangles, so both figures are exact. Places here count columns and rows.
import type { Heightfield, Vec3 } from 'depthpick';
import { mix } from '../../model/math.js';

type Place = [column: number, row: number];
type Edge = [Place, Place];

/** In square metres on the ground. */
export interface Area {
  level: number;
  /** Of the slopes themselves. Null where some of it has no ground. */
  surface: number | null;
}

/** A sliver of a triangle that is only rounding, in cells. */
const NEGLIGIBLE = 1e-9;

const columnAt = ([a, b]: Edge, row: number): number => mix(a[0], b[0], (row - a[1]) / (b[1] - a[1]));

/** The rows between which no edge begins, ends, crosses another, or leaves its row of cells. */
function cutsOf(edges: Edge[]): number[] {
  const cuts = edges.map(([start]) => start[1]);
  const [top, bottom] = [Math.min(...cuts), Math.max(...cuts)];
  for (let row = Math.ceil(top); row < bottom; row++) cuts.push(row);
  edges.forEach((edge, i) => {
    for (const other of edges.slice(0, i)) {
      const from = Math.max(...[edge, other].map(([a, b]) => Math.min(a[1], b[1])));
      const to = Math.min(...[edge, other].map(([a, b]) => Math.max(a[1], b[1])));
      const [before, after] = [from, to].map((row) => columnAt(edge, row) - columnAt(other, row));
      if (from < to && before * after < 0) cuts.push(mix(from, to, before / (before - after)));
    }
  });
  return [...new Set(cuts)].sort((a, b) => a - b);
}

/** The part of a convex polygon where `inside` is at least 0. */
function clipped(polygon: Place[], inside: (place: Place) => number): Place[] {
  return polygon.flatMap((place, i): Place[] => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [inside(place), inside(next)];
    const crossing = place.map((value, axis) => mix(value, next[axis], here / (here - there))) as Place;
    return [...(here >= 0 ? [place] : []), ...(here * there < 0 ? [crossing] : [])];
  });
}

function sizeOf(polygon: Place[]): number {
  const fromFirst = polygon.map(([column, row]) => [column - polygon[0][0], row - polygon[0][1]]);
  return (
    Math.abs(fromFirst.slice(1).reduce((sum, b, i) => sum + fromFirst[i][0] * b[1] - fromFirst[i][1] * b[0], 0)) / 2
  );
}

/** In cells, each piece stretched by its slope. The corners run top left, top right, bottom right, bottom left. */
function surfaceOf({ heights, columns, rows }: Heightfield, [cellX, cellZ]: number[], corners: Place[]): number {
  const row = Math.floor((corners[0][1] + corners[3][1]) / 2);
  const [top, bottom] = [corners[0][1] - row, corners[3][1] - row];
  const [left, right] = [
    [corners[0][0], corners[3][0]],
    [corners[1][0], corners[2][0]],
  ];
  const [wholeFrom, wholeTo, end] = [Math.max(...left), Math.min(...right), Math.max(...right)];
  const stretched = (size: number, east: number, south: number): number =>
    size > NEGLIGIBLE ? size * Math.sqrt(1 + (east / cellX) ** 2 + (south / cellZ) ** 2) : 0;
  let sum = 0;
  for (let column = Math.floor(Math.min(...left)); column < end; column++) {
    // What the trapezoid has of the cell, and of its north-west triangle.
    let size = bottom - top;
    let northWest = size * (1 - (top + bottom) / 2);
    if (column < wholeFrom || column + 1 > wholeTo) {
      const part = clipped(
        clipped(corners, ([x]) => x - column),
        ([x]) => column + 1 - x,
      );
      size = sizeOf(part);
      northWest = sizeOf(clipped(part, ([x, z]) => column + row + 1 - x - z));
    }
    // A link's rounding may leave a pin just outside.
    const at = Math.min(Math.max(row, 0), rows - 2) * columns + Math.min(Math.max(column, 0), columns - 2);
    const below = at + columns;
    sum += stretched(northWest, heights[at + 1] - heights[at], heights[below] - heights[at]);
    sum += stretched(size - northWest, heights[below + 1] - heights[below], heights[below + 1] - heights[at + 1]);
  }
  return sum;
}

export function areaWithin(field: Heightfield, points: Vec3[], groundScale: readonly number[] = [1, 1]): Area {
  const cell = field.cellSize.map((size, axis) => size * groundScale[axis]);
  const places = points.map(([x, , z]): Place => [x / field.cellSize[0], z / field.cellSize[1]]);
  const edges = places.map((place, i): Edge => [place, places[(i + 1) % places.length]]);
  const cuts = cutsOf(edges);
  let [level, surface] = [0, 0];
  for (let i = 1; i < cuts.length; i++) {
    const [top, bottom] = [cuts[i - 1], cuts[i]];
    const middle = (top + bottom) / 2;
    const sides = edges.filter(([a, b]) => a[1] > middle !== b[1] > middle);
    sides.sort((a, b) => columnAt(a, middle) - columnAt(b, middle));
    for (let side = 0; side < sides.length; side += 2) {
      const corner = (next: number, row: number): Place => [columnAt(sides[side + next], row), row];
      const corners = [corner(0, top), corner(1, top), corner(1, bottom), corner(0, bottom)];
      level += sizeOf(corners);
      surface += surfaceOf(field, cell, corners);
    }
  }
  return { level: level * cell[0] * cell[1], surface: Number.isNaN(surface) ? null : surface * cell[0] * cell[1] };
}
