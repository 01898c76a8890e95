import { readSamples, SAMPLE_BYTES, viewOf } from '../../codecs/samples.js';
import { SampleGrid } from '../../grid/sample-grid.js';
import type { ReadContext } from '../../reader.js';
import type { RawLayout } from '../../types.js';

export function readRawRow(bytes: Uint8Array, layout: RawLayout, row: number, out: Float32Array): void {
  const { columns: count, sampleType: type } = layout;
  const byteStep = SAMPLE_BYTES[type];
  const storage = { type, littleEndian: layout.byteOrder === 'little' };
  readSamples(viewOf(bytes), storage, { offset: row * count * byteStep, byteStep, count }, out);
}

export function readRawGrid(bytes: Uint8Array, layout: RawLayout, { maxSamples, progress }: ReadContext): SampleGrid {
  const grid = new SampleGrid(layout.columns, layout.rows, maxSamples);
  const samples = new Float32Array(layout.columns);
  for (let row = 0; row < layout.rows; row += grid.rowStride) {
    readRawRow(bytes, layout, row, samples);
    grid.putRow(row, samples);
    progress(row / layout.rows);
  }
  return grid;
}
