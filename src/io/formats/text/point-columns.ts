import { unitOfName } from '../../grid/units.js';
import type { Georeference, LengthUnit } from '../../reader.js';
import { areSerialNames, nameColumns, namesLongitude, unitOfColumn } from './column-names.js';
import { FieldCursor } from './fields.js';
import type { TableLayout } from './table-layout.js';

export interface PointColumns {
  x: number;
  y: number;
  z: number;
  /** The header told x from y. */
  named: boolean;
  map: Pick<Georeference, 'unit' | 'unitIsExplicit'>;
  heightUnit: LengthUnit | null;
}

/** More lines than a row of any likely grid has points. */
const SURVEYED_LABELS = 2 ** 16;

/** By their names where the header has them, else the first three after any id. */
export function choosePointColumns(text: Uint8Array, layout: TableLayout, notes: string[]): PointColumns {
  const { fields } = layout;
  const first = fields > 3 && startsWithLabels(text, layout) ? 1 : 0;
  const names = layout.header ?? [];
  // R gives its column of row names no name.
  const header = first === 1 && names.length === fields - 1 ? ['', ...names] : names;

  const found = nameColumns(areSerialNames(names) ? [] : header);
  const named = found.x >= 0 && found.y >= 0 && found.x !== found.y && Math.max(found.x, found.y) < fields;
  const [x, y] = named ? [found.x, found.y] : [first, first + 1];
  const others = Array.from({ length: fields }, (_, field) => field).filter((field) => field !== x && field !== y);
  const z = others.includes(found.z) ? found.z : (others.find((field) => field > Math.max(x, y)) ?? others[0]);
  if (fields > 3 && !(named && z === found.z)) {
    notes.push(`Of the ${fields} columns, numbers ${x + 1}, ${y + 1} and ${z + 1} were read as x, y and height.`);
  }

  const [xName, yName, zName] = [x, y, z].map((field) => header[field] ?? '');
  const [xUnit, yUnit] = [unitOfColumn(xName), unitOfColumn(yName)];
  // Unless the columns are known by name, a unit over only one of them may be a word of a title.
  const written = named || (xUnit && yUnit) ? (xUnit ?? yUnit) : null;
  const unit = written ?? (named && namesLongitude(xName) ? 'degree' : null);
  return { x, y, z, named, map: { unit, unitIsExplicit: written !== null }, heightUnit: unitOfName(zName) };
}

/** Ids and names never repeat, as a coordinate of a grid must. */
function startsWithLabels(text: Uint8Array, { separator, start }: TableLayout): boolean {
  const seen = new Set<string>();
  for (const cursor = new FieldCursor(text, separator, start); seen.size < SURVEYED_LABELS && cursor.next();) {
    const word = cursor.word(0);
    if (word.startsWith('#') || cursor.count < 3) continue;
    // Noise keeps coordinates from repeating too, but leaves them fractions.
    if (seen.has(word) || Math.abs(cursor.number(0) % 1) > 0) return false;
    seen.add(word);
  }
  return true;
}
