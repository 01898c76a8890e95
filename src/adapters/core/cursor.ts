import { CheckedDisc } from '../../depth/checked-disc.js';
import type { Located, PointerTracker } from './pointer.js';
import type { Cursor } from './types.js';

interface CursorListener {
  /** Its picture has changed. */
  onChange(): void;
  onError(error: unknown): void;
}

/** Named one by one: a spread would drop the getters of a class. */
function styleOf({
  radius,
  radiusUnits,
  color,
  heightBand,
  axis,
  maxAngle,
  top,
  shape,
  innerRadius,
  pickRadius,
}: Cursor): unknown[] {
  return [radius, radiusUnits, color, heightBand, axis, maxAngle, top, shape, innerRadius, pickRadius];
}

/** The cursor's options, and the pixel that it belongs on. */
export class CursorState {
  options: Cursor | null = null;
  /** Null while there is no cursor, or the pointer is on no canvas. */
  position: Located | null = null;
  readonly #pointer: PointerTracker;
  readonly #listener: CursorListener;
  /** The options and the pixel that the last frame drawn or asked for has. */
  #key = '';

  constructor(pointer: PointerTracker, listener: CursorListener) {
    this.#listener = listener;
    this.#pointer = pointer;
  }

  set(options: Cursor | null | undefined): void {
    if (options != null) {
      if (typeof options !== 'object' || 'center' in options || 'pixel' in options) {
        throw new TypeError('cursor must be null, or a disc’s options without center and pixel, such as { radius: 3 }');
      }
      new CheckedDisc().read(options, undefined, 'cursor.', [0, 0]);
    }
    const hasNewImage = options?.image !== this.options?.image;
    this.options = options ?? null;
    if (this.update() || (hasNewImage && this.position)) this.#listener.onChange();
  }

  /** Looks where the pointer is now, and returns whether the cursor's picture has changed. */
  update(): boolean {
    const [key, canvas] = [this.#key, this.position?.canvas];
    [this.#key, this.position] = ['', null];
    try {
      const position = this.options && this.#pointer.locate();
      if (this.options && position) {
        this.#key = JSON.stringify([
          styleOf(this.options),
          this.options.pickRadius ? position.pixel : position.pixel.map(Math.floor),
        ]);
        this.position = position;
      }
    } catch (error) {
      this.#listener.onError(error);
    }
    return this.#key !== key || (this.position as Located | null)?.canvas !== canvas;
  }
}
