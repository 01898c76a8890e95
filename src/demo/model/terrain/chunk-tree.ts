import type { SampleRegion } from 'depthpick';
import { clamp } from '../math.js';
import { wholeOf, type Grid } from './grid.js';

/** Every chunk is this many cells a side. At level n, a cell spans 2ⁿ cells of the grid. */
export const CHUNK_CELLS = 8;

/** One level of the quadtree; each array has an entry a chunk, in rows. */
export interface ChunkLevel {
  across: number;
  down: number;
  /** Of the samples under the chunk. Low is above high where all are holes. */
  low: Float32Array;
  high: Float32Array;
  /** The largest gap in height between the chunk's triangles and the samples under it. */
  error: Float32Array;
  /** 1 where the chunk's triangles misplace the edge of a hole, which is an error sideways of up to one cell. */
  misplacesHoles: Uint8Array;
}

export interface ChunkTree {
  /** Finest first; the last has one chunk. */
  levels: ChunkLevel[];
  hasHoles: boolean;
}

function emptyLevel({ columns, rows }: Grid, level: number): ChunkLevel {
  const across = Math.ceil((columns - 1) / (CHUNK_CELLS << level));
  const down = Math.ceil((rows - 1) / (CHUNK_CELLS << level));
  const count = across * down;
  return {
    across,
    down,
    low: new Float32Array(count).fill(Infinity),
    high: new Float32Array(count).fill(-Infinity),
    error: new Float32Array(count),
    misplacesHoles: new Uint8Array(count),
  };
}

/** Up to this level a chunk's error is measured against every sample. Above, that would cost what the grid does. */
const LAST_EXACT_LEVEL = 3;

/** Returns whether it has a hole. */
function measureLeaf(
  { heights, columns, rows }: Grid,
  { across, low, high }: ChunkLevel,
  x: number,
  z: number,
): boolean {
  const [left, top] = [x * CHUNK_CELLS, z * CHUNK_CELLS];
  const right = Math.min(left + CHUNK_CELLS, columns - 1);
  const bottom = Math.min(top + CHUNK_CELLS, rows - 1);
  let lowest = Infinity;
  let highest = -Infinity;
  let hasHole = false;
  for (let row = top; row <= bottom; row++) {
    for (let i = row * columns + left, end = row * columns + right; i <= end; i++) {
      const height = heights[i];
      if (height < lowest) lowest = height;
      if (height > highest) highest = height;
      if (height !== height) hasHole = true;
    }
  }
  low[z * across + x] = lowest;
  high[z * across + x] = highest;
  return hasHole;
}

/**
 * The largest gap between a chunk's triangles and every `step`th sample under them, and whether they misplace a hole.
 * Cells at the far borders are cut short.
 */
function measureGap(
  { heights, columns, rows }: Grid,
  stride: number,
  step: number,
  x: number,
  z: number,
): [number, boolean] {
  const span = stride * CHUNK_CELLS;
  let worst = 0;
  let misplacesHoles = false;
  for (let top = z * span; top < Math.min((z + 1) * span, rows - 1); top += stride) {
    const depth = Math.min(stride, rows - 1 - top);
    for (let left = x * span; left < Math.min((x + 1) * span, columns - 1); left += stride) {
      const width = Math.min(stride, columns - 1 - left);
      const corner = top * columns + left;
      const northWest = heights[corner];
      const northEast = heights[corner + width];
      const southWest = heights[corner + depth * columns];
      const southEast = heights[corner + depth * columns + width];
      // A cut cell's diagonal crosses its children's edges, where the gap can be larger than at their corners.
      const caution = step > 1 && width * depth < stride * stride ? 2 : 1;
      for (let down = 0; down < depth + step; down += step) {
        const row = Math.min(down, depth);
        const v = row / depth;
        for (let along = 0; along < width + step; along += step) {
          const column = Math.min(along, width);
          const u = column / width;
          const drawn =
            u + v <= 1
              ? northWest + u * (northEast - northWest) + v * (southWest - northWest)
              : southEast + (1 - u) * (southWest - southEast) + (1 - v) * (northEast - southEast);
          const actual = heights[corner + row * columns + column];
          const gap = caution * Math.abs(drawn - actual);
          if (gap > worst) worst = gap;
          else if (gap !== gap && (drawn === drawn || actual === actual)) misplacesHoles = true;
        }
      }
    }
  }
  return [worst, misplacesHoles];
}

/** A parent's bounds and errors cover its children's, so refining never makes anything worse. */
function measureParent(grid: Grid, { levels }: ChunkTree, level: number, x: number, z: number): void {
  const [own, children] = [levels[level], levels[level - 1]];
  const isExact = level <= LAST_EXACT_LEVEL;
  const [gap, misplacesHoles] = measureGap(grid, 1 << level, isExact ? 1 : 1 << (level - 1), x, z);
  let [low, high, error, holes] = [Infinity, -Infinity, 0, Number(misplacesHoles)];
  for (let row = 2 * z; row < Math.min(2 * z + 2, children.down); row++) {
    for (let column = 2 * x; column < Math.min(2 * x + 2, children.across); column++) {
      const child = row * children.across + column;
      low = Math.min(low, children.low[child]);
      high = Math.max(high, children.high[child]);
      error = Math.max(error, children.error[child]);
      holes |= children.misplacesHoles[child];
    }
  }
  const i = z * own.across + x;
  own.low[i] = low;
  own.high[i] = high;
  // Else the gap is to the children's triangles, and they have their own to the samples.
  own.error[i] = isExact ? Math.max(error, gap) : error + gap;
  own.misplacesHoles[i] = holes;
}

/** Measures the chunks that hold any sample of the region. The result is the same as from building anew. */
export function refreshChunks(grid: Grid, tree: ChunkTree, { column, row, columns, rows }: SampleRegion): void {
  tree.levels.forEach((chunks, level) => {
    const chunkOf = (sample: number, count: number): number =>
      clamp(Math.floor(sample / (CHUNK_CELLS << level)), 0, count - 1);
    for (let z = chunkOf(row - 1, chunks.down); z <= chunkOf(row + rows - 1, chunks.down); z++) {
      for (let x = chunkOf(column - 1, chunks.across); x <= chunkOf(column + columns - 1, chunks.across); x++) {
        if (level > 0) measureParent(grid, tree, level, x, z);
        else if (measureLeaf(grid, chunks, x, z)) tree.hasHoles = true;
      }
    }
  });
}

export function buildChunkTree(grid: Grid): ChunkTree {
  const tree = { levels: [emptyLevel(grid, 0)], hasHoles: false };
  while (tree.levels[tree.levels.length - 1].low.length > 1) tree.levels.push(emptyLevel(grid, tree.levels.length));
  refreshChunks(grid, tree, wholeOf(grid));
  return tree;
}

/** Of the ground alone; [0, 0] when there is none. */
export function groundRange({ levels }: ChunkTree): [low: number, high: number] {
  const { low, high } = levels[levels.length - 1];
  return low[0] <= high[0] ? [low[0], high[0]] : [0, 0];
}
