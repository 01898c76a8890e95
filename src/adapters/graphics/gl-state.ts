import type { Rectangle } from 'depthpick';
import type { TrackedState } from '../../webgl/tracked-state.js';
import type { DrawState } from '../core/recorder.js';
import type { Coverage, Raster } from '../frame/record.js';
import { coverageOf } from './api.js';
import { LastRaster } from './last-raster.js';

const ALWAYS = 0x0207;

/**
 * What a context has been told, which is not always what an engine's call or material says: three.js can lock its masks,
 * and a host such as a map sets a depth range behind the engine's back.
 */
export class GlState implements DrawState {
  readonly #on: TrackedState['on'];
  readonly #args: TrackedState['args'];
  readonly #raster = new LastRaster();
  #depthRange: Raster['depthRange'];

  constructor({ on, args }: TrackedState) {
    this.#on = on;
    this.#args = args;
  }

  get testsDepth(): boolean {
    return this.#on.DEPTH_TEST && this.#args.depthFunc[0] !== ALWAYS;
  }

  /** No depth is written while the test is off. */
  get writesDepth(): boolean {
    return this.#on.DEPTH_TEST && this.#args.depthMask[0] === 1;
  }

  get flattensDepth(): boolean {
    return this.#args.depthRange[0] === this.#args.depthRange[1];
  }

  /** How many of red, green and blue are written. */
  get channels(): number {
    const mask = this.#args.colorMask;
    return mask[0] + mask[1] + mask[2];
  }

  get coverage(): Coverage {
    const testsStencil = this.#on.STENCIL_TEST && this.#args.stencilFunc[0] !== ALWAYS;
    return coverageOf(this.channels > 0, testsStencil, this.#on.BLEND || this.channels < 3);
  }

  /** In a target of this height. A range of no extent is a sky's, and not the view's. */
  rasterIn(height: number, upsideDown = false): Raster {
    const { viewport, scissor, depthRange } = this.#args;
    const isKnown = depthRange[0] === (this.#depthRange?.[0] ?? 0) && depthRange[1] === (this.#depthRange?.[1] ?? 1);
    if (!isKnown && !this.flattensDepth) {
      this.#depthRange = depthRange[0] === 0 && depthRange[1] === 1 ? undefined : [depthRange[0], depthRange[1]];
    }
    const cut = this.#on.SCISSOR_TEST ? (scissor as Rectangle) : undefined;
    return this.#raster.of(viewport as Rectangle, cut, upsideDown ? undefined : height, this.#depthRange);
  }
}
