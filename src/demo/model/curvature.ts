import type { State } from './state.js';

const EARTH_RADIUS = 6_371_000;
/** Air bends light round the Earth by about a seventh of its curve, which is as if the Earth were larger. */
const REFRACTION = 1 / 7;

/** What lines of sight assume, as `viewshed` and `firstObstacle` take it. */
export interface Curvature {
  earthRadius: number;
  groundScale: readonly [number, number];
}

/** They have one scale throughout, which is that of the row at `z`. */
export function curvatureOf({ terrain, settings }: Pick<State, 'terrain' | 'settings'>, z: number): Curvature {
  const curved = terrain.file?.map?.bodyRadius ?? EARTH_RADIUS / (1 - REFRACTION);
  return { earthRadius: settings.earth === 'flat' ? Infinity : curved, groundScale: terrain.scale.at(z) };
}

/** The same in words. */
export function curvatureText({ terrain, settings }: Pick<State, 'terrain' | 'settings'>): string {
  const body = terrain.file?.map?.bodyRadius;
  const curved = body
    ? `This allows for the curve of a body ${Math.round(body / 1000)} km in radius, with no air.`
    : 'This allows for the Earth’s curve, and for refraction of 1/7.';
  return `${settings.earth === 'flat' ? 'This takes the ground as flat.' : curved} ${terrain.scale.words}`;
}
