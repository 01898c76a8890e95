import { Unzlib } from 'fflate';
import { pushInPieces } from '../../codecs/inflate.js';
import { damaged, truncated } from '../../errors.js';
import type { PngFile } from './chunks.js';

/** Where the pixels of one scanline belong. In an interlaced image they are spread along the row. */
export interface LinePlace {
  row: number;
  count: number;
  firstColumn: number;
  columnStep: number;
}

/** First column, first row, column step, row step. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

/** Inflates and unfilters one line at a time, so that the image is never held whole. */
export function forEachScanline(
  png: PngFile,
  visit: (line: Uint8Array, place: LinePlace) => void,
  progress: (fraction: number) => void,
): void {
  const pixelBits = png.channels * png.bits;
  const lineBytes = (count: number): number => Math.ceil((count * pixelBits) / 8);
  const places = linePlaces(png);
  let place = places.next().value;
  // The first byte of a line names its filter.
  let line = new Uint8Array(1 + lineBytes(png.width));
  let above = new Uint8Array(line.length);
  let filled = 0;
  let pixelsDone = 0;

  const inflater = new Unzlib((chunk) => {
    for (let at = 0; at < chunk.length && place;) {
      const length = 1 + lineBytes(place.count);
      const piece = chunk.subarray(at, at + length - filled);
      line.set(piece, filled);
      at += piece.length;
      filled += piece.length;
      if (filled < length) return;

      if (place.startsPass) above.fill(0);
      const pixels = line.subarray(1, length);
      unfilter(line[0], pixels, above.subarray(1, length), Math.ceil(pixelBits / 8));
      visit(pixels, place);
      pixelsDone += place.count;
      progress(pixelsDone / (png.width * png.height));
      [line, above, filled, place] = [above, line, 0, places.next().value];
    }
  });
  // Whatever follows the last line is ignored, as libpng does, and is never inflated.
  for (const chunk of png.data) pushInPieces(inflater, chunk, { final: false, wantsMore: () => place !== undefined });
  if (place) throw truncated('the PNG data ends early');
}

function* linePlaces(png: PngFile): Generator<LinePlace & { startsPass: boolean }, undefined> {
  for (const [firstColumn, firstRow, columnStep, rowStep] of png.interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    const count = Math.ceil((png.width - firstColumn) / columnStep);
    for (let row = firstRow; row < png.height && count > 0; row += rowStep) {
      yield { row, count, firstColumn, columnStep, startsPass: row === firstRow };
    }
  }
}

function unfilter(filter: number, line: Uint8Array, above: Uint8Array, back: number): void {
  const { length } = line;
  if (filter === 1) {
    for (let i = back; i < length; i++) line[i] += line[i - back];
  } else if (filter === 2) {
    for (let i = 0; i < length; i++) line[i] += above[i];
  } else if (filter === 3) {
    for (let i = 0; i < back; i++) line[i] += above[i] >> 1;
    for (let i = back; i < length; i++) line[i] += (line[i - back] + above[i]) >> 1;
  } else if (filter === 4) {
    for (let i = 0; i < back; i++) line[i] += above[i];
    for (let i = back; i < length; i++) line[i] += paeth(line[i - back], above[i], above[i - back]);
  } else if (filter !== 0) throw damaged(`PNG has no filter ${filter}`);
}

function paeth(left: number, up: number, diagonal: number): number {
  const fromLeft = Math.abs(up - diagonal);
  const fromUp = Math.abs(left - diagonal);
  const fromDiagonal = Math.abs(left + up - 2 * diagonal);
  if (fromLeft <= fromUp && fromLeft <= fromDiagonal) return left;
  return fromUp <= fromDiagonal ? up : diagonal;
}
