import type { Pixel } from '../model/camera/moves.js';
import { viewInputs } from '../model/camera/view.js';
import { Memo } from '../model/memo.js';
import type { ClientPoint } from '../model/state.js';
import type { App } from './app.js';
import { pointerPosition } from './cursor.js';
import type { Claim, Gesture } from './feature.js';
import type { HookSet } from './hook-set.js';

/** In CSS pixels: how far a press may wander and still be a click. */
const slopOf = ({ pointerType }: PointerEvent): number => (pointerType === 'touch' ? 8 : 3);

/** A pointer that stays this long has stopped to look at something. */
const DWELL_MILLISECONDS = 300;

/** In CSS pixels, between two events of a hand in motion. A longer one is a leap, as by a pen or a script. */
const LONGEST_STEP = 60;

const MOST_STOPS = 8;

const placeOf = ({ clientX, clientY }: ClientPoint): ClientPoint => ({ clientX, clientY });
const gapBetween = (a: ClientPoint, b: ClientPoint): number => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** From the first pointer down to the last one up. */
interface Press {
  orbits: boolean;
  claim: Claim | null;
  /** False while it could still be a click. */
  dragging: boolean;
  gesture: Gesture | null;
  /** What the gesture last saw. If anything else changes these, it starts afresh from where it is. */
  seen: unknown[];
}

/** Mouse, pen and touch on the main view. */
export class PointerInput {
  readonly #app: App;
  readonly #canvas: HTMLCanvasElement;
  readonly #hooks: HookSet;
  readonly #down = new Map<number, ClientPoint>();
  #press: Press | null = null;
  #lastHover: { place: ClientPoint; time: number } | null = null;
  /** The last few places at which the pointer has stayed or been lifted. */
  #stops: ClientPoint[] = [];

  constructor(app: App, canvas: HTMLCanvasElement, hooks: HookSet) {
    this.#hooks = hooks;
    this.#app = app;
    this.#canvas = canvas;
    canvas.addEventListener('pointerdown', (event) => this.#onDown(event));
    canvas.addEventListener('pointermove', (event) => this.#onMove(event));
    canvas.addEventListener('pointerup', (event) => this.#onUp(event));
    canvas.addEventListener('pointercancel', (event) => this.#release(event));
    canvas.addEventListener('lostpointercapture', (event) => this.#release(event));
    canvas.addEventListener('pointerleave', (event) => this.#onLeave(event));
    canvas.addEventListener('contextmenu', (event) => event.preventDefault());
    const viewed = new Memo<void>();
    app.watch((state) => viewed.get(viewInputs(state), () => this.#press?.claim?.onViewChange?.()));
  }

  #onDown(event: PointerEvent): void {
    const pixel = this.#pixelOf(event);
    if (!pixel || event.button > 2) return;
    this.#canvas.setPointerCapture(event.pointerId);
    this.#down.set(event.pointerId, placeOf(event));
    const orbits = event.button > 0 || event.shiftKey || event.ctrlKey || event.altKey || event.metaKey;
    const alone = this.#down.size === 1;
    this.#press?.claim?.end?.(true);
    const claim = alone && event.button === 0 ? this.#hooks.ask(({ claim }) => claim?.(pixel, event)) : null;
    const dragging = !alone || orbits || Boolean(claim?.isEager);
    this.#press = { orbits: orbits && !claim, claim, dragging, gesture: null, seen: [] };
    this.#pointAt(event);
  }

  #onMove(event: PointerEvent): void {
    if (!this.#down.has(event.pointerId)) this.#hover(event);
    // The release happened where the page couldn't see it.
    else if (event.pointerType === 'mouse' && event.buttons === 0) this.#release(event);
    else this.#dragTo(event);
  }

  #onUp(event: PointerEvent): void {
    const press = this.#press;
    if (!press || !this.#down.has(event.pointerId)) return;
    this.#dragTo(event);
    const pixel = this.#pixelOf(event);
    if (!press.dragging && !press.claim && pixel) this.#hooks.ask(({ onClick }) => onClick?.(pixel));
    if (event.pointerType !== 'touch') this.#pointAt(event);
    this.#noteStop(event);
    this.#release(event);
  }

  #release({ pointerId }: PointerEvent): void {
    if (!this.#down.delete(pointerId)) return;
    this.#press?.claim?.end?.(false);
    this.#press = this.#down.size > 0 ? { orbits: false, claim: null, dragging: true, gesture: null, seen: [] } : null;
    if (this.#press) return;
    this.#canvas.style.cursor = '';
    this.#app.change({ moving: false });
  }

  #dragTo(event: PointerEvent): void {
    const press = this.#press;
    const last = this.#down.get(event.pointerId);
    if (!press || !last || gapBetween(last, event) <= (press.dragging ? 0 : slopOf(event))) return;
    press.dragging = true;
    const before = this.#pixelsDown();
    this.#down.set(event.pointerId, placeOf(event));
    const after = this.#pixelsDown();
    if (!before || !after) return;

    if (press.claim) press.claim.move(after[0], event);
    else this.#steer(press, before, after);
    if (!press.claim?.isEager) this.#canvas.style.cursor = 'grabbing';
    // In an orbit the disc stays on the point that is being turned about.
    if (!press.orbits) this.#pointAt(event);
  }

  #steer(press: Press, before: Pixel[], after: Pixel[]): void {
    const { state } = this.#app;
    if (!press.gesture || viewInputs(state).some((value, i) => value !== press.seen[i])) {
      press.gesture = this.#hooks.ask(({ steer }) => steer?.(before, press.orbits));
    }
    press.gesture?.(after);
    press.seen = viewInputs(state);
  }

  #hover(event: PointerEvent): void {
    const last = this.#lastHover;
    // A browser that has yet to see the pointer may report it in the page's corner.
    if (!last && event.clientX === 0 && event.clientY === 0) return;
    if (last && event.timeStamp - last.time > DWELL_MILLISECONDS) this.#noteStop(last.place);
    this.#lastHover = { place: placeOf(event), time: event.timeStamp };
    const pixel = this.#pixelOf(event);
    this.#canvas.style.cursor = (pixel && this.#hooks.ask(({ cursorAt }) => cursorAt?.(pixel, event))) ?? '';
    this.#pointAt(event);
  }

  /** On its way to a control the pointer drags the cursor over the sky, or to a panel's edge. It doesn't stay there. */
  #onLeave(event: PointerEvent): void {
    const last = this.#lastHover;
    const inPassing =
      last && event.timeStamp - last.time < DWELL_MILLISECONDS && gapBetween(last.place, event) < LONGEST_STEP;
    if (last && !inPassing) this.#noteStop(last.place);
    this.#lastHover = null;
    if (!this.#app.state.cursorHeld && this.#down.size === 0) this.#app.change({ cursor: { stops: this.#stops } });
  }

  #noteStop(place: ClientPoint): void {
    this.#stops = [...this.#stops, placeOf(place)].slice(-MOST_STOPS);
  }

  #pointAt(place: ClientPoint): void {
    const follows = !this.#app.state.cursorHeld && this.#down.size <= 1;
    this.#app.change(follows ? { cursor: placeOf(place) } : {});
  }

  #pixelOf(place: ClientPoint): Pixel | null {
    return pointerPosition(this.#app.state, place, this.#canvas);
  }

  #pixelsDown(): Pixel[] | null {
    const pixels = [...this.#down.values()].map((place) => this.#pixelOf(place));
    return pixels.every((pixel) => pixel !== null) ? pixels : null;
  }
}
