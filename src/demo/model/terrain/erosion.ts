import { hash } from './noise.js';

/** A square landscape to carve. Where `uplift` is 0 lies the lake that everything drains to. */
export interface Landscape {
  heights: Float32Array;
  uplift: Float32Array;
  /** The steepest slope that the rock holds. */
  steepest: Float32Array;
  size: number;
  cellSize: number;
}

const STEP_X = [1, -1, 0, 0, 1, -1, 1, -1];
const STEP_Z = [0, 0, 1, -1, 1, 1, -1, -1];
const LEVELS_PER_METRE = 4;
const LEVELS = 4096 * LEVELS_PER_METRE;

/** Every cell, in the order that a flood rising from the lake reaches it. That leaves no pit without a way out. */
function floodOrder({ heights, uplift, size }: Landscape): Int32Array {
  const order = new Int32Array(heights.length);
  const first = new Int32Array(LEVELS).fill(-1);
  const next = new Int32Array(heights.length).fill(-2);
  const enqueue = (cell: number, level: number): void => {
    next[cell] = first[level];
    first[level] = cell;
  };
  for (let cell = 0; cell < heights.length; cell++) if (uplift[cell] === 0) enqueue(cell, 0);
  let count = 0;
  for (let level = 0; level < LEVELS; level++) {
    for (let cell = first[level]; cell >= 0; cell = first[level]) {
      first[level] = next[cell];
      order[count++] = cell;
      const row = (cell / size) | 0;
      const column = cell - row * size;
      for (let k = 0; k < 4; k++) {
        const x = column + STEP_X[k];
        const z = row + STEP_Z[k];
        const neighbour = z * size + x;
        if (x < 0 || z < 0 || x >= size || z >= size || next[neighbour] !== -2) continue;
        enqueue(neighbour, Math.min(LEVELS - 1, Math.max(level, (heights[neighbour] * LEVELS_PER_METRE) | 0)));
      }
    }
  }
  return order;
}

/** The direction each cell drains in. Chance has a say, or streams would run along the grid's eight directions. */
function drainage({ heights, size }: Landscape, order: Int32Array, seed: number): Uint8Array {
  const rank = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) rank[order[i]] = i;
  const directions = new Uint8Array(order.length);
  for (let row = 0, cell = 0; row < size; row++) {
    for (let column = 0; column < size; column++, cell++) {
      let best = -Infinity;
      for (let k = 0; k < 8; k++) {
        const x = column + STEP_X[k];
        const z = row + STEP_Z[k];
        if (x < 0 || z < 0 || x >= size || z >= size || rank[z * size + x] > rank[cell]) continue;
        const slope = (heights[cell] - heights[z * size + x]) * (k < 4 ? 1 : Math.SQRT1_2);
        const score = slope * (0.35 + hash(cell, k, seed));
        if (score > best) {
          best = score;
          directions[cell] = k;
        }
      }
    }
  }
  return directions;
}

/**
 * Moves the land by `share` toward the shape in which rivers cut as fast as rock rises: the more land drains through
 * a cell, the gentler its slope (the stream power law).
 */
export function erode(land: Landscape, share: number, seed: number): void {
  const { heights, uplift, steepest, size, cellSize } = land;
  const order = floodOrder(land);
  const directions = drainage(land, order, seed);
  const offsets = STEP_X.map((x, k) => x + STEP_Z[k] * size);

  const catchment = new Float32Array(heights.length).fill(cellSize * cellSize);
  for (let i = order.length - 1; i >= 0; i--) {
    const cell = order[i];
    if (uplift[cell] > 0) catchment[cell + offsets[directions[cell]]] += catchment[cell];
  }
  for (const cell of order) {
    if (uplift[cell] === 0) {
      heights[cell] = 0;
      continue;
    }
    const slope = Math.min(steepest[cell], uplift[cell] / Math.sqrt(catchment[cell]));
    const run = cellSize * (directions[cell] < 4 ? 1 : Math.SQRT2);
    heights[cell] += share * (heights[cell + offsets[directions[cell]]] + slope * run - heights[cell]);
  }
}

/** Rounds off what is one cell wide. */
export function soften(heights: Float32Array, size: number, share: number): void {
  const before = heights.slice();
  for (let row = 0, cell = 0; row < size; row++) {
    for (let column = 0; column < size; column++, cell++) {
      const across = column > 0 && column < size - 1 ? before[cell - 1] + before[cell + 1] : 2 * before[cell];
      const down = row > 0 && row < size - 1 ? before[cell - size] + before[cell + size] : 2 * before[cell];
      heights[cell] += share * ((across + down) / 4 - before[cell]);
    }
  }
}
