import type { State } from './state.js';
import type { Terrain } from './terrain/terrain.js';

const EARTH_RADIUS = 6_371_000;
/** Air bends light round the Earth by about a seventh of its curve, which is as if the Earth were larger. */
const REFRACTION = 1 / 7;

/** What lines of sight and lengths assume, as `viewshed` and `firstObstacle` take it. */
export interface Curvature {
  earthRadius: number;
  groundScale: readonly [number, number];
}

/** Metres on the ground in one of the terrain's, along x and z. */
export const groundScaleOf = ({ file }: Pick<Terrain, 'file'>): readonly [number, number] =>
  file?.map?.groundScale ?? [1, 1];

export function curvatureOf({ terrain, settings }: Pick<State, 'terrain' | 'settings'>): Curvature {
  const curved = terrain.file?.map?.bodyRadius ?? EARTH_RADIUS / (1 - REFRACTION);
  return { earthRadius: settings.earth === 'flat' ? Infinity : curved, groundScale: groundScaleOf(terrain) };
}

/** The same in words. */
export function curvatureText({ terrain, settings }: Pick<State, 'terrain' | 'settings'>): string {
  const body = terrain.file?.map?.bodyRadius;
  const curved = body
    ? `This allows for the curve of a body ${Math.round(body / 1000)} km in radius, with no air.`
    : 'This allows for the Earth’s curve, and for refraction of 1/7.';
  const shape = settings.earth === 'flat' ? 'This takes the ground as flat.' : curved;
  const [x, z] = groundScaleOf(terrain).map((scale) => Number(scale.toPrecision(3)));
  if (x === 1 && z === 1) return shape;
  const metre = x === z ? `${x} m` : `${x} m along x and ${z} m along z`;
  return `${shape} Lengths and areas here are on the ground, at the scale of the map’s middle. Positions are in the map’s metres, each ${metre} on the ground.`;
}
