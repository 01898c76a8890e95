// A ring or a path as shape-chords.wgsl reads it. Level 0 has a texel for each point. Each level above has one for every
// four of the level below: the last point of those segments, and how far they bulge from the chord that spans them.
// After the levels comes the distance along the line to each point.

/** Stored fractions, and the components of unit vectors, count steps of 1 / ONE. */
export const ONE = 2 ** 24;

export interface ChordTree {
  /** Four for each texel. */
  words: Int32Array<ArrayBuffer>;
  segments: number;
  /** What the levels' addresses are worked out from, and the texel at which the distances start. */
  size: number;
  distances: number;
  /** The least x and y, and the most. */
  box: [number, number, number, number];
}

/** Each level has a quarter of the room of the one below, and three texels to make up for rounding. */
export const levelStart = (size: number, level: number): number => size - (size >> (2 * level)) + 3 * level;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** `points` has the x and y of two or more, in steps of 1 / ONE. */
export function chordTreeOf(points: Float64Array): ChordTree {
  const segments = points.length / 2 - 1;
  const size = Math.ceil((4 * segments) / 3);
  const levels = ((31 - Math.clz32(segments)) >> 1) + 1;
  const distances = levelStart(size, levels);
  const words = new Int32Array(4 * (distances + Math.ceil((segments + 1) / 2)));
  const box: ChordTree['box'] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0, distance = 0; i <= segments; i++) {
    for (let axis = 0; axis < 2; axis++) {
      const steps = points[2 * i + axis];
      const whole = Math.floor(steps / ONE);
      words[4 * i + axis] = whole;
      words[4 * i + 2 + axis] = (steps - whole * ONE) << 8;
      box[axis] = Math.min(box[axis], steps / ONE);
      box[axis + 2] = Math.max(box[axis + 2], steps / ONE);
    }
    if (i > 0) distance += Math.sqrt(squaredGap(points, i, i - 1, i - 1)) / ONE;
    words[4 * distances + 2 * i] = Math.floor(distance);
    words[4 * distances + 2 * i + 1] = (distance - Math.floor(distance)) * ONE;
  }
  for (let level = 1; level < levels; level++) {
    const stride = 4 ** level;
    for (let first = 0, at = 4 * (levelStart(size, level) + 1); first < segments; first += stride, at += 4) {
      const last = Math.min(first + stride, segments);
      let most = 0;
      for (let i = first + 1; i < last; i++) most = Math.max(most, squaredGap(points, i, first, last));
      // The top 16 bits of an f32, rounded up, go into the spare bytes of the two fractions.
      float[0] = Math.sqrt(most) / ONE;
      const bulge = most && (floatBits[0] >> 16) + 2;
      words.copyWithin(at, 4 * last, 4 * last + 4);
      words[at + 2] |= bulge >> 8;
      words[at + 3] |= bulge & 255;
    }
  }
  return { words, segments, size, distances, box };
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
