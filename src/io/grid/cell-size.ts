import { mapCoordinates } from '../map-coordinates.js';
import type { Lattice } from '../reader.js';
import type { SettledSystem } from './map-unit.js';
import type { Pair } from './sample-grid.js';
import { mercatorScale, metresPerDegree } from './units.js';
import { brief, cellSizeText } from './wording.js';

/** Width over relief that reads as mountains. */
const PLEASING_RATIO = 7;
/** One arc-second, the commonest spacing of public elevation data. */
const USUAL_CELL = 30;

/** Metres along the stored columns and rows. */
export function mappedCellSize(lattice: Lattice, system: SettledSystem, [columns, rows]: Pair, notes: string[]): Pair {
  const { unit } = system;
  const [, middle] = mapCoordinates(lattice, (columns - 1) / 2, (rows - 1) / 2);
  const [east, north] = unit === 'degree' ? metresPerDegree(middle, system.radius) : [unit.metres, unit.metres];
  const length = ([x, y]: Pair): number => Math.hypot(x * east, y * north);
  const size: Pair = [length(lattice.columnStep), length(lattice.rowStep)];

  if (unit === 'degree') {
    const latitude = `${Math.abs(middle).toFixed(2)}° ${middle < 0 ? 'S' : 'N'}`;
    notes.push(`Cells in degrees were scaled at the middle latitude, ${latitude}, to ${cellSizeText(size)}.`);
  } else if (unit.metres !== 1) {
    notes.push(`Cells in ${unit.label} were converted to ${cellSizeText(size)}.`);
  } else if (system.crs === 'EPSG:3857' && mercatorScale(middle) < 0.99) {
    const ground = brief(size[0] * mercatorScale(middle));
    notes.push(`Cells are in Web Mercator metres, which overstate distance. On the ground they are about ${ground} m.`);
  }
  return size;
}

/** For a file with no cell size. `width` is the longer side, in cells. */
export function guessCellSize(relief: number, width: number, inMetres: boolean, notes: string[]): Pair {
  const usualRatio = (USUAL_CELL * width) / relief;
  if (inMetres && (relief === 0 || (usualRatio >= 3 && usualRatio <= 200))) {
    notes.push(`The file gives no cell size, so ${USUAL_CELL} m, the commonest for elevation data, was assumed.`);
    return [USUAL_CELL, USUAL_CELL];
  }
  const cell = relief > 0 ? Number(((relief * PLEASING_RATIO) / width).toPrecision(2)) : 1;
  const reason = relief > 0 ? ', which makes the relief about a seventh of the width' : '';
  notes.push(`The file gives no cell size, so ${cellSizeText([cell, cell])} was assumed${reason}.`);
  return [cell, cell];
}
