// Discs and shapes shade only the tiles of the screen that they can touch, by the range of depth in each.
import type { Box } from './depth-buffer.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';

/** A tile's side, in texels of depth. */
export const TILE = 16;

/** A draw's data starts with `struct DepthBuffer`, and has `struct Measuring` here. */
export const MEASURING_OFFSET = UNIFORM_ALIGNMENT;

/** What tile-depths.wgsl is to do before a draw. */
export interface Measuring {
  tiles: Box;
  /** How many discs are given by their pixel, and where in the draw's data the first one's `struct PixelDisc` is. */
  pixelDiscCount: number;
  pixelDiscsOffset: number;
}

export const tilesOf = (texels: Box): Box =>
  texels.map((texel, side) => (side < 2 ? Math.floor : Math.ceil)(texel / TILE)) as Box;

/** The `known` tiles are measured whatever the discs at a pixel reach. */
export function packMeasuring(data: ArrayBuffer, { tiles, pixelDiscCount }: Measuring, known: Box): void {
  new StructWriter(data, MEASURING_OFFSET).integers(...known, tiles[0], tiles[1], pixelDiscCount);
}
