// A frame as plain data, in terms of neither an engine nor an API. Everything else in this folder decides from it alone.
// Rectangles are in the target's pixels, from the picture's top left.
import type { ProjectorOptions, Rectangle } from 'depthpick';

/** Such as "canvas 1", "color 2" or "depth 1". A buffer keeps its name for as long as it lives. */
export type BufferName = string;

/** The engine's own canvas, which is named first. */
export const MAIN_CANVAS = 'canvas 1';

export const isCanvas = (buffer: BufferName): boolean => buffer.startsWith('canvas');

/** The buffers that a pass draws into. An adapter gives the engine's objects where the record has their names. */
export interface Target<Name = BufferName> {
  /** The canvas itself, or whatever later passes will read. */
  color: Name;
  depth: Name | undefined;
  /** The canvas that the engine is drawing for, if it has several. */
  canvas?: Name;
  width: number;
  height: number;
  /** Whether it is stored the other way up from the canvas. */
  upsideDown?: boolean;
  /** True when the engine is known to show it. Otherwise that is learnt from what reads it. */
  leadsToCanvas?: boolean;
}

/** Where the GPU was told to put fragments. */
export interface Raster {
  viewport: Rectangle;
  scissor?: Rectangle;
  depthRange?: readonly [min: number, max: number];
}

/** The camera of some draws, as their shaders were given it. */
export interface View<Name = string> extends Raster {
  /** A view of the attached scene by a camera that wasn't asked for hides what is under it, and answers nothing. */
  owner: 'ours' | 'other camera' | 'other scene';
  /** Who draws. This, and not its matrices, says which view of the last frame it is. */
  camera?: Name;
  lens: Omit<ProjectorOptions, 'width' | 'height' | keyof Raster>;
  /** Draws normals, a mask or depth for an effect. It counts only where nothing else is shown. */
  auxiliary?: boolean;
  /** Whether its colours are linear light, to be encoded later. */
  linear?: boolean;
  leftHanded?: boolean;
  /** Why it can't be served. Picks that land on it reject with this. */
  refusal?: string;
}

/**
 * What a draw does with depth. The last three write depth that is no surface: `sky` hides what it is drawn over; a
 * `shell`, which is drawn into depth alone round a mesh, doesn't; and what is `excluded` does only if a pick asks so.
 */
export type DrawKind = 'test and write' | 'write only' | 'test only' | 'no depth' | 'sky' | 'shell' | 'excluded';

/** Few enough for a sum to stay a small integer, which needs no allocation. */
export const CHECKSUM_BITS = 0xfffffff;

/** Draws of one kind in a row. */
export interface DrawRun {
  kind: DrawKind;
  count: number;
  /** A checksum of the objects drawn, in any order. */
  objects: number;
  /** A colour buffer with the scene in it that it samples. Noted only while that could matter. */
  reads?: BufferName[];
  /** True when the engine's pass can't be broken into just before it. */
  isUnbreakable?: boolean;
  /** True for opaque surfaces that the adapter couldn't get drawn before what is excluded. */
  isTooLate?: boolean;
}

export interface ClearPass {
  kind: 'clear';
  by: 'engine' | 'browser';
  target: Target;
  color: boolean;
  depth: boolean;
  scissor?: Rectangle;
}

/** One camera's draws into one target, with nothing else between them. There may be none. */
export interface ScenePass {
  kind: 'scene';
  target: Target;
  view: View;
  draws: DrawRun[];
  /** True when the engine said that it was done with the target. */
  isEnded?: boolean;
}

/** What becomes of the colour under an effect. One that is `masked` replaces it in places that only the GPU knows. */
export type Coverage = 'replaces' | 'blends' | 'masked' | 'writes no color';

/** A draw that spreads other buffers over a part of its target. */
export interface Effect<Name = BufferName> extends Raster {
  reads: Name[];
  /** Targets of which it reads the depth alone, by their colour buffer. */
  readsDepth?: Name[];
  coverage: Coverage;
  writesDepth: boolean;
}

export interface EffectPass extends Effect {
  kind: 'effect';
  target: Target;
}

export type Pass = ClearPass | ScenePass | EffectPass;

/** All that an engine draws between two presentations of the page. */
export interface Frame {
  /** Counts the frames since `attach`. */
  number: number;
  /** Whether there was a disc, a shape or a cursor to drape. */
  hasDiscs: boolean;
  /** The buffer that the option `pass` names. It stands in for every canvas. */
  namedPass?: BufferName;
  /** The clears, scene passes and effects, in the order in which they were drawn. */
  passes: Pass[];
}

/** Whether discs are draped before it, and so lie under it. */
export const isOverlay = (kind: DrawKind): boolean =>
  kind === 'write only' || kind === 'no depth' || kind === 'excluded';
