import { SRTM_VOID, USUAL_NO_DATA } from '../../grid/holes.js';
import { FLOAT_FILL } from '../../grid/mean-steps.js';
import { areSerialNames, nameColumns } from './column-names.js';
import { FieldCursor } from './fields.js';
import { NARROWEST_MATRIX, SURVEYED_LINES, type TableLayout } from './table-layout.js';

/** From NARROWEST_MATRIX to this width, a line can be either a point with attributes or a row of heights. */
const WIDEST_POINT = 32;
/** Level ground zigzags too, by steps smaller than this. */
const NOISE = 3;
/** Between neighbouring heights. Coordinates and heights mostly differ by more. */
const LARGEST_STEP = 1000;

/** What the lines of a table can be. */
export function tableKind(text: Uint8Array, layout: TableLayout): 'points' | 'matrix' | 'either' {
  const { fields, header } = layout;
  const serial = header !== null && header.length > 3 && areSerialNames(header.slice(1));
  const { x, y } = nameColumns(serial ? [] : (header ?? []));
  if (x >= 0 && y >= 0 && (header?.length ?? 0) >= Math.min(fields - 1, WIDEST_POINT)) return 'points';
  if (fields > WIDEST_POINT) return 'matrix';
  const rows = firstRows(text, layout);
  // A narrow table is nearly always points, so heights have to prove themselves.
  if (fields < NARROWEST_MATRIX && !serial) return looksLikeGround(rows) ? 'either' : 'points';
  const hasNames = header?.length === fields && !areSerialNames(header.slice(1));
  // A small table with no names may be a drawing of walls and ditches.
  return (rows.length > 4 * fields || hasNames) && holdsUnlikeColumns(rows) ? 'points' : 'either';
}

function firstRows(text: Uint8Array, { separator, start, fields }: TableLayout): number[][] {
  const cursor = new FieldCursor(text, separator, start);
  const rows: number[][] = [];
  while (rows.length < SURVEYED_LINES && cursor.next()) {
    // No-data would pass for a zigzag.
    const values = Array.from({ length: fields }, (_, field) => cursor.number(field)).map((value) =>
      value === USUAL_NO_DATA || value === SRTM_VOID || Math.abs(value) > FLOAT_FILL ? NaN : value,
    );
    rows.push(values);
  }
  return rows;
}

const stepsAlong = (rows: number[][]): number[][] => rows.map((row) => row.slice(1).map((value, i) => value - row[i]));
const stepsDown = (rows: number[][]): number[][] =>
  rows.slice(1).map((row, above) => row.map((value, i) => value - rows[above][i]));

function meanSize(steps: number[][]): number {
  const known = steps.flat().filter(Number.isFinite);
  return known.reduce((sum, step) => sum + Math.abs(step), 0) / known.length;
}

const countsUp = (values: number[]): boolean => values.every((value, i) => value === values[0] + i);

/** Smooth both ways: a zigzag's bends approach twice its steps, and a slope's stay under them. */
function looksLikeGround(lines: number[][]): boolean {
  const [[corner, ...top], ...below] = lines;
  // pandas numbers the columns and the rows.
  const rows = Number.isNaN(corner) && countsUp(top) ? below.map((row) => row.slice(1)) : lines;
  // A first column that counts holds the points' ids.
  if (!(rows[0]?.length > 3) || countsUp(rows.map(([first]) => first))) return false;
  return [stepsAlong, stepsDown].every((stepsOf) => {
    const [steps, bends] = [stepsOf(rows), stepsOf(stepsOf(rows))].map(meanSize);
    return steps < LARGEST_STEP && bends <= steps + 1e-9;
  });
}

/** Attributes zigzag along a line, and differ more along it than from line to line. Heights seldom do both. */
function holdsUnlikeColumns(rows: number[][]): boolean {
  const [along, bends, down] = [stepsAlong(rows), stepsAlong(stepsAlong(rows)), stepsDown(rows)].map((steps) =>
    steps.flat().reduce((sum, step) => sum + (Math.abs(step) || 0), 0),
  );
  return bends > 1.1 * along && along > Math.max(2 * down, NOISE * rows.flat().length);
}
