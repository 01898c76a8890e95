// `autoDepth` for the package camera-controls. It eases from one target and distance to another, and its public setters
// would end that, so both pairs are slid.
import type { Box3, Quaternion, Spherical, Vector3 } from 'three';
import type { Orbit } from '../controls/follow-depth.js';
import { Settings } from '../controls/settings.js';
import { internalsCheck, unsupported } from '../core/errors.js';
import {
  isOrthographic,
  leastDistanceFor,
  refusalOfParent,
  vectorOf,
  type ControlledCamera,
} from './controls-camera.js';

export interface CameraControls {
  camera: ControlledCamera;
  enabled: boolean;
  minDistance: number;
  maxDistance: number;
  dollyToCursor: boolean;
  truckSpeed: number;
  colliderMeshes: unknown[];
  _domElement?: HTMLElement;
  _target: Vector3;
  _targetEnd: Vector3;
  _spherical: Spherical;
  _sphericalEnd: Spherical;
  _yAxisUpSpaceInverse: Quaternion;
  _boundary: Box3;
  /** With `dollyToCursor`: the distance at the last update, and how much of a dolly is still to be turned that way. */
  _lastDistance: number;
  _changedDolly: number;
}

const check = internalsCheck('camera-controls', '2.10');
const MEMBERS =
  '_target _targetEnd _spherical _sphericalEnd _yAxisUpSpaceInverse _boundary _lastDistance _changedDolly';
/** It keeps up with the pointer in a perspective view, and runs at twice its speed in an orthographic one. */
const USUAL_TRUCK_SPEED = 2;

export function cameraControlsOrbit(controls: CameraControls): Orbit {
  check(controls, ...MEMBERS.split(' '));
  const settings = new Settings(controls);
  const forwardOf = (spherical: Spherical): Vector3 =>
    controls._target
      .clone()
      .setFromSpherical(spherical)
      .applyQuaternion(controls._yAxisUpSpaceInverse)
      .normalize()
      .negate();
  const slidEnd = (further: number): Vector3 =>
    forwardOf(controls._sphericalEnd).multiplyScalar(further).add(controls._targetEnd);
  const suitCamera = (): void => {
    const { camera } = controls;
    settings.set('minDistance', (own) => leastDistanceFor(camera, own));
    settings.set('truckSpeed', (own) => (isOrthographic(camera) && own === USUAL_TRUCK_SPEED ? 1 : own));
  };
  return {
    controls,
    // It pulls the camera in front of any collider that hides the target, as a surface hides one that lies on it.
    refusal: () =>
      controls.colliderMeshes.length > 0
        ? unsupported('autoDepth beside colliderMeshes', 'Use only one of them.')
        : refusalOfParent(controls.camera),
    start() {
      settings.set('dollyToCursor', () => true);
      suitCamera();
    },
    stop: () => settings.restore(),
    element: () => controls._domElement,
    heading: () => [controls._spherical.theta, controls._spherical.phi],
    target: () => controls._target.toArray(),
    measure(point) {
      const { camera, _spherical: now, _sphericalEnd: end } = controls;
      if (!controls.enabled) return undefined;
      suitCamera();
      // A move that the app has begun must end where it was told to. The user's dolly may be cut short.
      const ahead = controls._changedDolly === 0 ? now.radius - end.radius : 0;
      return {
        target: now.radius,
        point: vectorOf(camera, point).sub(camera.position).dot(forwardOf(now)),
        least: controls.minDistance + Math.max(ahead, 0),
        most: controls.maxDistance + Math.min(ahead, 0),
      };
    },
    allows: (further) => controls._boundary.containsPoint(slidEnd(further)),
    slide(further) {
      const { _spherical: now, _sphericalEnd: end } = controls;
      controls._targetEnd.copy(slidEnd(further));
      controls._target.addScaledVector(forwardOf(now), further);
      now.radius += further;
      end.radius += further;
      controls._lastDistance += further;
      if (controls._changedDolly === 0 || end.radius >= controls.minDistance) return;
      controls._changedDolly += controls.minDistance - end.radius;
      end.radius = controls.minDistance;
    },
  };
}
