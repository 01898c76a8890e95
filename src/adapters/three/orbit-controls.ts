// `autoDepth` for OrbitControls and MapControls.
import type { Vector3 } from 'three';
import { intercept, wrap } from '../../depth/intercept.js';
import type { Orbit } from '../controls/follow-depth.js';
import { Settings } from '../controls/settings.js';
import {
  isOrthographic,
  leastDistanceFor,
  refusalOfParent,
  vectorOf,
  type ControlledCamera,
} from './controls-camera.js';

export interface OrbitControls {
  object: ControlledCamera;
  domElement: HTMLElement | null;
  enabled: boolean;
  target: Vector3;
  minDistance: number;
  maxDistance: number;
  zoomToCursor: boolean;
  screenSpacePanning: boolean;
  update(): boolean;
  /** The fork in three-stdlib has none of the rest. */
  cursor?: Vector3;
  minTargetRadius?: number;
  maxTargetRadius?: number;
  _panOffset: Vector3;
  _pan(right: number, down: number): void;
  _handleMouseMovePan(): void;
}

export function orbitControlsOrbit(controls: OrbitControls): Orbit {
  const settings = new Settings(controls);
  const offset = (): Vector3 => controls.target.clone().sub(controls.object.position);
  const slid = (further: number): Vector3 => offset().normalize().multiplyScalar(further).add(controls.target);
  let grabbed: Vector3 | undefined;
  let undo: (() => void)[] = [];
  return {
    controls,
    refusal: () => refusalOfParent(controls.object),
    start() {
      settings.set('zoomToCursor', () => true);
      if ('_pan' in controls && '_handleMouseMovePan' in controls) undo = keepPansLevel(controls, () => grabbed);
    },
    stop() {
      settings.restore();
      for (const stop of undo) stop();
    },
    element: () => controls.domElement,
    heading: () => offset().normalize().toArray(),
    target: () => controls.target.toArray(),
    measure(point) {
      const camera = controls.object;
      if (!controls.enabled) return undefined;
      settings.set('minDistance', (own) => leastDistanceFor(camera, own));
      const depth = vectorOf(camera, point).sub(camera.position).dot(offset().normalize());
      return { target: offset().length(), point: depth, least: controls.minDistance, most: controls.maxDistance };
    },
    allows(further) {
      const { cursor, minTargetRadius = 0, maxTargetRadius = Infinity } = controls;
      const radius = cursor ? slid(further).distanceTo(cursor) : 0;
      return radius >= minTargetRadius && radius <= maxTargetRadius;
    },
    slide: (further) => void controls.target.copy(slid(further)),
    grab: (point, gesture) =>
      void (grabbed = point && gesture === 'press' ? vectorOf(controls.object, point) : undefined),
  };
}

/**
 * With `screenSpacePanning` off, as on MapControls, the controls take the target's height for the ground's, in pans and
 * zooms alike. So they are told that it is on, and their pans are turned level at the height of the grabbed point.
 */
function keepPansLevel(controls: OrbitControls, grabbed: () => Vector3 | undefined): (() => void)[] {
  const own: boolean[] = [];
  const asIfOn = {
    before: () => void (own.push(controls.screenSpacePanning), (controls.screenSpacePanning = true)),
    after: () => void (controls.screenSpacePanning = own.pop() as boolean),
  };
  const stopPanning = wrap(controls, '_pan', (link) => (right, down) => {
    const [now, point] = [controls.screenSpacePanning, grabbed()];
    controls.screenSpacePanning = own[0] ?? now;
    const step = !controls.screenSpacePanning && point && levelPan(controls, point, right, down);
    // Their own pan goes by the field of view alone.
    const zoom = isOrthographic(controls.object) ? 1 : controls.object.zoom;
    if (step) controls._panOffset.add(step);
    else link.next.call(controls, right / zoom, down / zoom);
    controls.screenSpacePanning = now;
  });
  return [stopPanning, intercept(controls, 'update', asIfOn), intercept(controls, '_handleMouseMovePan', asIfOn)];
}

/** The level step of the camera that moves a point by some CSS pixels. There is none toward the horizon. */
function levelPan(controls: OrbitControls, point: Vector3, right: number, down: number): Vector3 | undefined {
  const camera = controls.object;
  const { clientWidth, clientHeight } = controls.domElement as HTMLElement;
  const { up, quaternion, projectionMatrix } = camera;
  const forward = vectorOf(camera, [0, 0, -1]).applyQuaternion(quaternion);
  // From where damping will leave the camera.
  const toPoint = point.clone().sub(camera.position).sub(controls._panOffset);
  const scale = 2 * (isOrthographic(camera) ? 1 : toPoint.dot(forward));
  const [across, upward] = [
    right / clientWidth / projectionMatrix.elements[0],
    -down / clientHeight / projectionMatrix.elements[5],
  ];
  const shift = vectorOf(camera, [across, upward, 0]).multiplyScalar(scale).applyQuaternion(quaternion);
  // A step along the point's new ray leaves it on its pixel, and makes up the height.
  const ray = isOrthographic(camera) ? forward : toPoint.clone().add(shift);
  const isSteep = Math.abs(ray.dot(up)) > 0.02 * ray.length() && (ray === forward || ray.dot(up) * toPoint.dot(up) > 0);
  return isSteep ? ray.multiplyScalar(shift.dot(up) / ray.dot(up)).sub(shift) : undefined;
}
