import { Refusal } from '../../errors.js';
import { chooseLayer, type Layer } from '../../layers/choose-layer.js';
import { namedDepths } from '../../layers/names.js';
import type { Note, ReadContext, StoredTerrain } from '../../reader.js';
import { endsInNumber, toAscii, withoutPadding } from './ascii.js';
import { gridPoints } from './grid-points.js';
import { isLatitudeFirst, joinLongitudes } from './longitudes.js';
import type { Notation } from './numbers.js';
import { choosePointColumns, type PointColumns } from './point-columns.js';
import { readPoints } from './points.js';
import { readMatrix } from './read-matrix.js';
import { tableKind } from './table-kind.js';
import { findTableLayout, NARROWEST_MATRIX, type TableLayout } from './table-layout.js';
import { readWithThousands } from './thousands.js';

/** Gridded XYZ or CSV: one point a line, or one row of heights a line. */
export async function readTable(bytes: Uint8Array, context: ReadContext): Promise<StoredTerrain> {
  const text = withoutPadding(toAscii(bytes));
  const layout = findTableLayout(text);
  const kind = tableKind(text, layout);
  if (kind === 'points') return chooseColumn(text, layout, context);

  if (kind === 'either') {
    const notes: Note[] = [];
    try {
      const terrain = (await chooseColumn(text, layout, { ...context, notes })) as PointTerrain;
      // Two columns of whole heights can fall on a grid by chance, but not for long without repeating.
      if (terrain.count > layout.fields && terrain.repeated === 0) {
        context.notes.push(...notes);
        return terrain;
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    if (layout.fields < NARROWEST_MATRIX) {
      context.notes.push({
        doubt: `Its ${layout.fields} columns hold no grid of x and y, so all were read as heights. If they are scattered points, grid them with gdal_grid.`,
      });
    }
  }
  return readWithThousands(context, (notation, inner) => readMatrix(text, layout, notation, inner));
}

type PointTerrain = StoredTerrain & { count: number; repeated: number };

function chooseColumn(text: Uint8Array, layout: TableLayout, context: ReadContext): Promise<StoredTerrain> {
  const layers = choosePointColumns(text, layout, context.notes).map((columns): Layer => ({
    name: columns.name,
    read: (outer) =>
      readWithThousands(outer, (notation, inner) => readPointTable(text, layout, columns, notation, inner)),
  }));
  return chooseLayer(layers, 'columns of values', context);
}

function readPointTable(
  text: Uint8Array,
  layout: TableLayout,
  columns: PointColumns,
  notation: Notation,
  context: ReadContext,
): PointTerrain {
  let { map } = columns;
  let points = readPoints(text, layout, columns, notation, context);
  if (map.unit === null || map.unit === 'degree') {
    if (!columns.named && isLatitudeFirst(points)) {
      context.notes.push({
        doubt: 'The first column can only be latitude and the second longitude, so they were read that way.',
      });
      points = { ...points, xs: points.ys, ys: points.xs };
    }
    const joined = joinLongitudes(points.xs, points.ys);
    if (joined) {
      context.notes.push('The coordinates wrap around as longitudes do, so the two sides of the grid were joined.');
      points = { ...points, xs: joined };
      map = { unit: 'degree' };
    }
  }
  const { grid, lattice, repeated, last } = gridPoints(points, context);
  const georeference = { ...lattice, crs: null, ...map };
  const terrain: StoredTerrain = { format: 'XYZ', grid, heightUnit: columns.heightUnit ?? 'unstated', georeference };
  if (columns.z === layout.fields - 1 && endsInNumber(text)) terrain.openEnd = last;
  return { ...terrain, depths: namedDepths(columns.name), count: points.heights.length, repeated };
}
