import type { Vec3 } from 'depthpick';
import { mapCoordinates } from 'depthpick/io';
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
