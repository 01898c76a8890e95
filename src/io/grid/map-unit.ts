import { mapCoordinates } from '../map-coordinates.js';
import type { CoordinateSystem, Georeference, LengthUnit } from '../reader.js';
import type { Pair } from './sample-grid.js';
import { METRE } from './units.js';

export interface SettledSystem extends CoordinateSystem {
  unit: LengthUnit | 'degree';
}

/** Decides the unit of the map coordinates: the file's word where the extent bears it out, else the extent's. */
export function settleMapUnit(place: Georeference, size: Pair, relief: number, notes: string[]): SettledSystem {
  const { crs, unit, radius } = place;
  const { fitsGlobe, suggestsDegrees } = judgeExtent(place, size, relief);
  const claim = crs ? `The file's coordinate system (${crs})` : 'The file';

  if (unit === 'degree') {
    if (fitsGlobe) return { crs, unit, radius };
    notes.push(
      `${claim} says degrees, but the extent doesn't fit on a globe, so the coordinates were taken as metres.`,
    );
    return { crs: null, unit: METRE };
  }
  if (suggestsDegrees) {
    const premise = unit ? `${claim} says ${unit.label}, but` : 'The file names no coordinate system, and';
    notes.push(`${premise} its extent looks like longitude and latitude, so the coordinates were taken as degrees.`);
    return { crs: null, unit: 'degree', radius };
  }
  if (!unit) notes.push('The file gives no unit for its coordinates, so they were taken as metres.');
  return { crs, unit: unit ?? METRE };
}

function judgeExtent(
  place: Georeference,
  [columns, rows]: Pair,
  relief: number,
): { fitsGlobe: boolean; suggestsDegrees: boolean } {
  const corners = [0, columns - 1].flatMap((column) => [0, rows - 1].map((row) => mapCoordinates(place, column, row)));
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const cell = Math.max(Math.hypot(...place.columnStep), Math.hypot(...place.rowStep));
  const slack = Math.min(cell, 5);

  const fitsGlobe = Math.max(-west, east, east - west) <= 360 + slack && Math.max(-south, north) <= 90 + slack;
  const coversGlobe = east - west + cell >= 359 && south < -50 && north > 50;
  // Model grids and scans start at zero; few maps start where the equator meets Greenwich.
  const startsAtZero = Math.abs(west) <= cell && Math.min(Math.abs(south), Math.abs(north)) <= cell;
  const tooSteepForMetres = relief > Math.max(east - west, north - south);
  const regional = startsAtZero ? cell < 0.05 && tooSteepForMetres : cell < 0.002 || (cell < 1 && tooSteepForMetres);
  return { fitsGlobe, suggestsDegrees: fitsGlobe && (coversGlobe || regional) };
}
