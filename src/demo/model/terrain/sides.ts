import type { Heightfield, RayLike } from 'depthpick';
import { pointAt } from '../math.js';

/** The distance to the wall that runs round the terrain, from its border down to `base`. It is seen from outside only. */
export function castSides(field: Heightfield, base: number, ray: RayLike): number {
  const sizes = [(field.columns - 1) * field.cellSize[0], 0, (field.rows - 1) * field.cellSize[1]];
  for (const axis of [0, 2]) {
    const side = ray.direction[axis] > 0 ? 0 : sizes[axis];
    const distance = (side - ray.origin[axis]) / ray.direction[axis];
    if (!(distance > 0 && distance < Infinity)) continue;
    const [x, y, z] = pointAt(ray, distance).with(axis, side);
    if (y >= base && y <= (field.heightAt(x, z) ?? -Infinity)) return distance;
  }
  return Infinity;
}
