import type { Vec3 } from 'depthpick';
import { pointAt } from '../math.js';
import { cornersOf } from '../terrain/terrain.js';
import { viewDepthOf, type View } from './view.js';

/** The nearest and furthest ground in view, from a coarse grid of casts. */
export function visibleSpan(view: View): [nearest: Vec3, furthest: Vec3] | null {
  const STEPS = 24;
  const points: Vec3[] = [];
  for (let i = 0; i <= STEPS; i++) {
    for (let j = 0; j <= STEPS; j++) {
      const ray = view.projector.ray((i / STEPS) * view.width, (j / STEPS) * view.height);
      const hit = view.terrain.field.raycast(ray);
      if (hit) points.push(pointAt(ray, hit.distance));
    }
  }
  if (points.length < 2)
    points.push(...cornersOf(view.terrain).filter((corner) => viewDepthOf(view, corner) > view.near));
  points.sort((a, b) => viewDepthOf(view, a) - viewDepthOf(view, b));
  return points.length < 2 ? null : [points[0], points[points.length - 1]];
}
