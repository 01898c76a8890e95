import type { Vec3 } from 'depthpick';
import type { HeightmapError } from 'depthpick/io';
import type { Camera } from './camera/camera.js';
import type { SceneSettings, Settings } from './settings.js';
import type { Lighting } from './terrain/lighting.js';
import type { FileSource, Terrain } from './terrain/terrain.js';

export interface Progress {
  activity: 'Generating' | 'Downloading' | 'Reading' | 'Preparing';
  fraction: number;
}

export interface ClientPoint {
  clientX: number;
  clientY: number;
}

export interface Pin {
  /** Counts up from 1, and names the pin. */
  id: number;
  point: Vec3;
  /** And so rises and falls with it, unlike one on a tower. */
  isOnGround: boolean;
}

/** A place in the view, as shares of its width and height. */
export type Spot = readonly [u: number, v: number];

/** No pointer is on the view. The cursor takes the latest of these places that shows ground, or else finds one. */
export interface Resting {
  stops: readonly ClientPoint[];
}

export const AT_REST: Resting = { stops: [] };

export const isPointer = (cursor: State['cursor']): cursor is ClientPoint => 'clientX' in cursor;

/**
 * Members are replaced and never changed in place, so a frame sees what is new by comparing identities.
 * A feature adds members of its own.
 */
export interface State {
  terrain: Terrain;
  lighting: Lighting;
  camera: Camera;
  settings: Settings;
  /** The main view in framebuffer pixels; 0 while it is hidden. */
  width: number;
  height: number;
  /** Never a pixel: that would go stale when the view is resized. */
  cursor: ClientPoint | Spot | Resting;
  cursorHeld: boolean;
  /** The camera moved a moment ago and may well move again. */
  moving: boolean;
  pins: readonly Pin[];
  /** The last one that the user has placed, as against those that came with a link. */
  droppedPin: Pin | null;
  /** Whether the GPU is to time its passes. */
  isTimed: boolean;
  loading: (Progress & { name: string }) | null;
  /** A file that would open if the user said how to read it. */
  unread: { source: FileSource; needs: NonNullable<HeightmapError['fixableBy']> } | null;
  alert: string;
}

/** What the camera's moves and matrices depend on. */
export type World = Pick<State, 'terrain' | 'camera' | 'width' | 'height'> & { settings: SceneSettings };

export const aspectOf = ({ width, height }: Pick<State, 'width' | 'height'>): number =>
  width > 0 && height > 0 ? width / height : 16 / 9;
