import { SAMPLE_BYTES } from '../../codecs/samples.js';
import { validRange } from '../../grid/holes.js';
import type { ReadContext, StoredTerrain } from '../../reader.js';
import { inferRawLayout } from './raw-layout.js';
import { readRawGrid } from './raw-samples.js';

export function readRaw(bytes: Uint8Array, context: ReadContext): StoredTerrain {
  const { options, notes } = context;
  const raw = inferRawLayout(bytes, context);
  const guesses = [
    options.columns && options.rows ? '' : `a size of ${raw.columns} × ${raw.rows}`,
    options.sampleType ? '' : `${raw.sampleType} samples`,
    options.byteOrder || SAMPLE_BYTES[raw.sampleType] === 1 ? '' : `${raw.byteOrder}-endian byte order`,
    'north in the first row',
  ].filter(Boolean);
  notes.push(`The file has no header, so it was read with ${new Intl.ListFormat('en-GB').format(guesses)}.`);

  const grid = readRawGrid(bytes, raw, context);
  const { min, max } = validRange(grid.values);
  // Terrain editors export floats from 0 to 1.
  const measured = raw.sampleType.startsWith('float') && (min < 0 || max > 1);
  return { format: 'Raw', grid, raw, heightUnit: measured ? 'unstated' : 'levels' };
}
