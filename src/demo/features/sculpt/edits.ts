import type { SampleRegion } from 'depthpick';
import { bandsOf, copyRegion, pasteRegion, widened } from '../../model/terrain/grid.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import { dabber, regionUnder, type Dab } from './brush.js';

/** Samples a side. Stored edits depend on it. */
export const TILE = 64;
/** The oldest strokes are forgotten beyond this, but never the last. */
const UNDO_BYTES = 128 * 2 ** 20;
const SAMPLES_A_STEP = 2 ** 16;

/** Heights by the number of their tile, counted in rows. */
export type Tiles = Map<number, Float32Array>;
/** Work that may be paused at each yield, so that a large change doesn't hold up the page. */
export type Steps = Generator<void>;

const bitsOf = ({ buffer, byteOffset, length }: Float32Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length);

/** The changes to one terrain's heights, stroke by stroke. */
export class Edits {
  readonly terrain: Terrain;
  /** The tiles as they were opened, for those that now differ. */
  readonly originals: Tiles = new Map();
  /** The tiles as they were last saved, for those that have changed since. */
  readonly unsaved: Tiles = new Map();
  undoable: Tiles[] = [];
  redoable: Tiles[] = [];
  /** The tiles that the stroke under way has touched, as they were before it. */
  #before: Tiles = new Map();
  readonly #across: number;
  readonly #undoBytes: number;

  constructor(terrain: Terrain, undoBytes = UNDO_BYTES) {
    this.terrain = terrain;
    this.#across = Math.ceil(terrain.grid.columns / TILE);
    this.#undoBytes = undoBytes;
  }

  regionOf(tile: number): SampleRegion {
    const [column, row] = [TILE * (tile % this.#across), TILE * Math.floor(tile / this.#across)];
    return widened({ column, row, columns: TILE, rows: TILE }, 0, this.terrain.grid);
  }

  heightsOf(tile: number): Float32Array {
    return copyRegion(this.terrain.grid, this.regionOf(tile));
  }

  /** A copy of every tile that differs from the one opened. */
  edited(): Tiles {
    return new Map(Array.from(this.originals.keys(), (tile) => [tile, this.heightsOf(tile)]));
  }

  get isMidStroke(): boolean {
    return this.#before.size > 0;
  }

  /** A sample as it was before the stroke under way. */
  heightBefore(column: number, row: number): number {
    const { heights, columns } = this.terrain.grid;
    const left = column - (column % TILE);
    const tile = this.#before.get(Math.floor(row / TILE) * this.#across + left / TILE);
    return tile ? tile[(row % TILE) * Math.min(TILE, columns - left) + column - left] : heights[row * columns + column];
  }

  *dab(dab: Dab): Steps {
    const { grid } = this.terrain;
    const region = regionUnder(grid, dab);
    if (region.columns * region.rows === 0) return;
    const apply = dabber(grid, dab);
    for (const band of bandsOf(region, SAMPLES_A_STEP)) {
      for (let row = Math.floor(band.row / TILE); row * TILE < band.row + band.rows; row++) {
        for (let column = Math.floor(band.column / TILE); column * TILE < band.column + band.columns; column++) {
          this.#remember(row * this.#across + column);
        }
      }
      this.terrain.heights.edit(band, () => apply(band));
      yield;
    }
  }

  /** Makes one step of undo of all since the last. */
  *endStroke(): Steps {
    const stroke = yield* this.#settle();
    if (stroke.size === 0) return;
    this.undoable.push(stroke);
    this.redoable = [];
    const bytes = (): number => this.undoable.reduce((sum, { size }) => sum + 4 * TILE * TILE * size, 0);
    while (this.undoable.length > 1 && bytes() > this.#undoBytes) this.undoable.shift();
  }

  /** Takes back the stroke under way, leaving no trace. */
  *dropStroke(): Steps {
    yield* this.put(new Map(this.#before));
  }

  *undo(): Steps {
    const stroke = this.undoable.pop();
    if (stroke) this.redoable.push(yield* this.put(stroke));
  }

  *redo(): Steps {
    const stroke = this.redoable.pop();
    if (stroke) this.undoable.push(yield* this.put(stroke));
  }

  /** These edits in place of all others. It is a stroke like any other, and so can be undone. */
  *replace(tiles: Tiles): Steps {
    yield* this.#paste(new Map([...this.originals, ...tiles]));
    yield* this.endStroke();
  }

  /** Sets tiles outside the history. Returns what they held. */
  *put(tiles: Tiles): Generator<void, Tiles> {
    yield* this.#paste(tiles);
    return yield* this.#settle();
  }

  *#paste(tiles: Tiles): Steps {
    for (const [tile, heights] of tiles) {
      this.#remember(tile);
      const region = this.regionOf(tile);
      this.terrain.heights.edit(region, (grid) => pasteRegion(grid, region, heights));
      yield;
    }
  }

  #remember(tile: number): void {
    if (this.#before.has(tile)) return;
    const heights = this.heightsOf(tile);
    this.#before.set(tile, heights);
    if (!this.originals.has(tile)) this.originals.set(tile, heights);
  }

  /** Returns what the tiles that really changed held before. */
  *#settle(): Generator<void, Tiles> {
    const before = this.#before;
    for (const [tile, old] of before) {
      const now = bitsOf(this.heightsOf(tile));
      const isSameAs = (other: Float32Array): boolean => bitsOf(other).every((word, i) => word === now[i]);
      if (isSameAs(this.originals.get(tile) ?? old)) this.originals.delete(tile);
      if (isSameAs(old)) before.delete(tile);
      else if (!this.unsaved.has(tile)) this.unsaved.set(tile, old);
      yield;
    }
    this.#before = new Map();
    return before;
  }
}

const byTerrain = new WeakMap<Terrain, Edits>();

export function editsOf(terrain: Terrain): Edits {
  const edits = byTerrain.get(terrain) ?? new Edits(terrain);
  byTerrain.set(terrain, edits);
  return edits;
}

/** Whether its heights differ from those that were opened. */
export const isEdited = (terrain: Terrain): boolean => editsOf(terrain).originals.size > 0;
