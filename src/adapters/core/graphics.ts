// What the core needs of a graphics API.
import type { Projector } from 'depthpick';
import type { DepthPick, PickOptions } from '../../depth/pick.js';
import type { Sift } from '../frame/render-state.js';
import type { AnyDisc } from './discs.js';

/** A `mask` is 1 where depth has changed since the earlier copy, and 0 elsewhere. */
export type SiftOrMask = Sift | 'mask';

/** The content of a depth buffer at some moment. */
export interface Depth {
  /** True for the engine's own buffer, which holds only until it is drawn over. */
  readonly isLive: boolean;
  sift(how: SiftOrMask, earlier: Depth | undefined, reversed: boolean): Depth;
  pick(projector: Projector, x: number, y: number, options: PickOptions | undefined): Promise<DepthPick | null>;
  release(): void;
}

export interface Drape {
  depth: Depth;
  mask: Depth | undefined;
  /** For the target as it is stored. */
  projector: Projector;
  discs: readonly AnyDisc[];
  linear: boolean;
  leftHanded: boolean;
}

/** The colour and depth buffers of one of the engine's passes. */
export interface Buffers {
  readDepth(): Depth;
  drape(drape: Drape): void;
}
