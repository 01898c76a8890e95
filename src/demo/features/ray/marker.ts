import type { Vec3 } from 'depthpick';
import { distance, pointAt } from '../../model/math.js';
import type { State } from '../../model/state.js';
import type { Picks } from '../../model/picks.js';

/** The sliding point on the cursor's ray. With no hit to measure against, the terrain's size stands in. */
export function markerOn({ ray, surface }: Picks, { settings, terrain }: State): { point: Vec3; distance: number } {
  const along = ((surface ? distance(ray.origin, surface) : terrain.extent / 2) * settings.marker) / 100;
  return { point: pointAt(ray, along), distance: along };
}
