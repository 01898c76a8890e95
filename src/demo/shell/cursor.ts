import { pointerToPixel } from 'depthpick';
import type { Pixel } from '../model/camera/moves.js';
import { restingPlace, type Cover } from '../model/resting-place.js';
import { isPointer, type ClientPoint, type State } from '../model/state.js';

function coversOf({ width }: State, canvas: HTMLCanvasElement): Cover[] {
  const scale = width / canvas.clientWidth;
  return [...document.querySelectorAll('.card')]
    .filter((card) => card.checkVisibility({ visibilityProperty: true }))
    .map((card) => card.getBoundingClientRect())
    .map(({ left, top, right, bottom }) => ({
      left: left * scale,
      top: top * scale,
      right: right * scale,
      bottom: bottom * scale,
    }));
}

/** Where the cursor is in the view, to a fraction of a pixel; null when it is outside. */
export function cursorPosition(state: State, canvas: HTMLCanvasElement): Pixel | null {
  const { width, height, cursor } = state;
  if ('stops' in cursor) {
    const stops = cursor.stops.map((stop) => pointerPosition(state, stop, canvas)).filter((stop) => stop !== null);
    return restingPlace(state, stops, coversOf(state, canvas));
  }
  const position = isPointer(cursor) ? pointerPosition(state, cursor, canvas) : [cursor[0] * width, cursor[1] * height];
  if (!position) return null;
  const [x, y] = position;
  return x >= 0 && y >= 0 && x < width && y < height ? [x, y] : null;
}

/** In the state's pixels. After a resize the canvas keeps its old size until the next frame. */
export function pointerPosition(
  { width, height }: Pick<State, 'width' | 'height'>,
  point: ClientPoint,
  canvas: HTMLCanvasElement,
): Pixel | null {
  const pixel = pointerToPixel(point, canvas);
  if (!pixel || width === 0 || height === 0) return null;
  return [pixel[0] * (width / canvas.width), pixel[1] * (height / canvas.height)];
}
