// What `autoDepth` does with any controls that orbit a target: when the target is slid along the view's axis, and how far.
// A slide changes no pixel, so it does no harm however late its pick is.
import type { Vec3 } from 'depthpick';
import { intercept } from '../../depth/intercept.js';
import type { EnginePickOptions, Picking, PointerLike } from '../core/types.js';

/** The surface stays this many times as far as the near plane, which would cut it open and show what is behind. */
export const NEAR_MARGIN = 1.5;

/** In CSS pixels: a grid of picks round the pointer. While a move within it awaits its pick, the wheel goes by the nearest. */
const REACH = 16;
const GRID = [0, -REACH, -REACH / 2, REACH / 2, REACH];
/** After a longer move, the wheel zooms toward only this share of the target's depth, in case the new surface is nearer. */
const CAUTION = 0.25;

export type Gesture = 'press' | 'pinch' | 'wheel';

/** One kind of controls. Distances run from the camera along the view's axis. */
export interface Orbit {
  readonly controls: object;
  /** Gives an error while they are set up so that a slide would move the view. */
  refusal?(): Error | undefined;
  /** Changes their settings, and puts those back. */
  start(): void;
  stop(): void;
  /** What gets their pointer events. */
  element(): Element | null | undefined;
  /** Any numbers that change when the view turns. */
  heading(): number[];
  /** In the world. */
  target(): Vec3;
  /** Undefined while the target isn't theirs to move. */
  measure(point: Vec3): { target: number; point: number; least: number; most: number } | undefined;
  /** Whether their limits let the target be this much farther. */
  allows(further: number): boolean;
  slide(further: number): void;
  /** A gesture begins on this point, or a pinch moves. A release counts as a press on none. */
  grab?(point: Vec3 | undefined, gesture: Gesture, pointer: PointerLike): void;
}

/** Gives the new distance, from the point's and the target's. */
type Choice = (depth: number, target: number) => number;

/** For each of the controls, the way to stop following. Two at once would undo each other's settings. */
const stops = new WeakMap<object, () => void>();

function slideTo(orbit: Orbit, point: Vec3 | undefined, choose: Choice = (depth) => depth): void {
  const measured = point && orbit.measure(point);
  // A late pick may be of a point that the camera has passed.
  if (!measured || !(measured.point > 0)) return;
  const { target, least, most } = measured;
  let [allowed, further] = [0, Math.min(Math.max(choose(measured.point, target), least), most) - target];
  if (orbit.allows(further)) allowed = further;
  for (let i = 0; i < 30 && allowed !== further; i++) {
    const middle = (allowed + further) / 2;
    if (orbit.allows(middle)) allowed = middle;
    else further = middle;
  }
  // Rounding must not wake controls that are at rest.
  if (Math.abs(allowed) > 1e-9 * target) orbit.slide(allowed);
}

function middleOf(pointers: PointerLike[]): PointerLike {
  const mean = (axis: keyof PointerLike): number => pointers.reduce((sum, one) => sum + one[axis], 0) / pointers.length;
  return { clientX: mean('clientX'), clientY: mean('clientY') };
}

const isWithin = (reach: number, a: PointerLike, b: PointerLike): boolean =>
  Math.abs(a.clientX - b.clientX) <= reach && Math.abs(a.clientY - b.clientY) <= reach;

/** The place itself comes first. */
const gridRound = ({ clientX, clientY }: PointerLike): PointerLike[] =>
  GRID.flatMap((down) => GRID.map((right) => ({ clientX: clientX + right, clientY: clientY + down })));

function nearestOf(orbit: Orbit, points: (Vec3 | undefined)[]): Vec3 | undefined {
  let [nearest, least] = [undefined as Vec3 | undefined, Infinity];
  for (const point of points) {
    const depth = (point && orbit.measure(point)?.point) ?? 0;
    if (depth > 0 && depth < least) [nearest, least] = [point, depth];
  }
  return nearest;
}

export function checkPicking(picking: Picking): void {
  if (typeof picking?.onHover !== 'function')
    throw new TypeError('autoDepth takes what attach returns, and then the controls');
}

/** Returns the way to stop. */
export function followDepth(picking: Picking, orbit: Orbit, options?: EnginePickOptions): () => void {
  const refusal = orbit.refusal?.();
  if (refusal) throw refusal;
  /** The last point that was under the pointer, and whether it still is. Over sky the depth is kept. */
  let [last, isOnSurface] = [undefined as Vec3 | undefined, false];
  /** While any is down the depth stays, or a pan would change its speed and an orbit its centre. */
  const pressed = new Map<number, PointerLike>();
  /** The surface in the middle of the view, when the press began. */
  let ahead: Vec3 | undefined;
  /** Unless `isAsking`, its pick is back, and so is any from elsewhere. */
  let pointer: PointerLike | undefined;
  /** The last grid of picks that is back. */
  let known: { place: PointerLike; points: (Vec3 | undefined)[] } | undefined;
  /** What the wheel goes by until the pointer's pick is back. */
  let caution: 'grid' | 'share' | undefined;
  let [presses, hasMoved, isAsking, heading] = [0, true, false, orbit.heading()];
  const listening = new AbortController();

  const stop = (): void => {
    pressed.clear();
    listening.abort();
    stopHovering();
    stopWatching();
    orbit.stop();
  };
  const slide = (point: Vec3 | undefined, choose?: Choice): void => {
    if (listening.signal.aborted) return;
    const refusal = orbit.refusal?.();
    if (!refusal) return slideTo(orbit, point, choose);
    stop();
    reportError(refusal);
  };
  /** Hovering reports what picks refuse. */
  const pointAt = async (place: PointerLike): Promise<Vec3 | undefined> =>
    (await picking.pick(place, options).catch(() => null))?.point;
  const learn = (point: Vec3 | undefined): void => {
    [last, isOnSurface] = [point ?? last, point !== undefined];
  };
  const isOurs = (event: Event): boolean => event.composedPath().includes(orbit.element() as Element);
  /** Since the last call. A drag that turns the view gets a centre that isn't underground, or the camera could follow. */
  const hasTurned = (): boolean => {
    const before = heading;
    heading = orbit.heading();
    const isSo = heading.some((value, i) => Math.abs(value - before[i]) > 1e-9);
    if (isSo && pressed.size > 0) slide(ahead, Math.min);
    return isSo;
  };

  const stopHovering = picking.onHover((hit) => {
    learn(hit?.point);
    // A view that turns by itself, under a still pointer, keeps its centre.
    if ((!hasTurned() || hasMoved) && pressed.size === 0 && !caution) slide(hit?.point);
    hasMoved = false;
  }, options);
  const stopWatching = intercept(picking, 'destroy', { before: stop });
  stops.get(orbit.controls)?.();
  stops.set(orbit.controls, stop);
  orbit.start();

  const catchUp = async (event: PointerLike): Promise<void> => {
    // A wheel's position is cut to whole pixels, and a pointer's is not.
    if (pointer && isWithin(0.999, event, pointer)) return;
    pointer = event;
    if (isAsking) return;
    isAsking = true;
    let asked: PointerLike | undefined;
    // Hovering may still be at an earlier place. Picks come back in order, so this one has the last word.
    while (pointer && pointer !== asked && !listening.signal.aborted) {
      asked = pointer;
      const points = await Promise.all(gridRound(asked).map(pointAt));
      learn(points[0]);
      known = pointer && { place: asked, points };
    }
    if (caution) slide(last);
    [isAsking, caution] = [false, undefined];
  };
  const beCautious = (place: PointerLike): void => {
    // The depth to go back to over sky. There may be no last point yet, or the view may have left it behind.
    if (!caution) last = orbit.target();
    const near = known && isWithin(REACH, place, known.place) ? known.points : undefined;
    if (near) slide(nearestOf(orbit, [last, ...near]));
    else if (caution !== 'share') slide(orbit.target(), (depth) => CAUTION * depth);
    caution = near ? 'grid' : 'share';
  };
  const wheel = (event: WheelEvent): void => {
    if (!isOurs(event) || pressed.size > 0) return;
    void catchUp(event);
    if (!isAsking) slide(isOnSurface ? last : undefined);
    else if (event.deltaY < 0) beCautious(event);
    orbit.grab?.(undefined, 'wheel', event);
  };
  const press = async (event: PointerEvent): Promise<void> => {
    if (!isOurs(event)) return;
    if (event.isPrimary) pressed.clear();
    hasTurned();
    pressed.set(event.pointerId, event);
    const [number, middle] = [++presses, middleOf([...pressed.values()])];
    const grab = (point: Vec3 | undefined): void => {
      slide(point);
      orbit.grab?.(point, pressed.size > 1 ? 'pinch' : 'press', middle);
    };
    ahead = undefined;
    grab(pressed.size === 1 && isOnSurface ? last : undefined);
    // A finger hasn't hovered, and a mouse may be ahead of its last pick.
    const { left, top, width, height } = (orbit.element() as Element).getBoundingClientRect();
    const points = await Promise.all([middle, { clientX: left + width / 2, clientY: top + height / 2 }].map(pointAt));
    if (number !== presses || pressed.size === 0) return;
    ahead = points[1];
    if (points[0]) grab(points[0]);
  };
  const release = (event: PointerEvent): void => {
    if (!pressed.delete(event.pointerId) || pressed.size > 0) return;
    // The drag has moved the view.
    pointer = known = undefined;
    orbit.grab?.(undefined, 'press', event);
  };
  const move = (event: PointerEvent): void => {
    hasMoved = true;
    // The release may have gone to a menu or another window.
    if (event.buttons === 0 && event.pointerType !== 'touch') release(event);
    if (pressed.has(event.pointerId)) pressed.set(event.pointerId, event);
    if (pressed.size > 1) orbit.grab?.(undefined, 'pinch', middleOf([...pressed.values()]));
    if (pressed.size > 0) hasTurned();
    else if (isOurs(event)) void catchUp(event);
  };

  // On the window and capturing, so as to come before the controls.
  const how = { capture: true, passive: true, signal: listening.signal };
  const page = orbit.element()?.ownerDocument?.defaultView ?? window;
  page.addEventListener('pointerdown', press, how);
  page.addEventListener('pointermove', move, how);
  page.addEventListener('pointerup', release, how);
  page.addEventListener('pointercancel', release, how);
  page.addEventListener('wheel', wheel, how);
  return stop;
}
