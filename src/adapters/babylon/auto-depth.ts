import type { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import type { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Vec3 } from 'depthpick';
import { intercept } from '../../depth/intercept.js';
import { checkPicking, followDepth, NEAR_MARGIN, type Gesture, type Orbit } from '../controls/follow-depth.js';
import { Settings } from '../controls/settings.js';
import type { EnginePickOptions, Picking, PointerLike } from '../core/types.js';

/** Babylon.js's own constant. */
const ORTHOGRAPHIC_CAMERA = 1;
/** The share of the way to the surface that one step of the wheel covers. */
const WHEEL_SHARE = 0.1;

/**
 * Has an ArcRotateCamera zoom toward the surface under the pointer, and pan at its speed, by keeping its target at that
 * depth. `options` are those of its picks. Returns the way to stop, which puts back the settings that it has changed.
 *
 * @example
 * const stop = autoDepth(picking, camera);
 */
export function autoDepth(picking: Picking, camera: ArcRotateCamera, options?: EnginePickOptions): () => void {
  checkPicking(picking);
  if (typeof camera?.rebuildAnglesAndRadius !== 'function')
    throw new TypeError('autoDepth works with an ArcRotateCamera');
  return followDepth(picking, new ArcOrbit(camera), options);
}

/** The camera's speeds are in world units, and its zoom to the mouse takes no pinch, so both are seen to here. */
class ArcOrbit implements Orbit {
  readonly #camera: ArcRotateCamera;
  readonly #settings: Settings<ArcRotateCamera>;
  #undo: (() => void)[] = [];
  /** Where the user is zooming to, and the radius that has been allowed for. */
  #zoom: { pointer: PointerLike; radius: number } | undefined;
  #isPinching = false;

  constructor(camera: ArcRotateCamera) {
    this.#camera = camera;
    this.#settings = new Settings(camera);
  }

  get controls(): object {
    return this.#camera;
  }

  start(): void {
    const [camera, settings] = [this.#camera, this.#settings];
    settings.set('zoomToMouseLocation', () => false);
    settings.set('useNaturalPinchZoom', () => true);
    settings.set('wheelDeltaPercentage', (own) => own || WHEEL_SHARE * (1 - camera.inertia));
    const observer = camera.onAfterCheckInputsObservable.add(() => this.#followZoom());
    this.#undo = [() => observer.remove(), intercept(camera, 'update', { before: () => this.#followZoom(false) })];
  }

  stop(): void {
    for (const undo of this.#undo) undo();
    this.#settings.restore();
  }

  element(): Element | null {
    return this.#camera.getEngine().getInputElement();
  }

  heading(): number[] {
    return [this.#camera.alpha, this.#camera.beta];
  }

  target(): Vec3 {
    const { target, parent } = this.#camera;
    const { TransformCoordinates } = target.constructor as typeof Vector3;
    return (parent ? TransformCoordinates(target, parent.getWorldMatrix()) : target).asArray();
  }

  measure(point: Vec3): ReturnType<Orbit['measure']> {
    const camera = this.#camera;
    const isLed = camera.targetHost || camera.lockedTarget || camera.isInterpolating;
    if (isLed || !camera.inputs.attachedToElement) return undefined;
    this.#followZoom(false);
    if (!this.#isOrthographic)
      this.#settings.set('lowerRadiusLimit', (own) => Math.max(own ?? 0, NEAR_MARGIN * camera.minZ));
    const toPoint = this.#inParent(point, 'TransformCoordinates').subtract(camera.target);
    // A radius that touches a limit would set off a bounce.
    const margin = camera.useBouncingBehavior ? 1.001 : 1;
    return {
      target: camera.radius,
      point: camera.radius + toPoint.dot(this.#forward),
      least: (camera.lowerRadiusLimit ?? 0) * margin,
      most: (camera.upperRadiusLimit ?? Infinity) / margin,
    };
  }

  allows(further: number): boolean {
    return this.#allowsStep(this.#forward.scale(further));
  }

  slide(further: number): void {
    this.#moveTarget(this.#forward.scale(further));
    this.#camera.radius += further;
    if (this.#zoom) this.#zoom.radius += further;
    this.#setPanSpeed();
  }

  grab(_point: unknown, gesture: Gesture, pointer: PointerLike): void {
    this.#followZoom(false);
    this.#setPanSpeed();
    this.#isPinching = gesture === 'pinch';
    this.#zoom = gesture === 'press' ? undefined : { pointer, radius: this.#camera.radius };
  }

  get #isOrthographic(): boolean {
    return this.#camera.mode === ORTHOGRAPHIC_CAMERA;
  }

  /** In the space of the camera's parent, as its target is. */
  get #forward(): Vector3 {
    const camera = this.#camera;
    // It brings `position` up to date.
    camera.getViewMatrix(true);
    return camera.target.subtract(camera.position).normalize();
  }

  /** From the world, or with `own` from the space that this takes there. */
  #inParent(values: Vec3, how: 'TransformCoordinates' | 'TransformNormal', own?: Matrix): Vector3 {
    const { target, parent } = this.#camera;
    // Importing the class would load a copy of the engine.
    const transform = (target.constructor as typeof Vector3)[how];
    const matrices = [own, parent?.getWorldMatrix().clone().invert()];
    return matrices.reduce(
      (vector, matrix) => (matrix ? transform(vector, matrix) : vector),
      target.clone().set(...values),
    );
  }

  /** How far the pointer's ray lies from the view's axis, across and up: at a distance of 1, unless it is orthographic. */
  #sideways({ clientX, clientY }: PointerLike): Vector3 {
    const camera = this.#camera;
    const { left, top, width, height } = (this.element() as Element).getBoundingClientRect();
    const [{ viewport }, { m }] = [camera, camera.getProjectionMatrix()];
    const x = (2 * ((clientX - left) / width - viewport.x)) / viewport.width - 1;
    const y = (2 * (1 - (clientY - top) / height - viewport.y)) / viewport.height - 1;
    const toWorld = camera.getViewMatrix(true).clone().invert();
    return this.#inParent([(x - m[12]) / m[0], (y - m[13]) / m[5], 0], 'TransformNormal', toWorld);
  }

  #allowsStep(step: Vector3): boolean {
    const { target, panningDistanceLimit, panningOriginTarget, lowerTargetYLimit = -Infinity } = this.#camera;
    const moved = target.add(step);
    const isInReach = !panningDistanceLimit || moved.subtract(panningOriginTarget).length() <= panningDistanceLimit;
    return isInReach && moved.y >= lowerTargetYLimit;
  }

  /** To a new vector: the one that it has may be a mesh's position. */
  #moveTarget(step: Vector3): void {
    this.#camera.setTarget(this.#camera.target.add(step), false, true, true);
  }

  #setPanSpeed(): void {
    const camera = this.#camera;
    const height = camera.viewport.height * (camera.getEngine().getInputElement()?.clientHeight ?? 0);
    const span = (2 * (this.#isOrthographic ? 1 : camera.radius)) / Math.abs(camera.getProjectionMatrix().m[5]);
    // 0 switches panning off.
    if (height > 0)
      this.#settings.set('panningSensibility', (own) => own && height / span / (1 - camera.panningInertia));
  }

  /** Keeps what is under the pointer there as the radius changes. `isFrame` is true once a frame, when inertia has had its turn. */
  #followZoom(isFrame = true): void {
    const [camera, zoom] = [this.#camera, this.#zoom];
    if (!zoom || camera.targetHost) return;
    const [before, after] = [zoom.radius, camera.radius];
    // The wheel changes the radius only in a frame, and has ended once it doesn't. Any other change is the app's.
    if (!this.#isPinching && (isFrame ? after === before : after !== before)) this.#zoom = undefined;
    if (!this.#zoom || after === before) return;
    const step = this.#sideways(zoom.pointer).scale((before - after) / (this.#isOrthographic ? before : 1));
    if (this.#allowsStep(step)) this.#moveTarget(step);
    if (this.#isOrthographic) this.#scaleBounds(after / before);
    camera.radius = zoom.radius = this.#isOrthographic ? before : after;
    this.#setPanSpeed();
  }

  /** Coming closer enlarges nothing in an orthographic view. */
  #scaleBounds(ratio: number): void {
    const camera = this.#camera;
    const { m } = camera.getProjectionMatrix();
    const [across, up] = [ratio / m[0], ratio / m[5]];
    [camera.orthoLeft, camera.orthoRight] = [(-1 - m[12]) * across, (1 - m[12]) * across];
    [camera.orthoBottom, camera.orthoTop] = [(-1 - m[13]) * up, (1 - m[13]) * up];
  }
}
