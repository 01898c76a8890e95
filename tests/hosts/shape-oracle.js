// What a shape covers on the checks' tilted plane, by brute force in f64. Shapes here are seen along +y.
import { vec4d } from 'wgpu-matrix';
import { groundAt, HEIGHT, onGround, WIDTH } from './camera.js';

const saturate = (value) => Math.min(Math.max(value, 0), 1);
const band = (halfWidth, away) => saturate(halfWidth - away + 0.5) - saturate(0.5 - halfWidth - away);
const flat = ([x, , z]) => [x, z];
const groundUnder = (camera, x, y) => flat(onGround(camera, x, y).point);

export const segmentsOf = (points, closed) =>
  (closed || points.length === 1 ? points : points.slice(0, -1)).map((point, i) => [
    point,
    points[(i + 1) % points.length],
  ]);

/** How far a point is from a segment, and at what share of it. */
export function gapTo([x, y], [ax, ay], [bx, by]) {
  const share = saturate(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1));
  return { away: Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y), share };
}

export function isInside([x, y], rings) {
  let inside = false;
  for (const [a, b] of rings.flatMap((ring) => segmentsOf(ring.map(flat), true))) {
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

/** True or false where all within 0.8 of a pixel agrees, and else undefined. */
export function areaOracle(camera, rings) {
  const edges = rings.flatMap((ring) => onScreen(camera, segmentsOf(ring, true)));
  return (x, y) =>
    edges.some((edge) => gapTo([x, y], ...edge).away < 0.8) ? undefined : isInside(groundUnder(camera, x, y), rings);
}

/** Laid on the ground, and cut off just in front of the camera. */
function onScreen(camera, segments) {
  const toClip = ([x, , z]) => [...vec4d.transformMat4([x, groundAt(x, z), z, 1], camera.localViewProjection)];
  const [left, top, width, height] = camera.options.viewport ?? [0, 0, WIDTH, HEIGHT];
  return segments.flatMap((segment) => {
    const [a, b] = segment.map(toClip);
    if (a[3] < 0.01 && b[3] < 0.01) return [];
    const cut = a.map((value, i) => value + ((0.01 - a[3]) / (b[3] - a[3])) * (b[i] - value));
    const place = ([x, y, , w]) => [left + ((x / w + 1) / 2) * width, top + ((1 - y / w) / 2) * height];
    return [[a, b].map((end) => place(end[3] < 0.01 ? cut : end))];
  });
}

/** The share of a pixel that a solid line covers. */
export function lineOracle(camera, { path, closed, width, widthUnits }) {
  const nearest = (point, segments) => Math.min(...segments.map((segment) => gapTo(point, ...segment).away));
  if (widthUnits === 'pixels') {
    const segments = onScreen(camera, segmentsOf(path, closed));
    return (x, y) => band(width / 2, nearest([x, y], segments));
  }
  const segments = segmentsOf(path.map(flat), closed);
  return (x, y) => {
    const places = [0, 1, 2].map((i) => groundUnder(camera, x + 1e-4 * (i === 1), y + 1e-4 * (i === 2)));
    const covers = segments.map((segment) => {
      const [away, ...next] = places.map((place) => gapTo(place, ...segment).away);
      const perPixel = Math.hypot(next[0] - away, next[1] - away) / 1e-4;
      return band(width / 2 / perPixel, away / perPixel);
    });
    return Math.max(...covers);
  };
}

/** Whether a point of the ground lies in a dash that is cut square, of a line with a width in units and round joins. */
export function dashOracle({ path, width, dash: [on, off], dashOffset = 0 }) {
  const isOn = (along) => (((along + dashOffset) % (on + off)) + on + off) % (on + off) < on;
  const segments = segmentsOf(path.map(flat));
  const lengths = segments.map(([a, b]) => Math.hypot(b[0] - a[0], b[1] - a[1]));
  const starts = lengths.map((_, i) => lengths.slice(0, i).reduce((sum, length) => sum + length, 0));
  return (point) =>
    segments.some(([a, b], i) => {
      if (Math.abs(point[0] - a[0]) > lengths[i] + width) return false;
      const { away, share } = gapTo(point, a, b);
      if (away >= width / 2 || !isOn(starts[i] + share * lengths[i])) return false;
      if (share === 0) return i === 0 || gapTo(point, ...segments[i - 1]).share === 1;
      return share < 1 || i === segments.length - 1;
    });
}
