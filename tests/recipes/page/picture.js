import { assert } from '../../hosts/host.js';

export const [WIDTH, HEIGHT] = [480, 300];

/** Pixels' centres, `step` apart. */
export function grid(step) {
  const along = (size) => Array.from({ length: Math.floor(size / step) }, (_, i) => Math.floor((i + 0.5) * step) + 0.5);
  return along(HEIGHT).flatMap((y) => along(WIDTH).map((x) => [x, y]));
}

/** For a canvas at the page's top left. */
export const eventAt = ([clientX, clientY]) => ({ clientX, clientY });

/** Moves the real mouse. */
export const moveMouse = ([x, y]) => window.drive('mouse', 'move', x, y);

/** Call it in the task that drew the canvas. */
export function pictureOf(canvas) {
  const pen = new OffscreenCanvas(WIDTH, HEIGHT).getContext('2d', { willReadFrequently: true });
  pen.drawImage(canvas, 0, 0);
  const { data } = pen.getImageData(0, 0, WIDTH, HEIGHT);
  assert(new Set(new Uint32Array(data.buffer)).size > 2, 'the picture is blank');
  return new Uint32Array(data.buffer);
}

const indexOf = ([x, y]) => Math.floor(y) * WIDTH + Math.floor(x);

export const changedPixels = (before, after) => grid(1).filter((at) => before[indexOf(at)] !== after[indexOf(at)]);

/**
 * Throws unless the pictures differ wherever `distanceAt(pixel)` is under `radius`, and nowhere else, give or take
 * `margin`.
 */
export function assertDisc(before, after, distanceAt, radius, margin) {
  const changed = changedPixels(before, after);
  assert(changed.length > 500, `only ${changed.length} pixels are painted`);
  const outside = changed.filter((pixel) => !(distanceAt(pixel) <= radius + margin));
  assert(outside.length === 0, `${outside.length} pixels are painted outside the disc, such as ${outside[0]}`);
  const isPainted = new Set(changed.map(indexOf));
  const bare = grid(3).filter((pixel) => !isPainted.has(indexOf(pixel)) && distanceAt(pixel) < radius - margin);
  assert(bare.length === 0, `${bare.length} pixels of the disc are bare, such as ${bare[0]}`);
  return `${changed.length} pixels painted`;
}
