import { pixelMapper } from 'depthpick';
import { holds, type Point } from '../frame/area.js';
import type { Canvases } from './canvases.js';
import type { PointerLike, TouchEventLike } from './types.js';

interface OnCanvas {
  canvas: HTMLCanvasElement;
  /** Null when the canvas takes up no room. */
  pixel: Point | null;
}

export interface Located extends OnCanvas {
  pixel: Point;
  pointer: PointerLike;
}

export type Pointer = PointerLike & { target?: unknown };

/** An event's values as they are now. Of a touch event, those of the finger that it is about. */
export function pointerOf(event: PointerLike | TouchEventLike, index?: number): Pointer {
  const { changedTouches, touches, target } = (event ?? {}) as Partial<TouchEvent>;
  const source = changedTouches?.[0] ?? touches?.[0] ?? (event as PointerLike);
  const pointer = { clientX: source?.clientX, clientY: source?.clientY, target };
  if (Number.isFinite(pointer.clientX) && Number.isFinite(pointer.clientY)) return pointer;
  const bad = Number.isFinite(pointer.clientX) ? 'clientY' : 'clientX';
  const name = index === undefined ? 'event' : `pointers[${index}]`;
  throw new TypeError(`${name}.${bad} must be a finite number, got ${String(pointer[bad])}`);
}

const isInside = <Position extends OnCanvas>(position: Position): position is Position & { pixel: Point } =>
  position.pixel !== null && holds([0, 0, position.canvas.width, position.canvas.height], position.pixel);

/** Of several canvases, takes the event's own, or else the one under the pointer. It holds until the layout changes. */
export function locatorFor(canvases: HTMLCanvasElement[]): (pointer: Pointer) => OnCanvas {
  const mappers: ReturnType<typeof pixelMapper>[] = [];
  const positionOn = (index: number, pointer: Pointer): OnCanvas => ({
    canvas: canvases[index],
    pixel: (mappers[index] ??= pixelMapper(canvases[index]))(pointer),
  });
  return (pointer) => {
    const own = canvases.length === 1 ? 0 : canvases.indexOf(pointer.target as HTMLCanvasElement);
    if (own >= 0) return positionOn(own, pointer);
    const positions = canvases.map((_, index) => positionOn(index, pointer));
    return positions.find(isInside) ?? positions[0];
  };
}

/** Through shadow roots too. */
const isOrHolds = (outer: unknown, node: Node | null | undefined): boolean =>
  Boolean(node) && (node === outer || isOrHolds(outer, node?.parentNode ?? (node as ShadowRoot).host));

/** Knows where the pointer is. It only listens, on the window, so no event is taken from anyone or hidden from it. */
export class PointerTracker {
  readonly #canvases: Canvases;
  readonly #eventSource: Element | undefined;
  readonly #undo: (() => void)[] = [];
  #last: Pointer | null = null;
  #known: { layout: unknown[]; located: Located | null } | undefined;

  /** `onChange` is called when the pointer may have come to lie on another pixel. */
  constructor(canvases: Canvases, eventSource: Element | undefined, onChange: () => void) {
    this.#canvases = canvases;
    this.#eventSource = eventSource;
    const page = canvases.main.ownerDocument.defaultView;
    const listen = (types: string[], handle?: (event: PointerEvent) => void): void => {
      const listener = (event: Event): void => {
        // A second finger is a gesture's, and doesn't move the cursor. Events made by a script are seldom marked primary.
        const { isPrimary, pointerType } = event as PointerEvent;
        if (pointerType === 'touch' && !isPrimary && event.isTrusted) return;
        handle?.(event as PointerEvent);
        onChange();
      };
      for (const type of types) {
        page?.addEventListener(type, listener, { capture: true, passive: true });
        this.#undo.push(() => page?.removeEventListener(type, listener, { capture: true }));
      }
    };
    listen(['pointermove', 'pointerover', 'pointerdown', 'wheel'], (event) => {
      this.#last = { clientX: event.clientX, clientY: event.clientY, target: event.composedPath()[0] };
    });
    listen(['pointerup', 'pointercancel', 'pointerout'], ({ type, pointerType, relatedTarget }) => {
      const hasGone = type === 'pointerup' ? pointerType === 'touch' : type === 'pointercancel' || !relatedTarget;
      if (hasGone) this.#last = null;
    });
    listen(['scroll', 'resize', 'pointerlockchange']);
  }

  /** The page may have scrolled or been laid out anew since the last event. */
  locate(): Located | null {
    const lock = this.#canvases.main.ownerDocument.pointerLockElement;
    const pointer = lock ? { clientX: 0, clientY: 0, target: lock } : this.#last;
    // Controls capture the pointer to an element round the canvas, and a canvas may leave its events to what is over it.
    const gets = (canvas: HTMLCanvasElement): boolean =>
      isOrHolds(pointer?.target, canvas) ||
      isOrHolds(this.#eventSource, pointer?.target as Node) ||
      getComputedStyle(canvas).pointerEvents === 'none';
    const positions = pointer ? this.#canvases.all.filter(gets) : [];
    // Going through a canvas's styles is slow, and this runs in every frame.
    const layout = positions.flatMap((canvas) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      return [lock ?? pointer, canvas, canvas.width, canvas.height, left, top, width, height];
    });
    const known = this.#known;
    if (known?.layout.length === layout.length && layout.every((value, i) => value === known.layout[i]))
      return known.located;
    const located =
      positions
        .map((canvas) => ({ canvas, pointer: pointer as Pointer, pixel: pixelMapper(canvas)(pointer as Pointer) }))
        .find(isInside) ?? null;
    this.#known = { layout, located };
    return located;
  }

  destroy(): void {
    for (const undo of this.#undo) undo();
  }
}
