import { checkNumbers, describe } from './checks.js';
import type { Rectangle } from './types.js';

/** As in WebGPU, a viewport may hang over the frame's edge. */
export function checkedViewport(viewport: ArrayLike<number>, frameWidth: number, frameHeight: number): Rectangle {
  checkNumbers('viewport', viewport, 4);
  const [x, y, width, height] = Array.from(viewport);
  const overlaps = x < frameWidth && y < frameHeight && x + width > 0 && y + height > 0;
  const isInShares = Math.max(width, height) <= 1 && Math.max(frameWidth, frameHeight) > 1;
  if (!(width > 0 && height > 0 && overlaps) || isInShares) {
    throw new RangeError(
      `viewport must be [x, y, width, height] in pixels of the ${frameWidth}×${frameHeight} frame, ` +
        `got ${describe(viewport)}`,
    );
  }
  return [x, y, width, height];
}
