// What a disc covers, straight from its definition.
import { vec3d } from 'wgpu-matrix';

const axisOf = (disc) => vec3d.normalize(disc.axis ?? [0, 1, 0]);

export const heightOf = (disc, point) => vec3d.dot(vec3d.subtract(point, disc.center), axisOf(disc));

/** The distance from the axis; for a square, along the further of its two sides. A square must give its `top`. */
export function reachOf(disc, point) {
  const level = vec3d.addScaled(vec3d.subtract(point, disc.center), axisOf(disc), -heightOf(disc, point));
  const distance = vec3d.length(level);
  if (disc.shape !== 'square') return distance;
  const sideways = Math.abs(vec3d.dot(level, vec3d.normalize(vec3d.cross(disc.top, axisOf(disc)))));
  return Math.max(sideways, Math.sqrt(Math.max(distance ** 2 - sideways ** 2, 0)));
}

/** How far inside the disc a point is; negative outside. */
export function insetOf(disc, point) {
  const reach = reachOf(disc, point);
  const fromHole = disc.innerRadius ? reach - disc.innerRadius : Infinity;
  return Math.min(disc.radius - reach, fromHole, (disc.heightBand ?? Infinity) - Math.abs(heightOf(disc, point)));
}
