// What the core needs of a graphics API.
import type { Projector, Rectangle } from 'depthpick';
import type { DiscSource } from '../../depth/checked-disc.js';
import type { DiscConstants } from '../../depth/disc-batch.js';
import type { DepthPick, PickOptions } from '../../depth/pick.js';
import type { ShapeConstants } from '../../depth/shape-parts.js';
import type { DrapedShapes } from '../../depth/shape-table.js';
import type { ScreenPoints } from '../../depth/visibility.js';
import type { Sift } from '../frame/render-state.js';
import type { DiscImage } from './types.js';

/** A `mask` is 1 where depth has changed since the earlier copy, and 0 elsewhere. */
export type SiftOrMask = Sift | 'mask';

/** The content of a depth buffer at some moment. */
export interface Depth {
  /** True for the engine's own buffer, which holds only until it is drawn over. */
  readonly isLive: boolean;
  sift(how: SiftOrMask, earlier: Depth | undefined, reversed: boolean): Depth;
  /** As `pickAll` and `findOccluders` in src/depth. */
  pick(
    projector: Projector,
    places: Float64Array,
    options: PickOptions,
    shapes?: DrapedShapes,
  ): Promise<(DepthPick | null)[]>;
  findOccluders(projector: Projector, points: ScreenPoints): Promise<Uint8Array>;
  release(): void;
}

export interface Drape {
  depth: Depth;
  mask: Depth | undefined;
  /** For the target as it is stored. */
  projector: Projector;
  /** They lie under the discs. */
  shapes: DrapedShapes | undefined;
  discs: DiscSource<DiscImage>;
  linear: boolean;
  leftHanded: boolean;
}

/** What the user has set. */
export interface Wanted {
  discs: DiscConstants[];
  shapes: ShapeConstants | undefined;
  excludes: boolean;
}

/** What a render's picks and drapes will be compiled for, apart from its buffers. */
export interface Needs {
  discs: DiscConstants[];
  shapes: ShapeConstants | undefined;
  logDepth: boolean;
  reversedDepth: boolean;
  /** The ways in which its surfaces are sifted into a copy, if they are read from one. */
  sifts: Sift[];
  /** Whether it is draped a second time, through a mask. */
  isLayered: boolean;
}

/** For a render that is yet to be seen. */
export const plainNeeds = ({ discs, shapes, excludes }: Wanted, logDepth = false): Needs => ({
  discs,
  shapes,
  sifts: excludes ? ['add'] : [],
  logDepth,
  reversedDepth: false,
  isLayered: false,
});

/** The colour and depth buffers of one of the engine's passes. */
export interface Buffers {
  /** Only `part` of it need be read. That is in pixels from the picture's top left. */
  readDepth(part: Rectangle): Depth;
  drape(drape: Drape): void;
  /** Compiles without blocking. */
  prepare(needs: Needs): Promise<unknown>;
}

/** What is still wanted, after a frame or a while with none. */
export interface Usage {
  /** The frame's number, or Infinity once the app has stopped drawing. */
  frame: number;
  hasDiscs: boolean;
  hasShapes: boolean;
  images: { has(image: DiscImage): boolean };
}

/** What some part holds on the GPU. */
export interface Memory {
  readonly bytes: number;
  /** Gives back what is no longer wanted. */
  tidy?(usage: Usage): void;
}
