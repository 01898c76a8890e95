import { Refusal } from '../../errors.js';
import { BAR, COMMA, SEMICOLON, TAB } from './ascii.js';
import { isUnit, nameColumns } from './column-names.js';
import { FieldCursor, WHITESPACE } from './fields.js';

export interface TableLayout {
  separator: number;
  /** Where the first line of numbers begins. */
  start: number;
  /** Where rows of empty cells above that line begin. Under a title they only set it off, and don't count. */
  top: number;
  fields: number;
  /** The words above the numbers, one a field, if there are any. */
  header: string[] | null;
}

interface Line {
  start: number;
  end: number;
  words: string[];
  count: number;
  width: number;
  isData: boolean;
  /** It has nothing but numbers and missing values. */
  isBare: boolean;
}

/** With fewer fields, a line is most likely a point. */
export const NARROWEST_MATRIX = 8;
/** The comma comes last because it is also a decimal mark: "1,5 2,5 3,5" has three fields. */
const SEPARATORS = [SEMICOLON, TAB, BAR, WHITESPACE, COMMA] as const;
export const SURVEYED_LINES = 200;
const MAX_NAMES = 2 ** 15;

/** Finds the separator under which most of the first lines are numbers, and where those lines begin. */
export function findTableLayout(text: Uint8Array): TableLayout {
  const surveys = SEPARATORS.map((separator) => survey(text, separator));
  const { layout } = surveys.reduce((best, other) => (other.score > best.score ? other : best));
  if (layout) return layout;
  throw new Refusal('it is text but not terrain: it has neither an ESRI ASCII grid header nor lines of x, y and z.');
}

function survey(text: Uint8Array, separator: number): { layout: TableLayout | null; score: number } {
  const cursor = new FieldCursor(text, separator, 0);
  const lines: Line[] = [];
  while (lines.length < SURVEYED_LINES && cursor.next()) {
    const fields = Array.from({ length: cursor.count }, (_, field) => field);
    const numbers = fields.filter((field) => !Number.isNaN(cursor.number(field))).length;
    const missing = numbers === cursor.count ? 0 : fields.filter((field) => cursor.isMissing(field)).length;
    // A line that is mostly numbers is no header, so a few of its words will do.
    const words = fields.slice(0, numbers > cursor.count / 2 ? 64 : MAX_NAMES).map((field) => cursor.word(field));
    const isBare = numbers + missing === cursor.count;
    const isData =
      !cursor.isComment() &&
      // Under whitespace, "1, 2, 3" would pass for numbers that end in a decimal mark.
      !(separator === WHITESPACE && words[0].endsWith(',')) &&
      // A point, a point with no height, or a matrix's row that is nearly all holes.
      (numbers >= 3 || (isBare && (numbers === 2 || missing > 7)));
    // "x,y," is a point with no height. A grid that starts at sea has hundreds before its first whole line.
    const lacksHeight =
      isData && cursor.count === 2 && separator !== WHITESPACE && text[cursor.lineEnd - 1] === separator;
    const { lineStart: start, lineEnd: end, width } = cursor;
    lines.push({ start, end, words, count: lacksHeight ? 3 : cursor.count, width, isData, isBare });
  }

  // A title can hold numbers too, but it won't have as many fields as most lines do.
  const counts = lines.filter((line) => line.isData && line.count >= 3).map((line) => line.count);
  const fields = counts.sort((a, b) => a - b)[counts.length >> 1];
  if (fields === undefined) return { layout: null, score: 0 };
  let first = lines.findIndex((line) => line.isData && line.count === fields);
  const { width } = lines[first];
  // Holes make the first rows shorter than most, or most rows shorter than the first.
  const isRow = (line: Line): boolean =>
    (line.isData && line.count <= fields && separator !== WHITESPACE) ||
    (line.isBare && (line.width === width || (fields >= NARROWEST_MATRIX && line.count > fields / 2)));
  while (first > 0 && isRow(lines[first - 1])) first--;

  // A spoilt first point would pass for a header, but it shares a coordinate with the point after it.
  const before = lines[first - 1];
  const isShared = (word: string, field: number): boolean => word !== '' && word === lines[first].words[field];
  if (before?.count === fields && before.words.some(isShared) && !/^#(?![A-Z])/.test(before.words[0])) first--;

  const headers = lines.slice(0, first).map(({ words }) => withoutCommentMark(words, fields));
  const fitting = headers.filter((words) => words.length >= 3);
  const names = fitting.findLast((words) => nameColumns(words).x >= 0) ?? fitting.at(-1) ?? null;
  // Some exports give the units a line of their own, under the names.
  const units = fitting.at(-1);
  const hasUnits = units !== names && units?.every((word) => /^-*$/.test(word) || isUnit(word));
  const header = names && hasUnits ? names.map((name, field) => `${name} ${units?.[field] ?? ''}`.trim()) : names;
  // Dashes mark missing heights, but a whole line of them under a header is a rule.
  if (header && lines[first + 1] && lines[first].words.every((word) => /^-+$/.test(word))) first++;
  const [{ start }, above] = [lines[first], lines[first - 1]];
  const top = !above ? 0 : above.count >= fields - 1 ? above.end : start;
  return { layout: { separator, start, top, fields, header }, score: counts.length };
}

function withoutCommentMark(words: string[], fields: number): string[] {
  const names = /^(#+|\/\/)$/.test(words[0]) ? words.slice(1) : words;
  // Under whitespace, "x (m)" falls into two words.
  const joined = names
    .join('\n')
    .replace(/\n(?=[([])/g, ' ')
    .split('\n');
  return joined.length >= fields ? joined : names;
}
