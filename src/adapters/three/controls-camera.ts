import type { OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import type { Vec3 } from 'depthpick';
import { NEAR_MARGIN } from '../controls/follow-depth.js';
import { unsupported } from '../core/errors.js';

export type ControlledCamera = PerspectiveCamera | OrthographicCamera;

export const isOrthographic = (camera: ControlledCamera): camera is OrthographicCamera =>
  'isOrthographicCamera' in camera;

/** A new vector. Importing the class would load a copy of the engine. */
export const vectorOf = (camera: ControlledCamera, [x, y, z]: Vec3): Vector3 => camera.position.clone().set(x, y, z);

/** Controls place the camera in its parent's space but aim it in the world's, so the target is then off the view's axis. */
export function refusalOfParent({ parent }: ControlledCamera): Error | undefined {
  const isMoved = parent?.matrixWorld.elements.some((value, i) => value !== Number(i % 5 === 0));
  return isMoved ? unsupported('autoDepth on a camera whose parent is transformed', 'Take it out of that.') : undefined;
}

export const leastDistanceFor = (camera: ControlledCamera, own: number): number =>
  isOrthographic(camera) ? own : Math.max(own, NEAR_MARGIN * camera.near);
