import type { Heightfield } from '../../heightfield/index.js';
import type { MapPlacement } from '../types.js';
import { writeAsciiGrid } from './ascii-grid.js';
import { writeGeoTiff } from './geotiff.js';

export type WriteFormat = 'geotiff' | 'png' | 'r16' | 'asc';

export interface Written {
  bytes: Uint8Array<ArrayBuffer>;
  /** One plain sentence for each thing that the format loses, or that an importer will ask for. */
  notes: string[];
}

/** Encodes a field, placed on its map if it has one. The heights written are the stored ones, without the origin's y. */
export async function writeHeightmap(
  terrain: { field: Heightfield; map?: MapPlacement | null; unitless?: boolean },
  options: { format: WriteFormat },
): Promise<Written> {
  const { field, map = null, unitless = false } = terrain ?? {};
  if (!(field?.heights instanceof Float32Array))
    throw new TypeError('writeHeightmap takes { field, map? }, with a Heightfield');
  const notes: string[] = [];
  switch (options?.format) {
    case 'geotiff':
      if (map && !unitless && !['metre', 'degree'].includes(map.unit))
        notes.push('Heights are in metres, and marked so, though the map is not.');
      return { bytes: writeGeoTiff(field, map, unitless), notes };
    case 'asc':
      return { bytes: writeAsciiGrid(field, map, notes), notes };
    case 'r16':
      notes.push(`It has no header: ${field.columns} × ${field.rows} samples, unsigned, little-endian, north first.`);
      return { bytes: new Uint8Array(spreadLevels(field, map, notes).buffer), notes };
    case 'png': {
      const { encode } = await import('fast-png');
      const image = { width: field.columns, height: field.rows, channels: 1, depth: 16 } as const;
      return { bytes: encode({ ...image, data: spreadLevels(field, map, notes) }) as Written['bytes'], notes };
    }
    default:
      throw new TypeError(`format must be "geotiff", "png", "r16" or "asc", got ${JSON.stringify(options?.format)}`);
  }
}

function spreadLevels(field: Heightfield, map: MapPlacement | null, notes: string[]): Uint16Array<ArrayBuffer> {
  const { heights, columns, rows, cellSize } = field;
  const [low, high] = field.heightRange ?? [0, 0];
  const levels = new Uint16Array(heights.length);
  const perHeight = high > low ? 65535 / (high - low) : 0;
  let holes = 0;
  for (let i = 0; i < heights.length; i++) {
    if (Number.isNaN(heights[i])) holes++;
    else levels[i] = Math.round((heights[i] - low) * perHeight);
  }
  const [from, to, span, east, south] = [
    low,
    high,
    high - low,
    (columns - 1) * cellSize[0],
    (rows - 1) * cellSize[1],
  ].map((value) => Number(value.toPrecision(8)));
  notes.unshift(
    `Levels 0 to 65535 stand for heights from ${from} to ${to}, a range of ${span}, over ${east} × ${south} of ground.`,
  );
  if (holes > 0) notes.push(`The format has no holes, so ${holes.toLocaleString('en')} of the samples got level 0.`);
  if (map) notes.push('The format has no place on a map.');
  return levels;
}
