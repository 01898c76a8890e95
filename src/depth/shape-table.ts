// Keeps shapes on the GPU, in one texture of words that is read as a long row. A block is uploaded once, after the
// others, and never changed, so a draw that is recorded but not yet submitted still finds what it was given. When the
// texture is full, the blocks that are still in use move to a new one.
import { invert } from '../projection/invert.js';
import type { Vec3 } from '../projection/types.js';
import { ONE } from './chord-tree.js';
import type { DepthBuffer } from './depth-buffer.js';
import type { ShapeIndex } from './shape-index.js';
import type { ShapeList } from './shape-list.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';
import { packMeasuring, tilesOf, type Measuring } from './tiles.js';

/** In texels, as in shape-plane.wgsl. Every device allows as many rows. */
export const TABLE_WIDTH = 4096;
const FEWEST_ROWS = 8;
/** Every so many draws, it looks whether a far smaller texture would do. No block is kept unused for longer. */
const REVIEW_DRAWS = 64;

interface Block {
  words: Int32Array<ArrayBuffer>;
}

/** The API's side. */
export interface TableTexture {
  /** From now on it has this many rows, of which the first `keptRows` are as before. None are kept if the size changes. */
  renew(rows: number, keptRows: number): void;
  write(x: number, y: number, width: number, height: number, words: Uint32Array<ArrayBuffer>): void;
}

/** Some shapes for one target. */
export interface DrapedShapes {
  list: ShapeList;
  /** The target's pixels for each pixel of a width. */
  pixelScale: number;
  /** Whether the colours are sRGB, and the target holds light. */
  isLinear: boolean;
}

const texelsOf = (blocks: Block[]): number => blocks.reduce((sum, { words }) => sum + words.length / 4, 0);

export class ShapeTable {
  /** In the order of their addresses. */
  #addresses = new Map<Block, number>();
  readonly #uses = new WeakMap<Block, { count: number; last: number }>();
  /** Where each ring of an index is: a block that holds only until they move. */
  #directories = new WeakMap<ShapeIndex, Block>();
  #rows = 0;
  #end = 0;
  #draws = 0;

  get bytes(): number {
    return 16 * TABLE_WIDTH * this.#rows;
  }

  /** Uploads what the texture lacks, and writes `struct ShapeView` into `data` at `byteOffset`. */
  pack(texture: TableTexture, shapes: DrapedShapes, buffer: DepthBuffer, data: ArrayBuffer, byteOffset: number): void {
    const { list, pixelScale, isLinear } = shapes;
    const [parts, index, rings] = this.place(texture, list);
    const { basis } = list.index.planes[0];
    const origin = buffer.origin.map((value) => Math.round(Math.min(Math.max(value, -2e8), 2e8))) as Vec3;
    const inPlane = (at: number): number[] => {
      const steps = origin[0] * basis[at] + origin[1] * basis[at + 1] + origin[2] * basis[at + 2];
      return [Math.floor(steps / ONE), steps - Math.floor(steps / ONE) * ONE];
    };
    new StructWriter(data, byteOffset)
      .floats(...(invert(buffer.fromWorld(origin)) ?? new Float64Array(16)))
      .integers(...origin)
      .floats(pixelScale)
      .integers(...basis.slice(0, 3), parts, ...basis.slice(3, 6), index, ...basis.slice(6), rings)
      .integers(...inPlane(0), ...inPlane(3), list.index.nodeCount)
      // As far as shape-line.wgsl looks, or else shape-fill.wgsl.
      .floats(Math.max(1.5 * list.widestHalf * pixelScale + 0.5, 0.75))
      .integers(Number(isLinear));
  }

  /** Returns the addresses of its parts, its index, and the directory of its rings. */
  place(texture: TableTexture, { parts, index }: ShapeList): number[] {
    const needed: Block[] = [];
    this.#draws++;
    const use = (block: Block): void => {
      let uses = this.#uses.get(block);
      if (!uses) this.#uses.set(block, (uses = { count: 0, last: 0 }));
      if (uses.last === this.#draws) return;
      uses.count++;
      uses.last = this.#draws;
      needed.push(block);
    };
    for (const ring of index.rings) use(ring);
    use(index);
    use(parts);
    const missing = (): Block[] => needed.filter((block) => !this.#addresses.has(block));
    const room = texelsOf(missing()) + (this.#directories.has(index) ? 0 : index.rings.length);
    const isFull = this.#end + room > this.#rows * TABLE_WIDTH;
    if (isFull || this.#draws % REVIEW_DRAWS === 0) this.#review(texture, needed, index.rings.length, isFull);
    // Those that have lasted longest go first, where they can keep their addresses.
    const countOf = (block: Block): number => this.#uses.get(block)?.count ?? 0;
    this.#append(
      texture,
      missing().sort((a, b) => countOf(b) - countOf(a)),
    );

    let directory = this.#directories.get(index);
    if (!directory) {
      const words = new Int32Array(4 * index.rings.length);
      index.rings.forEach((ring, i) => {
        const address = this.#addresses.get(ring) as number;
        words[4 * i] = address;
        words[4 * i + 1] = ring.segments;
        words[4 * i + 2] = address + ring.boxes;
        words[4 * i + 3] = ring.boxCount;
      });
      this.#directories.set(index, (directory = { words }));
      this.#append(texture, [directory]);
    }
    return [parts, index, directory].map((block) => this.#addresses.get(block) as number);
  }

  /** The oldest blocks keep their addresses, so that an edit beside them doesn't have them uploaded again. */
  #review(texture: TableTexture, needed: Block[], spare: number, isFull: boolean): void {
    // The more often a block has been used, the longer it is waited for. Each step of a drag is used only once.
    const isInUse = (block: Block): boolean => {
      const use = this.#uses.get(block);
      return use !== undefined && this.#draws - use.last <= Math.min(use.count, REVIEW_DRAWS);
    };
    const wanted = [...new Set([...this.#addresses.keys(), ...needed])].filter(isInUse);
    const rowsFor = (blocks: Block[]): number => Math.ceil((texelsOf(blocks) + spare) / TABLE_WIDTH);
    if (rowsFor(needed) > TABLE_WIDTH) {
      throw new RangeError(
        `There are too many shapes: they need ${rowsFor(needed) / 16} MiB, and one texture holds 256`,
      );
    }
    const fitting = Math.min(Math.max(2 * rowsFor(wanted), FEWEST_ROWS), TABLE_WIDTH);
    const isTooLarge = this.#rows > 4 * fitting;
    if (!isFull && !isTooLarge) return;
    const rows = isTooLarge || this.#rows < 0.75 * fitting || this.#rows < rowsFor(wanted) ? fitting : this.#rows;

    const kept = new Map<Block, number>();
    this.#end = 0;
    for (const [block, address] of rows === this.#rows && rowsFor(wanted) <= rows ? this.#addresses : []) {
      if (!isInUse(block)) break;
      kept.set(block, address);
      this.#end += texelsOf([block]);
    }
    [this.#addresses, this.#directories, this.#rows] = [kept, new WeakMap(), rows];
    texture.renew(rows, Math.ceil(this.#end / TABLE_WIDTH));
  }

  #append(texture: TableTexture, blocks: Block[]): void {
    const [start, words] = [this.#end, new Uint32Array(4 * texelsOf(blocks))];
    for (const block of blocks) {
      words.set(new Uint32Array(block.words.buffer), 4 * (this.#end - start));
      this.#addresses.set(block, this.#end);
      this.#end += block.words.length / 4;
    }
    // The rest of a row, then whole rows, then the start of one.
    for (let at = start; at < this.#end;) {
      const x = at % TABLE_WIDTH;
      const width = Math.min(TABLE_WIDTH - x, this.#end - at);
      const height = width === TABLE_WIDTH ? Math.floor((this.#end - at) / TABLE_WIDTH) : 1;
      const from = 4 * (at - start);
      texture.write(x, Math.floor(at / TABLE_WIDTH), width, height, words.subarray(from, from + 4 * width * height));
      at += width * height;
    }
  }
}

/** A draw's data has `struct DepthBuffer`, `struct Measuring`, and here `struct ShapeView`. */
export const SHAPE_VIEW_OFFSET = 2 * UNIFORM_ALIGNMENT;

/** A draw's data but for its `struct ShapeView`. Every tile of the view is measured, and is a quad. */
export function shapeDrawOf(
  buffer: DepthBuffer,
  fromBottom: boolean,
): Measuring & { data: ArrayBuffer; vertices: number } {
  const data = new ArrayBuffer(SHAPE_VIEW_OFFSET + UNIFORM_ALIGNMENT);
  const tiles = tilesOf(buffer.texels);
  const vertices = 6 * (tiles[2] - tiles[0]) * (tiles[3] - tiles[1]);
  const draw = { data, tiles, vertices, pixelDiscCount: 0, pixelDiscsOffset: 0 };
  buffer.pack(data, fromBottom);
  packMeasuring(data, draw, tiles);
  return draw;
}
