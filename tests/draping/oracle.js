// Where a draped line truly shows: its middle is laid on the heightfield in f64, and a ray is cast to each bit of it.
import { gap } from '../support/close.js';

/** For each pixel, how far it is on screen from the nearest bit of the line's middle that can be seen, up to `reach`. */
export function distancesTo(path, { terrain: { field }, projector, eye, width, height }, reach) {
  const distances = new Float32Array(width * height).fill(Infinity);
  const place = (a, b, share) => {
    const [x, z] = [0, 2].map((axis) => a[axis] + share * (b[axis] - a[axis]));
    const point = [x, field.heightAt(x, z) ?? NaN, z];
    return { point, pixel: Number.isNaN(point[1]) ? null : projector.worldToScreen(point) };
  };
  const isInView = ([x, y]) => x > -reach && y > -reach && x < width + reach && y < height + reach;
  const mark = ({ point, pixel: [x, y] }) => {
    const direction = point.map((value, axis) => value - eye[axis]);
    const hit = field.raycast({ origin: eye, direction });
    if (hit && gap(hit.point, point) > 1e-4 * gap(eye, point)) return;
    for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(height, y + reach); row++) {
      for (let column = Math.max(0, Math.floor(x - reach)); column < Math.min(width, x + reach); column++) {
        const at = row * width + column;
        distances[at] = Math.min(distances[at], Math.hypot(column + 0.5 - x, row + 0.5 - y));
      }
    }
  };
  for (let i = 1; i < path.length; i++) {
    const [a, b] = [path[i - 1], path[i]];
    const [from, to] = [place(a, b, 0).pixel, place(a, b, 1).pixel];
    if (!from || !to || !(isInView(from) || isInView(to))) continue;
    const steps = Math.ceil(Math.min(5 * gap(from.slice(0, 2), to.slice(0, 2)), 5000)) + 8;
    for (let step = 0; step < steps; step++) {
      const bit = place(a, b, step / steps);
      if (bit.pixel && isInView(bit.pixel)) mark(bit);
    }
  }
  return distances;
}

/**
 * A gap is a pixel of ground that the true line covers wholly, and that is less than half painted. A stray is one that is
 * at least half painted, and that the true line doesn't touch.
 */
export function compare(painted, distances, isGround, width) {
  let [ours, theirs, inside, gaps, shown, strays] = [0, 0, 0, 0, 0, 0];
  painted.forEach((cover, i) => {
    if (!isGround[i]) return;
    const expected = Math.min(Math.max(width / 2 + 0.5 - distances[i], 0), 1);
    ours += cover;
    theirs += expected;
    inside += expected === 1;
    gaps += expected === 1 && cover < 0.5;
    shown += cover >= 0.5;
    strays += cover >= 0.5 && expected === 0;
  });
  return { width: (width * ours) / theirs, gaps: gaps / inside, strays: strays / shown, pixels: inside };
}
