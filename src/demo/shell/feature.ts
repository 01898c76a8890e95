import type { Vec3 } from 'depthpick';
import type { DepthPick, DrapeOptions } from 'depthpick/webgpu';
import type { Pixel } from '../model/camera/moves.js';
import type { Router } from '../model/link/router.js';
import type { Picks } from '../model/picks.js';
import type { StatePart } from '../model/schema.js';
import type { State } from '../model/state.js';
import type { Watcher } from '../model/store.js';
import type { Terrain } from '../model/terrain/terrain.js';
import type { Renderer, Scene } from '../renderer/renderer.js';
import type { App } from './app.js';

/** One thing that a user can do. */
export interface Feature extends StatePart {
  /** Each element at its top goes into the one that its `data-into` selects. */
  markup?: string;
  buttons?: ToolbarButton[];
  /** Runs once, with the markup in the page. */
  start(shell: Shell): Hooks;
}

export interface ToolbarButton {
  /** How picking works, what one can do, and the rest. */
  group: 'picking' | 'tools' | 'more';
  /** As SVG text. */
  icon: string;
  tip: string;
  key?: string;
  /** With none, it has the label of the feature's panel, and opens that. */
  label?: string;
  id?: string;
  link?: string;
}

export interface Shell {
  app: App;
  canvas: HTMLCanvasElement;
  router: Router;
}

export interface Hooks extends ViewHooks {
  /** It makes things of the ground, so it gets no input, drape or frame until the first land is final. */
  needsFinalLand?: boolean;
  /** Shows the state after each change, even while the GPU is busy or the view is hidden. It may not change it. */
  onState?: Watcher;
  onFrame?(frame: Frame): void;
  /** Before a terrain is first shown. */
  prepareTerrain?(terrain: Terrain): Promise<void>;
  /** May paint over the scene that has just been drawn, which is then kept. */
  repaint?(scene: Scene, renderer: Renderer): void;
  /** May give a copy of the scene's picture with more on it, to be shown in its place. One feature at most does. */
  paintCopy?(state: Readonly<State>, scene: Scene, renderer: Renderer): GPUTexture | undefined;
  /** These come before all others while the feature's panel is open, and are not asked otherwise. */
  whileOpen?: ViewHooks;
}

/** The first to answer wins. */
export interface ViewHooks {
  /** Paints over the kept scene, after any change of state. Returns true if that stands for the cursor. */
  drape?(draping: Draping): boolean;
  /** Returns true for a key that it used, named as by `namesOf`. `cursor` is null while that is outside the view. */
  onKey?(key: string, event: KeyboardEvent, cursor: Pixel | null): boolean;
  /** Takes a lone pointer that has just gone down, in place of the camera. */
  claim?(pixel: Pixel, event: PointerEvent): Claim | null;
  /** For a press that nothing has claimed, once it moves. */
  steer?(pixels: Pixel[], orbits: boolean): Gesture;
  /** And when it doesn't. */
  onClick?(pixel: Pixel): boolean;
  /** The CSS cursor for a pointer that is only hovering. */
  cursorAt?(pixel: Pixel, event: PointerEvent): string | undefined;
}

/** Takes the present places of the pointers that began it. */
export type Gesture = (pixels: Pixel[]) => void;

export interface Claim {
  move(pixel: Pixel, event: PointerEvent): void;
  /** The camera or the view's size has changed under the pointer. It may not change the state. */
  onViewChange?(): void;
  /** `isInterrupted` when another finger has come down, which makes it the start of a pinch. */
  end?(isInterrupted: boolean): void;
  /** Wants every move, and not only those after a click's few pixels of wander. */
  isEager?: boolean;
}

export interface CursorPlace {
  pixel: Pixel;
  /** The latest depth pick's point, which may be for an earlier pixel. */
  picked: Vec3 | null;
  /** For what needs a point of the world at once: a cast stands in until this pixel's depth pick is back. */
  center: Vec3 | null;
}

export interface Draping {
  state: Readonly<State>;
  renderer: Renderer;
  scene: Scene;
  encoder: GPUCommandEncoder;
  /** Null while it is outside the view. */
  cursor: CursorPlace | null;
  /** What every call of the overlay needs. */
  frame: DrapeOptions & { depth: GPUTexture };
}

/** A depth pick that has come back, with the CPU's answers for the same pixel and camera. */
export interface DepthReading {
  pick: DepthPick | null;
  picks: Picks;
  milliseconds: number;
}

/** 'draft' is a scene at less than full quality, and 'hover' leaves the scene as it was. */
export type FrameKind = 'scene' | 'draft' | 'hover';

export interface Frame {
  state: Readonly<State>;
  renderer: Renderer;
  scene: Scene;
  /** Null while the cursor is outside the view. */
  picks: Picks | null;
  /** The latest to arrive; it lags `picks` while the pointer moves. */
  depth: DepthReading | null;
  /** The milliseconds that the latest frame of each kind took. */
  costs: Partial<Record<FrameKind, number>>;
}

export type FrameListener = (frame: Frame) => void;
