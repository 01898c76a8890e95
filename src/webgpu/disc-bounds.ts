import { vec4d } from 'wgpu-matrix';
import type { Projector } from '../projection/projector.js';
import type { Vec3 } from '../projection/types.js';

export type Rectangle = [x: number, y: number, width: number, height: number];

/** The upright, eight-sided box round a disc; `low` and `high` are relative to its centre. */
export interface DiscBox {
  center: ArrayLike<number>;
  radius: number;
  low: number;
  high: number;
}

/** Covers f32 rounding in the shader, and samples that lie off their pixel's centre. */
const MARGIN_PIXELS = 2;

/** An octagon hugs the disc; a square's near corners would stick far out in perspective. */
const SIDES = 8;

/** Corners come in pairs, low then high, going round. */
function cornersOf({ radius, low, high }: DiscBox): Vec3[] {
  const reach = radius / Math.cos(Math.PI / SIDES);
  return Array.from({ length: 2 * SIDES }, (_, i) => {
    const angle = ((2 * (i >> 1) + 1) * Math.PI) / SIDES;
    return [reach * Math.cos(angle), i & 1 ? high : low, reach * Math.sin(angle)];
  });
}

/** The pixels that can show a point of the box; null when there are none. */
export function boundsOnScreen(projector: Projector, box: DiscBox): Rectangle | null {
  const { width, height, reversedDepth } = projector;
  const matrix = projector.viewProjection(box.center);
  const corners = cornersOf(box).map((corner) => vec4d.transformMat4([...corner, 1], matrix));
  const pastNear = corners.map(([, , z, w]) => (reversedDepth ? w - z : z));

  // Corners behind the camera project to nonsense, so cut the box's edges at the near plane first.
  const outline = corners.filter((_, i) => pastNear[i] >= 0);
  for (let i = 0; i < corners.length; i++) {
    for (const j of [i ^ 1, (i + 2) % corners.length, (i + corners.length - 2) % corners.length]) {
      if (pastNear[i] >= 0 && pastNear[j] < 0) {
        outline.push(vec4d.lerp(corners[i], corners[j], pastNear[i] / (pastNear[i] - pastNear[j])));
      }
    }
  }
  const xs = outline.map(([x, , , w]) => ((x / w + 1) / 2) * width);
  const ys = outline.map(([, y, , w]) => ((1 - y / w) / 2) * height);
  const left = Math.max(0, Math.floor(Math.min(...xs)) - MARGIN_PIXELS);
  const top = Math.max(0, Math.floor(Math.min(...ys)) - MARGIN_PIXELS);
  const right = Math.min(width, Math.ceil(Math.max(...xs)) + MARGIN_PIXELS);
  const bottom = Math.min(height, Math.ceil(Math.max(...ys)) + MARGIN_PIXELS);
  return right > left && bottom > top ? [left, top, right - left, bottom - top] : null;
}

/** How far the depth format's rounding can move a point of the box; Infinity when as far as the sky. */
export function depthSlack(projector: Projector, format: GPUTextureFormat, box: DiscBox): number {
  const { center } = box;
  const { reversedDepth } = projector;
  let slack = 0;
  for (const [dx, dy, dz] of cornersOf(box)) {
    const corner = [center[0] + dx, center[1] + dy, center[2] + dz];
    const screen = projector.worldToScreen(corner);
    if (!screen) continue;
    const [x, y, depth] = screen;
    const rounded = projector.screenToWorld(x, y, depth + roundingAt(format, depth) * (reversedDepth ? -1 : 1));
    if (!rounded) return Infinity;
    slack = Math.max(slack, Math.hypot(...rounded.map((value, axis) => value - corner[axis])));
  }
  return slack;
}

/** A few steps of the format, since the rasteriser rounds on the way too. */
function roundingAt(format: GPUTextureFormat, depth: number): number {
  if (format === 'depth16unorm') return 2 ** -15;
  return format.startsWith('depth32float') ? Math.abs(depth) * 2 ** -21 : 2 ** -21;
}
