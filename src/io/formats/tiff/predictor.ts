import { viewOf } from '../../codecs/samples.js';
import { unsupported } from '../../errors.js';
import type { Layout } from './layout.js';

/** Returns a function that undoes the predictor on one row, in place, leaving samples in the file's byte order. */
export function createRowRestorer(layout: Layout): ((row: Uint8Array) => void) | null {
  const { directory, bits, blockBands, type } = layout;
  const predictor = directory.number('predictor', 1);
  if (predictor <= 1) return null;
  if (predictor > 3 || type === 'packed') throw unsupported(`a ${bits}-bit TIFF with predictor ${predictor}`);
  const size = bits / 8;
  const { littleEndian } = directory;
  if (predictor === 2) return (row) => accumulate(row, size, blockBands * size, littleEndian);

  // The floating-point predictor differences single bytes, after sorting them into planes from the highest down.
  const planes = new Uint8Array(layout.rowBytes);
  return (row) => {
    planes.set(row);
    accumulate(planes, 1, blockBands, littleEndian);
    const count = row.length / size;
    for (let plane = 0; plane < size; plane++) {
      let to = littleEndian ? size - 1 - plane : plane;
      for (let from = plane * count, end = from + count; from < end; from++, to += size) row[to] = planes[from];
    }
  };
}

/** Adds to each sample of `size` bytes the one that lies `back` bytes before it. */
function accumulate(row: Uint8Array, size: number, back: number, little: boolean): void {
  const view = viewOf(row);
  const { length } = row;
  if (back === 1) {
    for (let at = 0, sum = 0; at < length; at++) row[at] = sum = (sum + row[at]) & 255;
  } else if (size === 1) {
    for (let at = back; at < length; at++) row[at] += row[at - back];
  } else if (size === 2) {
    for (let at = back; at < length; at += 2) {
      view.setUint16(at, view.getUint16(at, little) + view.getUint16(at - back, little), little);
    }
  } else if (size === 4) {
    for (let at = back; at < length; at += 4) {
      view.setInt32(at, view.getInt32(at, little) + view.getInt32(at - back, little), little);
    }
  } else {
    for (let at = back; at < length; at += 8) {
      view.setBigInt64(at, view.getBigInt64(at, little) + view.getBigInt64(at - back, little), little);
    }
  }
}
