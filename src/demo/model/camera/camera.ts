import type { Vec3 } from 'depthpick';
import { cross, DEGREE } from '../math.js';

/** Lives in the world as drawn, where heights are multiplied by the exaggeration. */
export interface Camera {
  eye: Vec3;
  /** Degrees clockwise from north. */
  yaw: number;
  /** Degrees above level. */
  pitch: number;
  /** The distance at which an orthographic view has the scale of the perspective one. */
  focus: number;
}

export const FOV_Y = 45 * DEGREE;
export const HALF_HEIGHT = Math.tan(FOV_Y / 2);
export const LOWEST_PITCH = -90;
export const HIGHEST_PITCH = 45;

/** Straight from the angles: a look-at matrix would be singular looking straight down. */
export function axesOf({ yaw, pitch }: Pick<Camera, 'yaw' | 'pitch'>): { right: Vec3; up: Vec3; forward: Vec3 } {
  const level = Math.cos(pitch * DEGREE);
  const east = Math.sin(yaw * DEGREE);
  const north = Math.cos(yaw * DEGREE);
  const forward: Vec3 = [east * level, Math.sin(pitch * DEGREE), -north * level];
  const right: Vec3 = [north, 0, east];
  return { right, up: cross(right, forward), forward };
}
