import type { DiscSource } from '../../depth/checked-disc.js';
import type { DiscConstants } from '../../depth/disc-batch.js';
import type { DepthPick, PickOptions } from '../../depth/pick.js';
import type { Sift } from '../frame/render-state.js';
import type { Render } from '../frame/render.js';
import { drawnPart, projectorOf } from '../frame/view.js';
import type { Buffers, Depth, SiftOrMask } from './graphics.js';
import type { DiscImage } from './types.js';

/**
 * The GPU's side of one render: a method for each of the planner's steps, and no decision. Usually its surfaces are all
 * that the engine's buffer holds. Whatever else writes there, such as a sky box, is sifted out by comparing copies.
 */
export class RenderDepth {
  readonly #render: Render;
  readonly #onCopy: () => void;
  #buffers: Buffers;
  /** Copies from the last sift, and from when discs were last draped. */
  #sifted: Depth | undefined;
  #draped: Depth | undefined;
  /** How the pass that has ended is to be sifted. */
  #lastWriting: Sift = 'add';
  /** These two are made when they are first needed, and hold until the pass goes on. */
  #buffer: Depth | undefined;
  #surfaces: Depth | undefined;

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
    this.#sifted = this.#siftBuffer('erase', earlier && earlier.#siftedSurfaces());
    this.#forgetBuffer();
  }

  sift(how: Sift): void {
    this.#sifted = this.#replace(this.#sifted, how);
  }

  noteDraped(): void {
    this.#draped = this.#replace(this.#draped, 'add');
  }

  end(how: Sift): void {
    this.#lastWriting = how;
    this.#readBuffer();
  }

  keep(): void {
    if (this.#readBuffer().isLive) this.#siftedSurfaces();
  }

  /** Paints what has been drawn since the last call. */
  drape(discs: DiscSource<DiscImage>): void {
    const { view, target } = this.#render;
    const projector = projectorOf(view, target, target.upsideDown);
    const mask = this.#draped && this.#siftBuffer('mask', this.#draped);
    try {
      const [linear, leftHanded] = [Boolean(view.linear), Boolean(view.leftHanded)];
      this.#buffers.drape({ depth: this.#readSurfaces(), mask, projector, discs, linear, leftHanded });
    } finally {
      mask?.release();
    }
  }

  /** In the target's own pixels. */
  pick(x: number, y: number, options: PickOptions | undefined): Promise<DepthPick | null> {
    return this.#readSurfaces().pick(projectorOf(this.#render.view, this.#render.target), x, y, options);
  }

  prepare(discs: DiscConstants[]): Promise<unknown> {
    const { view, state, order } = this.#render;
    return this.#buffers.prepare({
      discs,
      logDepth: Boolean(view.lens.logDepth),
      reversedDepth: Boolean(view.lens.reversedDepth),
      lastSift: state.isSifted || state.depth === 'kept' ? state.writing : undefined,
      isLayered: order === 'layered' || state.isResumed,
    });
  }

  release(): void {
    this.#forgetBuffer();
    for (const copy of [this.#sifted, this.#draped]) copy?.release();
  }

  #readBuffer(): Depth {
    if (this.#buffer) return this.#buffer;
    this.#buffer = this.#buffers.readDepth(drawnPart(this.#render.view));
    if (!this.#buffer.isLive) this.#onCopy();
    return this.#buffer;
  }

  #readSurfaces(): Depth {
    return this.#sifted || this.#surfaces ? this.#siftedSurfaces() : this.#readBuffer();
  }

  #siftedSurfaces(): Depth {
    return (this.#surfaces ??= this.#siftBuffer(this.#lastWriting, this.#sifted));
  }

  #siftBuffer(how: SiftOrMask, earlier: Depth | undefined): Depth {
    this.#onCopy();
    return this.#readBuffer().sift(how, earlier, Boolean(this.#render.view.lens.reversedDepth));
  }

  /** The buffer as it is now, sifted against an earlier copy which it takes the place of. */
  #replace(earlier: Depth | undefined, how: Sift): Depth {
    const copy = this.#siftBuffer(how, earlier);
    earlier?.release();
    this.#forgetBuffer();
    return copy;
  }

  #forgetBuffer(): void {
    for (const depth of [this.#buffer, this.#surfaces]) depth?.release();
    this.#buffer = this.#surfaces = undefined;
  }
}
