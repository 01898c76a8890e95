// A ring or a path as shape-chords.wgsl reads it. Level 0 has a texel for each point. Each level above has one for every
// four of the level below: the last point of those segments, and how far they bulge from the chord that spans them.
// A line may pass one place many times, so a tree of boxes follows, whose leaves are chunks: the longest chords that are
// still fairly straight. Last comes the distance along the line to each point.
import { addBoxTree, include, noBounds, shortFloatAbove, type Bounds, type Leaf } from './box-tree.js';

/** Stored fractions, and the components of unit vectors, count steps of 1 / ONE. */
export const ONE = 2 ** 24;

/** A chunk is no lower than this, and bulges by no more than this share of its length unless it is that low. */
const LOWEST_CHUNK = 1;
const STRAIGHT = 0.01;

export interface ChordTree {
  /** Four for each texel. */
  words: Int32Array<ArrayBuffer>;
  segments: number;
  /** The texel at which the boxes start, and how many there are. */
  boxes: number;
  boxCount: number;
  bounds: Bounds;
}

const strideOf = (level: number): number => 1 << (2 * level);

/** Each level has a quarter of the room of the one below, and three texels to make up for rounding. */
function levelStart(segments: number, level: number): number {
  const size = segments + (segments >> 1);
  return size - (size >> (2 * level)) + 3 * level;
}

/** `points` has the x and y of two or more, in steps of 1 / ONE. */
export function chordTreeOf(points: Float64Array): ChordTree {
  const segments = points.length / 2 - 1;
  const topLevel = (33 - Math.clz32(segments - 1)) >> 1;
  const boxes = levelStart(segments, topLevel + 1);
  const bulges = new Float64Array(boxes);
  const chunks: Leaf[] = [];

  const measure = (first: number, level: number, isInChunk: boolean): void => {
    const last = Math.min(first + strideOf(level), segments);
    let most = 0;
    for (let i = first + 1; i < last; i++) most = Math.max(most, squaredGap(points, i, first, last));
    bulges[levelStart(segments, level) + (first >> (2 * level)) + 1] = Math.sqrt(most) / ONE;
    const isChunk =
      !isInChunk && (level <= LOWEST_CHUNK || most <= STRAIGHT ** 2 * squaredGap(points, first, last, last));
    if (isChunk) {
      const bounds = noBounds();
      for (let i = first; i <= last; i++) include(bounds, points[2 * i] / ONE, points[2 * i + 1] / ONE);
      chunks.push({ bounds, value: (first << 4) | level });
    }
    if (level > 1) for (let i = first; i < last; i += strideOf(level - 1)) measure(i, level - 1, isInChunk || isChunk);
  };
  measure(0, topLevel, false);
  const nodes: number[] = [];
  const bounds = addBoxTree(nodes, chunks);

  const distances = 4 * boxes + nodes.length;
  const words = new Int32Array(distances + 4 * Math.ceil((segments + 1) / 2));
  words.set(nodes, 4 * boxes);
  for (let i = 0, distance = 0; i <= segments; i++) {
    for (let axis = 0; axis < 2; axis++) {
      const whole = Math.floor(points[2 * i + axis] / ONE);
      words[4 * i + axis] = whole;
      words[4 * i + 2 + axis] = (points[2 * i + axis] - whole * ONE) << 8;
    }
    if (i > 0) distance += Math.sqrt(squaredGap(points, i, i - 1, i - 1)) / ONE;
    words[distances + 2 * i] = Math.floor(distance);
    words[distances + 2 * i + 1] = (distance - Math.floor(distance)) * ONE;
  }
  for (let level = 1; level <= topLevel; level++) {
    for (let first = 0, at = levelStart(segments, level) + 1; first < segments; first += strideOf(level), at++) {
      const last = Math.min(first + strideOf(level), segments);
      // The bulge goes into the spare bytes of the two fractions.
      const bulge = shortFloatAbove(bulges[at]);
      for (let i = 0; i < 4; i++) words[4 * at + i] = words[4 * last + i];
      words[4 * at + 2] |= bulge >> 8;
      words[4 * at + 3] |= bulge & 255;
    }
  }
  return { words, segments, boxes, boxCount: nodes.length / 4, bounds };
}

/** From one point to the segment between two others. */
function squaredGap(points: Float64Array, point: number, start: number, end: number): number {
  const x = points[2 * point] - points[2 * start];
  const y = points[2 * point + 1] - points[2 * start + 1];
  const alongX = points[2 * end] - points[2 * start];
  const alongY = points[2 * end + 1] - points[2 * start + 1];
  const share = Math.min(Math.max((x * alongX + y * alongY) / (alongX * alongX + alongY * alongY || 1), 0), 1);
  const gapX = x - share * alongX;
  const gapY = y - share * alongY;
  return gapX * gapX + gapY * gapY;
}
