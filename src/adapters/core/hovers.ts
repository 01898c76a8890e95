import type { DepthPick } from '../../depth/pick.js';
import { OTHER_CAMERA, OTHER_SCENE } from '../frame/refusals.js';
import { checkedOptions, type Picks } from './picks.js';
import type { Pointer, PointerTracker } from './pointer.js';
import type { EnginePickOptions } from './types.js';

interface Hover {
  listener(hit: DepthPick | null): void;
  options: EnginePickOptions;
  told: DepthPick | null;
  /** `stale` once the pointer or the picture has changed under the pick that is in flight. */
  pick: 'none' | 'in flight' | 'stale';
}

/** Controls work a still camera out anew in every frame, and round differently. */
const ROUNDING = 1e-9;

function isSameHit(a: DepthPick | null, b: DepthPick | null): boolean {
  if (!a || !b) return a === b;
  const isClose = (first: number[] = [], second: number[] = []): boolean =>
    first.every((value, i) => Math.abs(value - second[i]) <= ROUNDING * Math.max(1, Math.abs(value)));
  return a.shape === b.shape && isClose(a.point, b.point) && isClose(a.normal, b.normal);
}

/** Keeps `onHover`'s listeners up to date, with one pick in flight for each. It never asks for a frame. */
export class Hovers {
  readonly #tracker: PointerTracker;
  readonly #picks: Picks;
  readonly #report: (error: unknown) => void;
  readonly #all = new Set<Hover>();
  /** Null while it is on no canvas. */
  #pointer: Pointer | null = null;
  #place = '';
  /** Counts the times that it has left, so that a pick from before can be told. */
  #visit = 0;

  constructor(tracker: PointerTracker, picks: Picks, report: (error: unknown) => void) {
    this.#tracker = tracker;
    this.#picks = picks;
    this.#report = report;
  }

  add(listener: Hover['listener'], options?: EnginePickOptions): () => void {
    if (typeof listener !== 'function') throw new TypeError(`onHover takes a function, got ${String(listener)}`);
    const hover: Hover = { listener, options: checkedOptions(options), told: null, pick: 'none' };
    this.#all.add(hover);
    this.noteFrameDrawn();
    return () => void this.#all.delete(hover);
  }

  notePointerMoved(): void {
    if (this.#all.size > 0 && this.#locate()) this.#all.forEach((hover) => this.#update(hover));
  }

  noteFrameDrawn(): void {
    if (this.#all.size > 0) this.#locate();
    this.#all.forEach((hover) => this.#update(hover));
  }

  stopAll(): void {
    this.#all.clear();
  }

  /** Returns whether it lies elsewhere on the canvases than it did. */
  #locate(): boolean {
    const [place, canvas] = [this.#place, this.#pointer?.target];
    [this.#place, this.#pointer] = ['', null];
    try {
      const located = this.#tracker.locate();
      if (located)
        [this.#place, this.#pointer] = [String(located.pixel), { ...located.pointer, target: located.canvas }];
    } catch (error) {
      this.#report(error);
    }
    if (!this.#pointer) this.#visit++;
    return this.#place !== place || (this.#pointer as Pointer | null)?.target !== canvas;
  }

  #update(hover: Hover): void {
    if (!this.#pointer) this.#tell(hover, null);
    else if (hover.pick === 'none') void this.#pick(hover, this.#pointer);
    else hover.pick = 'stale';
  }

  async #pick(hover: Hover, pointer: Pointer): Promise<void> {
    const visit = this.#visit;
    hover.pick = 'in flight';
    const hit = await this.#picks.one(pointer, hover.options).catch((error) => {
      // An app may show another scene or camera on purpose.
      if (this.#all.has(hover) && ![OTHER_SCENE, OTHER_CAMERA].includes(error.message)) this.#report(error);
      return null;
    });
    if (visit === this.#visit) this.#tell(hover, hit);
    const isStale = (hover.pick as Hover['pick']) === 'stale';
    hover.pick = 'none';
    if (isStale && this.#all.has(hover)) this.#update(hover);
  }

  #tell(hover: Hover, hit: DepthPick | null): void {
    if (!this.#all.has(hover) || isSameHit(hover.told, hit)) return;
    // The listener may keep its hit, or change it.
    hover.told = hit && { ...hit, point: [...hit.point], normal: hit.normal && [...hit.normal] };
    try {
      hover.listener(hit);
    } catch (error) {
      reportError(error);
    }
  }
}
