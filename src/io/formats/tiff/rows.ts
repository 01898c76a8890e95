import { readPackedSamples, readSamples, viewOf } from '../../codecs/samples.js';
import { damaged } from '../../errors.js';
import type { SampleGrid } from '../../grid/sample-grid.js';
import { COMPRESSION, createBlockDecoder } from './decompress.js';
import type { DecodedBlock, Layout } from './layout.js';
import { createRowRestorer } from './predictor.js';

export interface RowRequest {
  bands: number[];
  /** Only blocks with a row that this grid keeps are decoded. */
  grid: SampleGrid;
  /** The value of samples in blocks that a sparse file leaves out. */
  absent: number;
  progress(fraction: number): void;
}

/** Visits the part of each kept row that lies in each block, with one array of samples for each band asked for. */
export async function forEachRowPiece(
  layout: Layout,
  { bands, grid, absent, progress }: RowRequest,
  visit: (samples: Float32Array[], row: number, count: number, firstColumn: number) => void,
): Promise<void> {
  const { width, height, blockWidth, blockHeight, across, down, planar, rowBytes } = layout;
  const decode = await createBlockDecoder(layout);
  const predicted = [COMPRESSION.lzw, COMPRESSION.deflate, COMPRESSION.oldDeflate, COMPRESSION.zstd] as number[];
  const restoreRow = predicted.includes(layout.compression) ? createRowRestorer(layout) : null;
  const samples = bands.map(() => new Float32Array(Math.min(blockWidth, width)));

  const loadBlock = (index: number, rows: number): DecodedBlock | null => {
    const [offset, length] = [layout.offsets[index], layout.byteCounts[index]];
    if (length === 0) return null;
    const block = decode(layout.directory.file.subarray(offset, offset + length));
    if (block.bytes.length < rows * rowBytes) throw damaged('a block of its TIFF data is too short');
    return block;
  };

  for (let index = 0; index < across * down; index++) {
    const [left, top] = [(index % across) * blockWidth, Math.floor(index / across) * blockHeight];
    const bottom = Math.min(top + blockHeight, height);
    const firstKept = Math.ceil(top / grid.rowStride) * grid.rowStride;
    if (firstKept >= bottom) continue;
    const count = Math.min(blockWidth, width - left);
    const blocks = (planar ? bands : [0]).map((plane) => loadBlock(plane * across * down + index, bottom - top));

    for (let row = firstKept; row < bottom; row += grid.rowStride) {
      const line = row - top;
      const rows = blocks.map((block) => block?.bytes.subarray(line * rowBytes, (line + 1) * rowBytes));
      if (restoreRow) for (const bytes of rows) if (bytes) restoreRow(bytes);
      bands.forEach((band, i) => {
        const [bytes, mask] = [rows[planar ? i : 0], blocks[planar ? i : 0]?.mask];
        if (bytes) readBand(bytes, layout, planar ? 0 : band, count, samples[i]);
        else samples[i].fill(absent);
        if (mask) for (let x = 0; x < count; x++) if (!mask[line * blockWidth + x]) samples[i][x] = NaN;
      });
      visit(samples, row, count, left);
      progress((index + line / (bottom - top)) / (across * down));
    }
  }
}

function readBand(row: Uint8Array, layout: Layout, band: number, count: number, out: Float32Array): void {
  const { type, bits, blockBands } = layout;
  if (type === 'packed') {
    readPackedSamples(row, bits, { bitOffset: band * bits, bitStep: blockBands * bits, count }, out);
    return;
  }
  const storage = { type, littleEndian: layout.directory.littleEndian };
  readSamples(viewOf(row), storage, { offset: (band * bits) / 8, byteStep: (blockBands * bits) / 8, count }, out);
}
