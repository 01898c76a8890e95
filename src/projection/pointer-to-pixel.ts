import { checkFinite } from './checks.js';
import { cssTransformOf } from './css-transform.js';

type Pair = [x: number, y: number];

interface OnPage {
  readonly clientX: number;
  readonly clientY: number;
}

/**
 * Where a pointer is on a canvas, in framebuffer pixels; outside 0..size when it is beside the picture. The centre
 * under pointer lock. Null when the canvas takes up no room on the page.
 *
 * @example
 * canvas.onpointermove = (event) => {
 *   const pixel = pointerToPixel(event, canvas);
 *   if (pixel) console.log(projector.ray(...pixel));
 * };
 */
export function pointerToPixel(
  event: { readonly clientX: number; readonly clientY: number },
  canvas: HTMLCanvasElement,
): [x: number, y: number] | null {
  return pixelMapper(canvas)(event);
}

/**
 * `pointerToPixel` for many pointers. It reads the page's layout once, which is the slow part, and so holds until that
 * changes.
 *
 * @example
 * const pixels = [...event.touches].map(pixelMapper(canvas));
 */
export function pixelMapper(
  canvas: HTMLCanvasElement,
): (event: { readonly clientX: number; readonly clientY: number }) => [x: number, y: number] | null {
  const style = getComputedStyle(canvas);
  const pixels = (property: string): number => parseFloat(style.getPropertyValue(property)) || 0;
  const inset = (side: string): number => pixels(`border-${side}-width`) + pixels(`padding-${side}`);
  const before = [inset('left'), inset('top')];
  const insets = [before[0] + inset('right'), before[1] + inset('bottom')];
  const content = both(
    (axis) => pixels(axis ? 'height' : 'width') - (style.boxSizing === 'border-box' ? insets[axis] : 0),
  );
  const box = both((axis) => content[axis] + insets[axis]);
  const toBox = boxMapper(canvas, box);

  const natural: Pair = [canvas.width, canvas.height];
  const picture = fittedSize(style.objectFit, natural, content);
  const position = style.objectPosition.match(/calc\(.*?\)|\S+/g) ?? [];
  const start = both((axis) => before[axis] + resolveLength(position[axis] ?? '50%', content[axis] - picture[axis]));
  const isLocked = Boolean(canvas.ownerDocument.pointerLockElement);
  return (event) => {
    checkFinite('event.clientX', event?.clientX);
    checkFinite('event.clientY', event?.clientY);
    const pixel = toBox(event);
    for (let axis = 0; axis < 2; axis++) {
      pixel[axis] = withoutRounding(((pixel[axis] - start[axis]) / picture[axis]) * natural[axis]);
      if (!Number.isFinite(pixel[axis])) return null;
    }
    // A locked pointer's coordinates stay where the lock began.
    return isLocked ? [natural[0] / 2, natural[1] / 2] : pixel;
  };
}

const both = (valueOn: (axis: number) => number): Pair => [valueOn(0), valueOn(1)];

/** From the top left of the border box, as it was before any CSS transform. */
function boxMapper(canvas: Element, box: Pair): (event: OnPage) => Pair {
  const { a, b, c, d, m14, m24 } = cssTransformOf(canvas);
  if (Math.hypot(m14, m24) > 1e-9) {
    throw new RangeError(
      'pointerToPixel can’t undo CSS perspective on the canvas. Use the event’s offsetX and offsetY',
    );
  }
  // The bounding rectangle has the box's centre. Its size gives the scale, with CSS zoom in it.
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const determinant = a * d - b * c;
  return ({ clientX, clientY }) => {
    const x = ((clientX - left) / width - 0.5) * (Math.abs(a) * box[0] + Math.abs(c) * box[1]);
    const y = ((clientY - top) / height - 0.5) * (Math.abs(b) * box[0] + Math.abs(d) * box[1]);
    return [(d * x - c * y) / determinant + box[0] / 2, (a * y - b * x) / determinant + box[1] / 2];
  };
}

function fittedSize(objectFit: string, natural: Pair, content: Pair): Pair {
  const ratios = both((axis) => content[axis] / natural[axis]);
  const contain = Math.min(...ratios);
  const scale = { contain, cover: Math.max(...ratios), none: 1, 'scale-down': Math.min(contain, 1) }[objectFit];
  return scale === undefined ? content : both((axis) => natural[axis] * scale);
}

/** A computed length: pixels, a percentage of `whole`, or a calc() that sums the two. */
function resolveLength(length: string, whole: number): number {
  const terms = [...length.replaceAll(' ', '').matchAll(/([-+]?[\d.]+(?:e[-+]?\d+)?)(%|px)/g)];
  return terms.reduce((sum, [, value, unit]) => sum + Number(value) * (unit === '%' ? whole / 100 : 1), 0);
}

/** A pointer on a pixel's edge must not come out as 99.99999999999999 and be floored into the pixel before. */
function withoutRounding(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) < 1e-9 ? whole + 0 : value;
}
