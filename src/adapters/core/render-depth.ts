import type { DiscSource } from '../../depth/checked-disc.js';
import type { DrapedShapes } from '../../depth/shape-table.js';
import type { Sift, Writing } from '../frame/render-state.js';
import type { Render } from '../frame/render.js';
import { drawnPart, projectorOf } from '../frame/view.js';
import type { Buffers, Depth, SiftOrMask, Wanted } from './graphics.js';
import type { DiscImage } from './types.js';

/** What a depth buffer holds of some of a render's draws, kept up by sifting one copy into the next. */
class Sieve {
  /** Up to the last sift. */
  sifted: Depth | undefined;
  /** With what has been drawn since. It is made when first needed, and holds until the pass goes on. */
  whole: Depth | undefined;
  readonly #excluded: Sift;

  /** `excluded` is how it takes excluded draws. */
  constructor(excluded: Sift) {
    this.#excluded = excluded;
  }

  siftFor(writing: Writing): Sift {
    return writing === 'exclude' ? this.#excluded : writing;
  }

  advance(sifted: Depth | undefined): void {
    for (const old of [this.sifted, this.whole]) if (old !== sifted) old?.release();
    [this.sifted, this.whole] = [sifted, undefined];
  }
}

/**
 * The GPU's side of one render: a method for each of the planner's steps, and no decision. Usually its surfaces are all
 * that the engine's buffer holds. Whatever else writes there, such as a sky box, is sifted out by comparing copies.
 */
export class RenderDepth {
  /** Those that it was last draped with, which its picks go by. */
  shapes: DrapedShapes | undefined;
  readonly #render: Render;
  readonly #onCopy: () => void;
  readonly #surfaces = new Sieve('skip');
  /** The same with what is excluded. It starts from the other's copy, once the two have to part. */
  readonly #everything = new Sieve('add');
  #buffers: Buffers;
  /** A copy from when discs were last draped. */
  #draped: Depth | undefined;
  /** How what has been drawn since the last sift is taken. */
  #writing: Writing = 'add';
  /** It is read when first needed, and holds until the pass goes on. */
  #buffer: Depth | undefined;

  constructor(render: Render, buffers: Buffers, onCopy: () => void) {
    this.#render = render;
    this.#buffers = buffers;
    this.#onCopy = onCopy;
  }

  /** `buffers` are the same ones, in what may be a later pass. */
  reopen(buffers: Buffers): void {
    this.#forgetBuffer();
    this.#buffers = buffers;
  }

  /** Keeps only those of an earlier render's surfaces that are still in the buffer. */
  siftOutEarlierDepth(earlier: RenderDepth | undefined): void {
    const inherited = earlier ? earlier.#sieves.map((sieve) => earlier.#siftRest(sieve)) : [undefined];
    inherited.forEach((depth, i) => [this.#surfaces, this.#everything][i].advance(this.#siftBuffer('erase', depth)));
    this.#forgetBuffer();
  }

  sift(how: Writing): void {
    this.#writing = how;
    for (const sieve of this.#sieves.reverse()) sieve.advance(this.#siftRest(sieve));
  }

  noteDraped(): void {
    const copy = this.#siftBuffer('add', this.#draped);
    this.#draped?.release();
    this.#draped = copy;
  }

  end(how: Writing): void {
    this.#writing = how;
    this.#readBuffer();
  }

  keep(): void {
    if (this.#readBuffer().isLive) for (const sieve of this.#sieves) this.#siftRest(sieve);
  }

  /** Paints what has been drawn since the last call. */
  drape(discs: DiscSource<DiscImage>, shapes: DrapedShapes | undefined): void {
    this.shapes = shapes;
    const { view, target } = this.#render;
    const projector = projectorOf(view, target, target.upsideDown);
    const mask = this.#draped && this.#siftBuffer('mask', this.#draped);
    try {
      const [linear, leftHanded] = [Boolean(view.linear), Boolean(view.leftHanded)];
      this.#buffers.drape({ depth: this.read(false), mask, projector, shapes, discs, linear, leftHanded });
    } finally {
      mask?.release();
    }
  }

  /** The depth that picks and discs go by. */
  read(includeExcluded: boolean): Depth {
    const sieve = this.#sieves[includeExcluded ? this.#sieves.length - 1 : 0];
    const [earlier, how] = [this.#earlierOf(sieve), sieve.siftFor(this.#writing)];
    if (earlier && how === 'skip') return earlier;
    return earlier || sieve.whole || how !== 'add' ? this.#siftRest(sieve) : this.#readBuffer();
  }

  prepare({ discs, shapes, excludes }: Wanted): Promise<unknown> {
    const { view, state, order } = this.#render;
    const sifts = state.isSifted || state.depth === 'kept' ? [this.#surfaces.siftFor(state.writing)] : [];
    return this.#buffers.prepare({
      discs,
      shapes,
      logDepth: Boolean(view.lens.logDepth),
      reversedDepth: Boolean(view.lens.reversedDepth),
      sifts: excludes ? [...sifts, 'add'] : sifts,
      isLayered: order === 'layered' || state.isResumed,
    });
  }

  release(): void {
    this.#forgetBuffer();
    for (const sieve of [this.#surfaces, this.#everything]) sieve.advance(undefined);
    this.#draped?.release();
  }

  get #sieves(): Sieve[] {
    return this.#everything.sifted || this.#writing === 'exclude'
      ? [this.#surfaces, this.#everything]
      : [this.#surfaces];
  }

  #earlierOf(sieve: Sieve): Depth | undefined {
    return sieve.sifted ?? this.#surfaces.sifted;
  }

  #siftRest(sieve: Sieve): Depth {
    return (sieve.whole ??= this.#siftBuffer(sieve.siftFor(this.#writing), this.#earlierOf(sieve)));
  }

  #readBuffer(): Depth {
    if (this.#buffer) return this.#buffer;
    this.#buffer = this.#buffers.readDepth(drawnPart(this.#render.view));
    if (!this.#buffer.isLive) this.#onCopy();
    return this.#buffer;
  }

  #siftBuffer(how: SiftOrMask, earlier: Depth | undefined): Depth {
    this.#onCopy();
    return this.#readBuffer().sift(how, earlier, Boolean(this.#render.view.lens.reversedDepth));
  }

  #forgetBuffer(): void {
    for (const sieve of [this.#surfaces, this.#everything]) sieve.advance(sieve.sifted);
    this.#buffer?.release();
    this.#buffer = undefined;
  }
}
