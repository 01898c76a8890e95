import { Refusal } from '../../errors.js';
import { SampleGrid } from '../../grid/sample-grid.js';
import type { ReadContext, StoredTerrain } from '../../reader.js';
import { excerpt, lineLabel, toAscii, withoutPadding } from './ascii.js';
import { FieldCursor } from './fields.js';
import { gridPoints } from './grid-points.js';
import { DECIMAL_COMMA_NOTE } from './numbers.js';
import { readPoints, type Points } from './points.js';
import { choosePointColumns, findTableLayout, type TableLayout } from './table-layout.js';

/** With no header, lines this wide are rows of heights and not points with attributes. */
const MATRIX_FIELDS = 8;

/** Gridded XYZ or CSV: one point a line, or one row of heights a line. */
export function readTable(bytes: Uint8Array, context: ReadContext): StoredTerrain {
  const text = withoutPadding(toAscii(bytes));
  const layout = findTableLayout(text);
  if (layout.hasCommasInNumbers) context.notes.push(DECIMAL_COMMA_NOTE);
  if (layout.fields >= MATRIX_FIELDS && !layout.header) return readMatrix(text, layout, context);

  const columns = choosePointColumns(layout, context.notes);
  let points = readPoints(text, layout, columns, context);
  if (!columns.named && isLatitudeFirst(points)) {
    context.notes.push('The first column can only be latitude and the second longitude, so they were read that way.');
    points = { ...points, xs: points.ys, ys: points.xs };
  }
  const { grid, lattice } = gridPoints(points, context);
  const georeference = { ...lattice, crs: null, unit: columns.mapUnit };
  return { format: 'XYZ', grid, heightUnit: columns.heightUnit ?? 'unstated', georeference };
}

function isLatitudeFirst({ xs, ys }: Points): boolean {
  const within = (values: Float64Array, limit: number): boolean => values.every((value) => Math.abs(value) <= limit);
  if (!within(xs, 90) || !within(ys, 180) || within(ys, 90)) return false;
  // Local grids in metres have coordinates in this range too, but not such small steps.
  const step = Math.max(Math.abs(xs[1] - xs[0]), Math.abs(ys[1] - ys[0]));
  return step < 0.05 && !ys.some((y) => Math.abs(y) < 1);
}

function readMatrix(text: Uint8Array, { separator, start }: TableLayout, context: ReadContext): StoredTerrain {
  let [columns, rows] = [0, 0];
  for (const cursor = new FieldCursor(text, separator, start); cursor.next(); rows++) {
    columns = Math.max(columns, cursor.count);
  }
  if (columns * rows > text.length) throw new Refusal('its lines differ too much in length to be rows of a grid.');
  const grid = new SampleGrid(columns, rows, context.maxSamples);
  const samples = new Float32Array(columns);
  const cursor = new FieldCursor(text, separator, start);
  for (let row = 0; cursor.next(); row++) {
    const refuse = (fault: string): Refusal => new Refusal(`${lineLabel(text, cursor.lineStart)} ${fault}.`);
    // A short line is fine if it ends in separators, which mark empty cells.
    if (cursor.count < columns && (separator === 32 || text[cursor.lineEnd - 1] !== separator)) {
      throw refuse(`is truncated: it has ${cursor.count} heights, where others have ${columns}`);
    }
    for (let column = 0; column < columns; column++) {
      samples[column] = cursor.number(column);
      if (Number.isNaN(samples[column]) && !cursor.isMissing(column)) {
        throw refuse(
          `starts ${excerpt(text, cursor.lineStart, cursor.lineEnd)} and has no height in column ${column + 1}`,
        );
      }
    }
    grid.putRow(row, samples);
    context.progress(row / rows);
  }
  context.notes.push('The table has no coordinates, so each line was read as a row of heights, north first.');
  return { format: 'CSV matrix', grid, heightUnit: 'unstated' };
}
