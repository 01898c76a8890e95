import type { Heightfield } from '../../heightfield/index.js';
import { mapCoordinates } from '../map-coordinates.js';
import type { MapPlacement } from '../types.js';

/** The outer corner of the first cell, and the steps from there. A field with no map lies at its origin, north being −z. */
export function cornerLattice(
  field: Heightfield,
  map: MapPlacement | null,
): Pick<MapPlacement, 'origin' | 'columnStep' | 'rowStep'> {
  const { origin, cellSize } = field;
  const lattice = map ?? {
    origin: [origin[0], 0 - origin[2]] as [number, number],
    columnStep: [cellSize[0], 0] as [number, number],
    rowStep: [0, -cellSize[1]] as [number, number],
  };
  return { ...lattice, origin: mapCoordinates(lattice, -0.5, -0.5) };
}
