import type { Vec3 } from 'depthpick';
import { mapCoordinates } from 'depthpick/io';
import { DEGREE } from './math.js';
import type { Terrain } from './terrain/terrain.js';

export interface MapPlace {
  /** Easting and northing, or longitude and latitude. */
  coordinates: [number, number];
  text: string;
  crs: string | null;
}

/** A point in the file's own coordinates, where it has them. */
export function mapPlaceOf({ file, grid }: Terrain, point: Vec3): MapPlace | null {
  if (!file?.map) return null;
  const { unit, crs } = file.map;
  const [x, y] = mapCoordinates(file.map, point[0] / grid.cellSize[0], point[2] / grid.cellSize[1]);
  const text =
    unit === 'degree' ? `lon ${x.toFixed(6)}, lat ${y.toFixed(6)}` : `E ${x.toFixed(2)}, N ${y.toFixed(2)} (${unit})`;
  return { coordinates: [x, y], text, crs };
}

const WEB_MERCATOR_RADIUS = 6_378_137;
const NOTABLE_STRETCH = 0.01;

/** In radians, on a map in degrees or in Web Mercator. Otherwise NaN. */
function latitudeOf(terrain: Terrain, point: Vec3): number {
  const north = mapPlaceOf(terrain, point)?.coordinates[1] ?? NaN;
  if (terrain.file?.map?.unit === 'degree') return north * DEGREE;
  return terrain.file?.map?.crs === 'EPSG:3857' ? Math.atan(Math.sinh(north / WEB_MERCATOR_RADIUS)) : NaN;
}

/** Says so if the scale at the map's middle, which all lengths go by, is over 1% off at any of these points. */
export function stretchWarning(terrain: Terrain, points: Vec3[]): string {
  const middle = latitudeOf(terrain, [terrain.high[0] / 2, 0, terrain.high[2] / 2]);
  const scaleAt = (latitude: number): number => Math.cos(latitude) / Math.cos(middle);
  const errorAt = (latitude: number): number => Math.abs(1 / scaleAt(latitude) - 1);
  const [worst] = points.map((point) => latitudeOf(terrain, point)).sort((a, b) => errorAt(b) - errorAt(a));
  if (!(errorAt(worst) > NOTABLE_STRETCH)) return '';
  const place = `${Math.abs(worst / DEGREE).toFixed(1)}° ${worst < 0 ? 'S' : 'N'}`;
  return (
    'Lengths and areas are not true here, as they use the scale at the map’s middle. ' +
    `At ${place}, a way from east to west is really ${scaleAt(worst).toFixed(2)} times as long.`
  );
}
