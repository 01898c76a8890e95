// The area inside some pins, by the even-odd rule as it is draped. It is cut into trapezoids that each lie in one row of
// cells, and those into the terrain's triangles, so both figures are exact. Places here count columns and rows.
import type { Heightfield, Vec3 } from 'depthpick';
import { clamp, mix } from '../../model/math.js';
import type { GroundScale } from '../../model/terrain/ground-scale.js';
import type { Terrain } from '../../model/terrain/terrain.js';

type Place = [column: number, row: number];
type Edge = [Place, Place];
/** Its columns at the top and at the bottom. */
type Side = [number, number];

interface Trapezoid {
  top: number;
  bottom: number;
  left: Side;
  right: Side;
}

/** In square metres on the ground. */
export interface Area {
  level: number;
  /** Of the slopes themselves. Null where some of it has no ground. */
  surface: number | null;
}

/** A sliver of a triangle that is only rounding, in cells. */
const NEGLIGIBLE = 1e-9;
/** How many cells in a row make a run. */
const RUN = 32;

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

function trapezoidsOf(ring: Place[]): Trapezoid[] {
  const edges = ring.map((place, i): Edge => [place, ring[(i + 1) % ring.length]]);
  const cuts = cutsOf(edges);
  return cuts.slice(1).flatMap((bottom, i) => {
    const top = cuts[i];
    const sides = edges
      .filter(([a, b]) => a[1] > top !== b[1] > top)
      .map((edge): Side => [columnAt(edge, top), columnAt(edge, bottom)])
      .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
    return sides.flatMap((left, side) => (side % 2 ? [] : [{ top, bottom, left, right: sides[side + 1] }]));
  });
}

/** The mean of max(value, 0) while the value runs from `a` to `b`. */
const meanAbove = (a: number, b: number): number =>
  a * b < 0 ? Math.max(a, b) ** 2 / (2 * Math.abs(a - b)) : Math.max((a + b) / 2, 0);

/** How much of a trapezoid lies east of a line, which is at these columns at its top and at its bottom. */
function eastOf({ top, bottom, left, right }: Trapezoid, above: number, below: number): number {
  return (bottom - top) * (meanAbove(right[0] - above, right[1] - below) - meanAbove(left[0] - above, left[1] - below));
}

/** Measures areas on some ground, for as long as its heights stay as they are. */
export class AreaMeter {
  readonly #field: Heightfield;
  readonly #scale: GroundScale;
  /** A cell's sides on the ground, in the row that is being measured. */
  #cell = [1, 1];
  /** The surface of each run of cells that has been asked for. With these, dragging a pin doesn't visit every cell inside. */
  readonly #runs: Float64Array;

  constructor({ field, scale }: Pick<Terrain, 'field' | 'scale'>) {
    this.#field = field;
    this.#scale = scale;
    this.#runs = new Float64Array(Math.ceil((field.rows * field.columns) / RUN));
  }

  within(points: Vec3[]): Area {
    const { cellSize } = this.#field;
    let [level, surface] = [0, 0];
    for (const trapezoid of trapezoidsOf(points.map(([x, , z]) => [x / cellSize[0], z / cellSize[1]]))) {
      const { top, bottom, left, right } = trapezoid;
      const [above, below] = [right[0] - left[0], right[1] - left[1]];
      // A map's scale changes within a row too, and at the centroid it has its mean.
      const [width, depth] = this.#cellAt(
        mix(top, bottom, above + below > NEGLIGIBLE ? (above + 2 * below) / (3 * (above + below)) : 0.5),
      );
      level += (((bottom - top) * (above + below)) / 2) * width * depth;
      this.#cell = this.#cellAt(Math.floor(top) + 0.5);
      surface += this.#surfaceOf(trapezoid) * width * depth;
    }
    return { level, surface: Number.isNaN(surface) ? null : surface };
  }

  #cellAt(row: number): number[] {
    const { cellSize } = this.#field;
    return this.#scale.at(row * cellSize[1]).map((scale, axis) => scale * cellSize[axis]);
  }

  /** In cells. */
  #surfaceOf(trapezoid: Trapezoid): number {
    const { columns, rows } = this.#field;
    const { left, right } = trapezoid;
    const row = Math.floor(trapezoid.top);
    const [top, bottom] = [trapezoid.top - row, trapezoid.bottom - row];
    const [wholeFrom, wholeTo, end] = [Math.max(...left), Math.min(...right), Math.max(...right)];
    // A link's rounding may leave a pin just outside.
    const start = clamp(row, 0, rows - 2) * columns;
    let sum = 0;
    for (let column = Math.floor(Math.min(...left)); column < end;) {
      const at = start + clamp(column, 0, columns - 2);
      if (at % RUN === 0 && bottom - top === 1 && column >= wholeFrom && column + RUN <= wholeTo) {
        sum += this.#runs[at / RUN] ||= this.#surfaceOfRun(at);
        column += RUN;
      } else {
        const pastDiagonal = eastOf(trapezoid, column + 1 - top, column + 1 - bottom);
        const northWest = eastOf(trapezoid, column, column) - pastDiagonal;
        sum += this.#surfaceOfCell(at, northWest, pastDiagonal - eastOf(trapezoid, column + 1, column + 1));
        column++;
      }
    }
    return sum;
  }

  #surfaceOfRun(first: number): number {
    let sum = 0;
    for (let at = first; at < first + RUN; at++) sum += this.#surfaceOfCell(at, 0.5, 0.5);
    return sum;
  }

  /** So much of each of its two triangles, stretched by their slopes. */
  #surfaceOfCell(at: number, northWest: number, southEast: number): number {
    const { heights, columns } = this.#field;
    const below = at + columns;
    return (
      this.#stretched(northWest, heights[at + 1] - heights[at], heights[below] - heights[at]) +
      this.#stretched(southEast, heights[below + 1] - heights[below], heights[below + 1] - heights[at + 1])
    );
  }

  #stretched(size: number, east: number, south: number): number {
    return size > NEGLIGIBLE ? size * Math.sqrt(1 + (east / this.#cell[0]) ** 2 + (south / this.#cell[1]) ** 2) : 0;
  }
}
