import { Refusal } from '../../errors.js';
import { SampleGrid } from '../../grid/sample-grid.js';
import { counted } from '../../grid/wording.js';
import type { Note, ReadContext, StoredTerrain } from '../../reader.js';
import { CR, endsInNumber, excerpt, LF, lineLabel } from './ascii.js';
import { areSerialNames } from './column-names.js';
import { FieldCursor } from './fields.js';
import type { Notation } from './numbers.js';
import type { TableLayout } from './table-layout.js';

/** One row of heights a line. */
export function readMatrix(
  text: Uint8Array,
  layout: TableLayout,
  notation: Notation,
  context: ReadContext,
): StoredTerrain {
  const { separator } = layout;
  const { start, labels } = findHeights(text, layout, context.notes);
  const nextRow = (cursor: FieldCursor): boolean => {
    while (cursor.next(true)) if (!cursor.isComment()) return true;
    return false;
  };
  let [columns, rows, widest, lines] = [0, 0, 0, 0];
  for (const cursor = new FieldCursor(text, separator, start); nextRow(cursor); lines++) {
    // A spreadsheet also saves the empty rows under its table.
    if (cursor.count > 0) rows = lines + 1;
    columns = Math.max(columns, cursor.count - labels);
    widest = Math.max(widest, cursor.width - labels);
  }
  if (columns * rows > text.length) throw new Refusal('its lines differ too much in length to be rows of a grid.');
  const grid = new SampleGrid(columns, rows, context.maxSamples);
  const samples = new Float32Array(columns);
  const cursor = new FieldCursor(text, separator, start);
  let [short, firstShort, gaps, end] = [0, 0, 0, 0];
  for (let row = 0; row < rows && nextRow(cursor); row++) {
    const refuse = (fault: string): Refusal => new Refusal(`${lineLabel(text, cursor.lineStart)} ${fault}.`);
    if (cursor.width - labels < columns) {
      if (cursor.lineEnd === text.length) {
        throw refuse(`is truncated: it has ${cursor.count - labels} heights, where others have ${columns}`);
      }
      if (short++ === 0) firstShort = cursor.lineStart;
    }
    if (row > 0 && cursor.lineStart - end > (text[end] === CR && text[end + 1] === LF ? 2 : 1)) gaps++;
    end = cursor.lineEnd;
    for (let column = 0; column < columns; column++) {
      samples[column] = cursor.number(labels + column, notation);
      if (Number.isNaN(samples[column]) && !cursor.isMissing(labels + column)) {
        throw refuse(
          `starts ${excerpt(text, cursor.lineStart, cursor.lineEnd)} and has no height in column ${labels + column + 1}`,
        );
      }
    }
    grid.putRow(row, samples);
    context.progress(row / rows);
  }
  context.notes.push('The table has no coordinates, so each line was read as a row of heights, north first.');
  if (widest > columns) context.notes.push('Columns at the east end that hold nothing were left out.');
  if (lines > rows) context.notes.push(`Left out ${counted(lines - rows, 'empty row')} at the south end.`);
  if (short > 0) {
    const which = `${counted(short, 'row')} of fewer than ${columns} heights, the first in ${lineLabel(text, firstShort)}`;
    context.notes.push({ doubt: `Found ${which}, and took the missing ones for holes at the east end.` });
  }
  // A gap after every row is only double spacing.
  if (gaps > 0 && gaps < rows - 1) {
    context.notes.push({
      doubt: `Closed ${counted(gaps, 'gap')} between rows. A row of holes needs its separators, or NaN in each cell.`,
    });
  }
  const openEnd: StoredTerrain['openEnd'] = endsInNumber(text) ? [columns - 1, rows - 1] : undefined;
  return { format: 'CSV matrix', grid, heightUnit: 'unstated', openEnd };
}

/** The step from each number to the next, if it is even to the hundredth that text rounds coordinates to. Else NaN. */
function evenStep(values: number[]): number {
  const step = values[1] - values[0];
  return values.every((value, i) => i === 0 || Math.abs(value - values[i - 1] - step) <= Math.abs(step) / 100)
    ? step
    : NaN;
}

/** Where the heights start, past any line of column numbers or eastings, and how many fields of each line only label it. */
function findHeights(text: Uint8Array, layout: TableLayout, notes: Note[]): { start: number; labels: number } {
  const { header, fields } = layout;
  const cursor = new FieldCursor(text, layout.separator, layout.start);
  const nextLine = (): number[] =>
    cursor.next() ? Array.from({ length: cursor.count }, (_, i) => cursor.number(i)) : [];
  const [corner, ...top] = nextLine();
  const [afterFirst, blankCorner] = [cursor.lineEnd, cursor.word(0) === ''];
  const below = [nextLine(), nextLine(), nextLine()];
  // A ramp has even steps too, but on every line.
  const step = header || below[0].length === 0 || evenStep(below[0].slice(1)) === evenStep(top) ? NaN : evenStep(top);
  const numbered = step === 1 && [0, 1].includes(blankCorner ? top[0] : corner === top[0] - 1 ? corner : NaN);
  if (numbered) notes.push('The first line was taken for column numbers, and not heights.');

  const rowStep = evenStep(below.map(([first]) => first));
  if (!numbered && blankCorner && step && rowStep) {
    const steps = [step, rowStep].map((size) => Number(Math.abs(size).toPrecision(6))).join(' and ');
    const order = rowStep > 0 ? ' Its rows may run from south to north.' : '';
    notes.push({
      doubt: `The first line and column were taken for coordinates, in steps of ${steps}, and not used.${order}`,
    });
    return { start: afterFirst, labels: 1 };
  }

  const isShort = header?.length === fields - 1 && areSerialNames(header);
  const isOffset = header?.length === fields && !areSerialNames(header) && areSerialNames(header.slice(1));
  const labelled = numbered ? blankCorner : isShort || isOffset;
  if (labelled) notes.push('The first column was taken for row names, and not heights.');
  return { start: numbered ? afterFirst : layout.top, labels: labelled ? 1 : 0 };
}
