import { Refusal } from '../errors.js';
import { mayBeFill } from '../grid/holes.js';
import { SampleGrid, type Pair } from '../grid/sample-grid.js';
import { someNames } from '../grid/wording.js';
import type { Layer } from '../layers/choose-layer.js';
import { MAX_UNPACKED_BYTES } from '../limits.js';
import { mapCoordinates } from '../map-coordinates.js';
import type { Georeference, Note, ReadContext, StoredTerrain } from '../reader.js';
import { seriesNamer } from './series.js';
import { adjoining, around, twinsAmong, type Box } from './tile-layout.js';

type File = Layer & { size: number };

interface Surveyed extends Omit<StoredTerrain, 'grid'> {
  file: File;
  size: Pair;
  georeference: Georeference;
}

type FittedTile = Box & { tile: Surveyed };

interface Joining {
  /** Null if no two files are tiles of one grid. */
  joined: StoredTerrain | null;
  /** The files of the chosen one's series. */
  series: Set<string>;
  /** One tile of each other series that has several. */
  otherSets: string[];
}

/** Enough to tell an image's encoding, while only the tiles' places are wanted. */
const SURVEY_SAMPLES = 256 ** 2;
/** A tile is held whole while it is copied. This takes one of USGS's, of 10812². */
const TILE_SAMPLES = 2 ** 27;
const MAX_BYTES = 4 * MAX_UNPACKED_BYTES;
/** Of a cell, for coordinates that were rounded as text. */
const SLACK = 0.05;

/** Null unless it has the same kind of heights on the same lattice. */
function placeOn(anchor: Surveyed, tile: Surveyed): FittedTile | null {
  const kindOf = ({ georeference: { crs, unit }, heightUnit, rescale, depths }: Surveyed): string =>
    JSON.stringify([crs, unit, heightUnit, rescale, depths]);
  const { origin, columnStep: c, rowStep: r } = anchor.georeference;
  const area = c[0] * r[1] - c[1] * r[0];
  const onAnchor = (column: number, row: number): number[] => {
    const [x, y] = mapCoordinates(tile.georeference, column, row).map((value, axis) => value - origin[axis]);
    return [(x * r[1] - y * r[0]) / area, (y * c[0] - x * c[1]) / area];
  };
  const from = onAnchor(0, 0).map(Math.round) as Pair;
  const fits = (...corner: Pair): boolean =>
    onAnchor(...corner).every((at, axis) => Math.abs(at - corner[axis] - from[axis]) < SLACK);
  const [last, lowest] = [tile.size[0] - 1, tile.size[1] - 1];
  if (!fits(0, 0) || !fits(last, 0) || !fits(0, lowest)) return null;
  return kindOf(anchor) === kindOf(tile) ? { tile, from, size: tile.size } : null;
}

/** The tiles of the chosen one's series that adjoin on the anchor's lattice. */
function fitTo(
  anchor: Surveyed,
  tiles: Surveyed[],
  chosen: string,
): { seriesOf(name: string): string; fitted: FittedTile[] } {
  const placed = [anchor, ...tiles.filter((tile) => tile !== anchor)].flatMap((tile) => placeOn(anchor, tile) ?? []);
  const nameOf = ({ tile }: FittedTile): string => tile.file.name;
  const seriesOf = seriesNamer(
    placed.map(nameOf),
    twinsAmong(placed).map((pair) => pair.map(nameOf)),
  );
  const own = seriesOf(chosen);
  return { seriesOf, fitted: adjoining(placed.filter((each) => seriesOf(nameOf(each)) === own)) };
}

function paste(grid: SampleGrid, [left, top]: Pair, { grid: tile, noData = NaN }: StoredTerrain): void {
  const [across, down] = tile.spacing;
  const hole = Math.fround(noData);
  for (let row = Math.ceil(top / grid.rowStride); row * grid.rowStride < top + tile.fullSize[1]; row++) {
    const start = Math.floor((row * grid.rowStride - top) / down) * tile.columns;
    for (let i = Math.ceil(left / grid.columnStride); i * grid.columnStride < left + tile.fullSize[0]; i++) {
      const value = tile.values[start + Math.floor((i * grid.columnStride - left) / across)];
      const at = row * grid.columns + i;
      // Where tiles overlap, an undeclared collar must not cover the other's ground.
      if (value !== hole && (Number.isNaN(grid.values[at]) || !mayBeFill(value))) grid.values[at] = value;
    }
  }
}

/** One terrain from the files that are tiles of one grid and one series. Each is read twice, to spare memory. */
export async function joinTiles(files: File[], chosen: string, context: ReadContext): Promise<Joining> {
  const quiet = { ...context, progress: () => {} };
  const tiles: Surveyed[] = [];
  let bytes = 0;
  for (const file of files) {
    if ((bytes += file.size) > MAX_BYTES) break;
    try {
      const { grid, georeference, ...rest } = await file.read({ ...quiet, notes: [], maxSamples: SURVEY_SAMPLES });
      if (georeference) tiles.push({ ...rest, file, georeference, size: grid.fullSize });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  // The chosen file may be the odd one out, so two more are tried.
  const anchors = tiles.toSorted((a, b) => Number(b.file.name === chosen) - Number(a.file.name === chosen)).slice(0, 3);
  const [best] = anchors
    .map((anchor) => fitTo(anchor, tiles, chosen))
    .sort((a, b) => b.fitted.length - a.fitted.length);
  const fitted = best?.fitted.length > 1 ? best.fitted : [];
  const sets = new Map<string | undefined, string[]>();
  for (const { name } of files) {
    const key = best?.seriesOf(name);
    if (!sets.get(key)?.push(name)) sets.set(key, [name]);
  }
  const series = new Set(sets.get(best?.seriesOf(chosen)));
  const otherSets = [...sets.values()].flatMap(([first, second]) => (second && !series.has(first) ? [first] : []));
  const used = new Set(fitted.length > 0 ? fitted.map(({ tile }) => tile.file.name) : [chosen]);
  const strays = files.filter(({ name }) => series.has(name) && !used.has(name));
  const notes: Note[] =
    fitted.length > 0 ? [`Joined ${fitted.length} tiles into one terrain. Any gaps are holes.`] : [];
  if (strays.length > 0) {
    notes.push({
      doubt: `Left out ${someNames(strays)}: not readable as adjoining tiles of the same grid, within the size limits.`,
    });
  }
  context.notes.push(...notes);
  if (fitted.length === 0) return { joined: null, series, otherSets };

  const { from, size } = fitted.reduce<Box>(around, fitted[0]);
  const grid = new SampleGrid(...size, context.maxSamples);
  grid.values.fill(NaN);
  for (const [i, { tile, from: at }] of fitted.entries()) {
    const read = await tile.file.read({ ...quiet, notes: i === 0 ? context.notes : [], maxSamples: TILE_SAMPLES });
    paste(grid, [at[0] - from[0], at[1] - from[1]], read);
    context.progress(i / fitted.length);
  }
  const { georeference, format, heightUnit, rescale, depths, encoding, cellSize } = fitted[0].tile;
  const origin = mapCoordinates(georeference, ...from);
  const joined = { format, grid, heightUnit, rescale, depths, encoding, cellSize };
  return { joined: { ...joined, georeference: { ...georeference, origin } }, series, otherSets };
}
