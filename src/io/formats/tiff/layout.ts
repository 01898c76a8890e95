import type { StoredType } from '../../codecs/samples.js';
import { damaged, truncated, unsupported } from '../../errors.js';
import { checkUnpackedSize } from '../../limits.js';
import type { Directory } from './directory.js';

/** How one image is cut into blocks, which are strips or tiles, and how samples are stored in them. */
export interface Layout {
  directory: Directory;
  width: number;
  height: number;
  bands: number;
  bits: number;
  /** 'packed' is unsigned and not a whole number of bytes wide. */
  type: StoredType | 'packed';
  compression: number;
  /** Each band has blocks of its own. */
  planar: boolean;
  blockWidth: number;
  blockHeight: number;
  /** Samples a pixel within one block. */
  blockBands: number;
  rowBytes: number;
  across: number;
  down: number;
  offsets: Float64Array;
  byteCounts: Float64Array;
}

export interface DecodedBlock {
  bytes: Uint8Array;
  /** One byte a pixel, 0 for no data. Only LERC has it. */
  mask?: Uint8Array | null;
}

/** By sample format, then by bits. */
const TYPES: Readonly<Record<number, Record<number, StoredType>>> = {
  1: { 8: 'uint8', 16: 'uint16', 32: 'uint32', 64: 'uint64' },
  2: { 8: 'int8', 16: 'int16', 32: 'int32', 64: 'int64' },
  3: { 16: 'float16', 32: 'float32', 64: 'float64' },
};

export const imageSize = (directory: Directory): [number, number] => [
  directory.number('width', 0),
  directory.number('height', 0),
];

/** Checks everything that can be checked without decoding, so that a cut file fails before a grid is allocated. */
export function readLayout(directory: Directory): Layout {
  const [width, height] = imageSize(directory);
  const bands = directory.number('samplesPerPixel', 1);
  const bits = directory.number('bitsPerSample', 1);
  const compression = directory.number('compression', 1);
  const planar = directory.number('planarConfiguration', 1) === 2;
  const tiled = directory.has('tileWidth');
  const blockWidth = tiled ? directory.number('tileWidth', 0) : width;
  const blockHeight = tiled
    ? directory.number('tileHeight', 0)
    : Math.min(directory.number('rowsPerStrip', height) || height, height);
  if (![bands, bits, blockWidth, blockHeight].every((value) => Number.isInteger(value) && value > 0)) {
    throw damaged('its TIFF blocks have no size');
  }

  const blockBands = planar ? 1 : bands;
  const rowBytes = Math.ceil((blockWidth * blockBands * bits) / 8);
  if (compression !== 1) checkUnpackedSize(rowBytes * blockHeight);
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const offsets = directory.numbers(directory.has('tileOffsets') ? 'tileOffsets' : 'stripOffsets');
  const byteCounts = directory.numbers(directory.has('tileByteCounts') ? 'tileByteCounts' : 'stripByteCounts');
  const blocks = across * down * (planar ? bands : 1);
  if (offsets.length < blocks || byteCounts.length < blocks) {
    throw damaged(`it lists too few blocks for ${width} × ${height} samples`);
  }
  for (let i = 0; i < blocks; i++) {
    if (!(offsets[i] + byteCounts[i] <= directory.file.length)) throw truncated('its TIFF data ends early');
  }

  const type = sampleType(directory, bits);
  const shape = { blockWidth, blockHeight, blockBands, rowBytes, across, down };
  return { directory, width, height, bands, bits, type, compression, planar, offsets, byteCounts, ...shape };
}

function sampleType(directory: Directory, bits: number): Layout['type'] {
  if (directory.numbers('bitsPerSample').some((other) => other !== bits)) {
    throw unsupported('a TIFF whose bands differ in depth');
  }
  const stated = directory.number('sampleFormat', 1);
  // Format 4 is "undefined", which readers treat as unsigned.
  const format = stated === 4 ? 1 : stated;
  const type = TYPES[format]?.[bits] ?? (format === 1 && bits < 32 ? 'packed' : null);
  if (!type) throw unsupported(`a TIFF with ${bits}-bit samples of format ${format}`);
  return type;
}
