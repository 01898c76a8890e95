import type { Vec3 } from 'depthpick';
import type { Camera } from './camera/camera.js';
import { homeCamera } from './camera/home.js';
import type { Picture } from './renderer/mipmaps.js';
import type { Failure, Progress } from './scene/jobs.js';
import type { Lighting } from './scene/lighting.js';
import { emptyTerrain, type FileSource, type Terrain } from './scene/terrain.js';
import { defaultSettings, type Settings } from './settings.js';

export interface ClientPoint {
  clientX: number;
  clientY: number;
}

/** A place in the view, as shares of its width and height. */
export type Spot = readonly [u: number, v: number];

export const isPointer = (cursor: State['cursor']): cursor is ClientPoint =>
  typeof cursor === 'object' && 'clientX' in cursor;

export interface Pin {
  /** Counts up from 1, and names the pin. */
  id: number;
  point: Vec3;
}

/** Members are replaced and never changed in place, so a frame sees what is new by comparing identities. */
export interface State {
  terrain: Terrain;
  lighting: Lighting;
  camera: Camera;
  settings: Settings;
  /** The main view in framebuffer pixels; 0 while it is hidden. */
  width: number;
  height: number;
  /** Never a pixel: that would go stale when the view is resized. 'home' until a pointer comes. */
  cursor: ClientPoint | Spot | 'home';
  cursorHeld: boolean;
  /** The camera moved a moment ago and may well move again. */
  moving: boolean;
  pins: readonly Pin[];
  /** The ids of the two pins measured between. */
  measured: readonly [from: number, to: number] | null;
  /** The user's own disc texture. */
  discPicture: Picture | null;
  /** Where the observer stands, in degrees round the camera and above it, and the share of the frustum it frames. */
  observer: { turn: number; tilt: number; share: number; enlarged: boolean };
  loading: (Progress & { name: string }) | null;
  /** A file that would open if the user said how to read it. */
  unread: { source: FileSource; needs: NonNullable<Failure['fixableBy']> } | null;
  alert: string;
}

/** What the camera's moves and matrices depend on. */
export type World = Pick<State, 'terrain' | 'camera' | 'settings' | 'width' | 'height'>;

export const aspectOf = ({ width, height }: Pick<State, 'width' | 'height'>): number =>
  width > 0 && height > 0 ? width / height : 16 / 9;

export function initialState(): State {
  const terrain = emptyTerrain();
  return {
    terrain,
    lighting: terrain.lighting,
    camera: homeCamera(terrain, 1, 1),
    settings: defaultSettings(terrain, 1),
    width: 0,
    height: 0,
    cursor: 'home',
    cursorHeld: false,
    moving: false,
    pins: [],
    measured: null,
    discPicture: null,
    observer: { turn: 75, tilt: 24, share: 1, enlarged: false },
    loading: null,
    unread: null,
    alert: '',
  };
}
