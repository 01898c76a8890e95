// It brings GeographicLib with it, and so loads only for a file that lies on a map.
import type { Vec3 } from 'depthpick';
import { mapCoordinates } from 'depthpick/io';
import geographiclib from 'geographiclib-geodesic';
import { clamp, DEGREE } from '../math.js';
import type { GroundScale } from './ground-scale.js';
import type { TerrainData } from './terrain.js';

const { Geodesic } = geographiclib;
/** A web tile's cell size is worked out on a sphere, which is up to 0.7% off. */
const SAME_SCALE = 0.01;

/** For a north-up map in degrees or in Web Mercator. Null for any other, and once its cell size has been overruled. */
export function scaleOnEllipsoid({
  source,
  file,
  grid,
}: Pick<TerrainData, 'source' | 'file' | 'grid'>): GroundScale | null {
  const map = file?.map;
  if (!map || (map.unit !== 'degree' && map.crs !== 'EPSG:3857')) return null;
  if (map.columnStep[1] || map.rowStep[0] || (source?.kind === 'file' && source.corrections.cellSize)) return null;
  const body = map.bodyRadius ? new Geodesic.Geodesic(map.bodyRadius, 0) : Geodesic.WGS84;
  const [width, depth] = grid.cellSize;

  const placeOf = ([x, , z]: Vec3): [latitude: number, longitude: number] => {
    const [east, north] = mapCoordinates(map, x / width, z / depth);
    if (map.unit === 'degree') return [clamp(north, -90, 90), east];
    return [Math.atan(Math.sinh(north / body.a)) / DEGREE, east / body.a / DEGREE];
  };
  const between = (a: Vec3, b: Vec3): number =>
    body.Inverse(...placeOf(a), ...placeOf(b), Geodesic.DISTANCE).s12 ?? NaN;
  const step = Math.min(width, depth) / 1000;
  const last = (grid.rows - 1) * depth;
  const at = (z: number): [number, number] => {
    // Short of the edges, where a pole would have no width.
    const inside = clamp(z, step, last - step);
    return [
      between([0, 0, inside], [step, 0, inside]) / step,
      between([0, 0, inside - step / 2], [0, 0, inside + step / 2]) / step,
    ];
  };

  // An export keeps a cell size that was overruled.
  const expected = map.groundScale ?? [1, 1];
  if (!at(last / 2).every((scale, axis) => Math.abs(scale / expected[axis] - 1) < SAME_SCALE)) return null;
  return {
    at,
    between,
    words: `Lengths and areas are on ${map.bodyRadius ? 'the body’s sphere' : 'the WGS 84 ellipsoid'}.`,
  };
}
