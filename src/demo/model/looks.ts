import type { Vec3 } from 'depthpick';
import type { Settings } from './settings.js';
import type { Terrain } from './terrain/terrain.js';

/** How a survey look colours the ground. The shader and the legend both follow it. */
export interface Survey {
  /** Five sRGB colours in bytes, evenly from one end of the range to the other. */
  ramp: Vec3[];
  /** Heights, or degrees of slope. */
  range: [number, number];
  /** Between contours; every fifth is heavier. */
  interval: number;
}

const TINTS: Vec3[] = [
  [112, 152, 118],
  [178, 190, 136],
  [224, 204, 150],
  [196, 158, 124],
  [240, 234, 228],
];
const PAPER: Vec3[] = [
  [214, 226, 204],
  [228, 232, 212],
  [240, 236, 218],
  [242, 236, 226],
  [250, 248, 244],
];
/** Ever darker, so that it reads without colour vision too. */
const STEEPNESS: Vec3[] = [
  [244, 242, 226],
  [250, 214, 120],
  [236, 138, 78],
  [170, 62, 110],
  [62, 32, 104],
];

/** The least of 1, 2, 5, 10, 20… that is at least this. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((([1, 2, 5].find((digit) => digit * power >= value) ?? 10) * power).toPrecision(1));
}

export function surveyOf({ palette, exaggeration, extent }: Terrain, look: Settings['look']): Survey {
  const { low, high } = palette;
  const interval = roundUp(Math.max(high - low, extent / 1e4 / exaggeration) / 35);
  // Land so low that it is drawn exaggerated has nothing near 48°.
  const steepest = exaggeration > 1 ? 4 * roundUp(Math.min(48 / exaggeration, 20) / 4) : 48;
  if (look === 'slope') return { ramp: STEEPNESS, range: [0, steepest], interval };
  return { ramp: look === 'contours' ? PAPER : TINTS, range: [low, Math.max(high, low + interval)], interval };
}
