import type { Grid } from './grid.js';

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

function measureLeaves({ heights, columns, rows }: Grid, { across, down, low, high }: ChunkLevel): boolean {
  let hasHoles = false;
  for (let chunk = 0; chunk < across * down; chunk++) {
    const left = (chunk % across) * CHUNK_CELLS;
    const top = Math.floor(chunk / across) * CHUNK_CELLS;
    const right = Math.min(left + CHUNK_CELLS, columns - 1);
    const bottom = Math.min(top + CHUNK_CELLS, rows - 1);
    let lowest = Infinity;
    let highest = -Infinity;
    for (let row = top; row <= bottom; row++) {
      for (let i = row * columns + left, end = row * columns + right; i <= end; i++) {
        const height = heights[i];
        if (height < lowest) lowest = height;
        if (height > highest) highest = height;
        if (height !== height) hasHoles = true;
      }
    }
    low[chunk] = lowest;
    high[chunk] = highest;
  }
  return hasHoles;
}

/** Compares each coarse cell's two triangles with every sample under them. Cells at the far borders are cut short. */
function measureErrors({ heights, columns, rows }: Grid, level: ChunkLevel, stride: number): void {
  const span = stride * CHUNK_CELLS;
  for (let top = 0; top < rows - 1; top += stride) {
    const depth = Math.min(stride, rows - 1 - top);
    const firstChunk = Math.floor(top / span) * level.across;
    for (let left = 0; left < columns - 1; left += stride) {
      const width = Math.min(stride, columns - 1 - left);
      const corner = top * columns + left;
      const northWest = heights[corner];
      const northEast = heights[corner + width];
      const southWest = heights[corner + depth * columns];
      const southEast = heights[corner + depth * columns + width];
      const perColumn = 1 / width;
      const chunk = firstChunk + Math.floor(left / span);
      let worst = level.error[chunk];
      for (let row = 0; row <= depth; row++) {
        const v = row / depth;
        for (let column = 0; column <= width; column++) {
          const u = column * perColumn;
          const drawn =
            u + v <= 1
              ? northWest + u * (northEast - northWest) + v * (southWest - northWest)
              : southEast + (1 - u) * (southWest - southEast) + (1 - v) * (northEast - southEast);
          const actual = heights[corner + row * columns + column];
          const gap = Math.abs(drawn - actual);
          if (gap > worst) worst = gap;
          else if (gap !== gap && (drawn === drawn || actual === actual)) level.misplacesHoles[chunk] = 1;
        }
      }
      level.error[chunk] = worst;
    }
  }
}

/** A parent's bounds and errors cover its children's, so refining never makes anything worse. */
function inherit(parents: ChunkLevel, children: ChunkLevel): void {
  for (let child = 0; child < children.across * children.down; child++) {
    const parent = (Math.floor(child / children.across) >> 1) * parents.across + ((child % children.across) >> 1);
    parents.low[parent] = Math.min(parents.low[parent], children.low[child]);
    parents.high[parent] = Math.max(parents.high[parent], children.high[child]);
    parents.error[parent] = Math.max(parents.error[parent], children.error[child]);
    parents.misplacesHoles[parent] |= children.misplacesHoles[child];
  }
}

export function buildChunkTree(grid: Grid): ChunkTree {
  const levels = [emptyLevel(grid, 0)];
  const hasHoles = measureLeaves(grid, levels[0]);
  for (let level = 1; levels[level - 1].low.length > 1; level++) {
    levels.push(emptyLevel(grid, level));
    inherit(levels[level], levels[level - 1]);
    measureErrors(grid, levels[level], 1 << level);
  }
  return { levels, hasHoles };
}

/** Of the ground alone; [0, 0] when there is none. */
export function groundRange({ levels }: ChunkTree): [low: number, high: number] {
  const { low, high } = levels[levels.length - 1];
  return low[0] <= high[0] ? [low[0], high[0]] : [0, 0];
}
