import type { Camera, Vector3 } from 'three';
import { checkPicking, followDepth } from '../controls/follow-depth.js';
import type { EnginePickOptions, Picking } from '../core/types.js';
import { cameraControlsOrbit, type CameraControls } from './camera-controls.js';
import { orbitControlsOrbit, type OrbitControls } from './orbit-controls.js';

/** OrbitControls, MapControls, or the CameraControls of the package camera-controls. */
export type AutoDepthControls =
  { object: Camera | object; target: Vector3 } | { camera: Camera; dollyToCursor: boolean };

/**
 * Has controls zoom toward the surface under the pointer, and pan at its speed, by keeping their target at its depth.
 * `options` are those of its picks. Returns the way to stop, which puts back the settings that it has changed.
 *
 * @example
 * const stop = autoDepth(picking, new OrbitControls(camera, canvas));
 */
export function autoDepth(picking: Picking, controls: AutoDepthControls, options?: EnginePickOptions): () => void {
  checkPicking(picking);
  const isOrbitControls = 'zoomToCursor' in Object(controls);
  if (!isOrbitControls && !('dollyToCursor' in Object(controls))) {
    throw new TypeError('autoDepth works with OrbitControls, MapControls and the CameraControls of camera-controls');
  }
  const orbit = isOrbitControls
    ? orbitControlsOrbit(controls as OrbitControls)
    : cameraControlsOrbit(controls as CameraControls);
  return followDepth(picking, orbit, options);
}
