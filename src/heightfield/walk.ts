import { hitCell } from './cell.js';
import type { GridRay } from './grid-ray.js';
import type { Grid } from './grid.js';
import { LEVEL_BITS, type Pyramid } from './pyramid.js';
import type { Track } from './track.js';

/** The walk goes up a level after this many steps on one. Going up sooner mostly means coming straight back down. */
const RUN = 16;

/** Walks the pyramid along the ray, nearest strip first, and leaves the first hit in `ray`. */
export function walk(grid: Grid, pyramid: Pyramid, ray: GridRay, track: Track): boolean {
  if (!ray.clipToField(grid, pyramid)) return false;
  track.follow(grid, ray);
  const { end } = track;
  let strip = track.first;

  // Start on the level where the whole stretch is a few steps long: a short one has no use for the top.
  let level = 0;
  while ((end - strip) >> (level * LEVEL_BITS) > RUN / 2) level++;

  while (strip < end) {
    const shift = level * LEVEL_BITS;
    const stop = Math.min(((strip >> shift) + RUN) * (1 << shift), end);
    if (level > 0) {
      strip = skipBlocks(pyramid, track, level, strip, stop);
      level = strip < stop ? level - 1 : Math.min(level + 1, pyramid.top);
    } else {
      for (; strip < stop; strip++) {
        strip = skipCells(grid, track, strip, stop);
        if (strip === stop) break;
        if (hitStrip(grid, ray, track, strip)) return true;
      }
      level = 1;
    }
  }
  return false;
}

/** Steps a block at a time while the ray is wholly above or below the blocks it passes. Returns the strip reached. */
function skipBlocks(pyramid: Pyramid, track: Track, level: number, first: number, stop: number): number {
  const { bounds } = pyramid;
  const { swap, flip, along, yPerStrip, under, over } = track;
  const shift = level * LEVEL_BITS;
  const start = pyramid.starts[level];
  const stripStride = swap ? pyramid.widths[level] : 1;
  const laneStride = swap ? 1 : pyramid.widths[level];
  const rising = yPerStrip > 0;

  // `| 0` lets the engine keep the counter as a plain integer.
  let strip = first | 0;
  let laneIn = track.laneAt(strip) >> shift;
  while (strip < stop) {
    const next = ((strip >> shift) + 1) << shift;
    const laneOut = track.laneAt(next) >> shift;
    // Rounding can make an exact diagonal seem to jump a lane. The level below sorts that out.
    if (Math.abs(laneOut - laneIn) > 1) break;

    const base = start + ((strip ^ flip) >> shift) * stripStride;
    const blockIn = 2 * (base + laneIn * laneStride);
    const blockOut = 2 * (base + laneOut * laneStride);
    const lowest = under + ((rising ? strip : next) - along) * yPerStrip;
    if (lowest <= bounds[blockIn + 1] || lowest <= bounds[blockOut + 1]) {
      const highest = over + ((rising ? next : strip) - along) * yPerStrip;
      if (highest >= bounds[blockIn] || highest >= bounds[blockOut]) break;
    }
    strip = next;
    laneIn = laneOut;
  }
  return strip;
}

/**
 * Steps a cell at a time while the ray is above the samples on both sides of the strip. The ray and the triangles are
 * straight in between, so they can't meet there. Returns the strip reached.
 */
function skipCells(grid: Grid, track: Track, first: number, stop: number): number {
  const { heights } = grid;
  const { swap, flip, along, yPerStrip, under } = track;
  const stripStride = (flip | 1) * (swap ? grid.columns : 1);
  const laneStride = swap ? 1 : grid.columns;
  // From a lane to the sample on the border that the ray is leaving behind, and on the one it is heading for.
  const behind = +(track.acrossPerStrip < 0) * laneStride;
  const ahead = laneStride - behind;

  let strip = first | 0;
  let laneIn = track.laneAt(strip);
  for (; strip < stop; strip++) {
    const laneOut = track.laneAt(strip + 1);
    if (Math.abs(laneOut - laneIn) > 1) break;

    // The corners of the one or two cells, on the strip's near side. A hole compares false, and so blocks nothing.
    const a = strip * stripStride + laneIn * laneStride + behind;
    const b = strip * stripStride + laneIn * laneStride + ahead;
    const c = strip * stripStride + laneOut * laneStride + ahead;
    const yIn = under + (strip - along) * yPerStrip;
    const yOut = under + (strip + 1 - along) * yPerStrip;
    if (yOut <= heights[a + stripStride] || yOut <= heights[b + stripStride] || yOut <= heights[c + stripStride]) break;
    if (yIn <= heights[a] || yIn <= heights[b] || yIn <= heights[c]) break;
    laneIn = laneOut;
  }
  return strip;
}

/** Cuts the ray's stretch over one strip at the lane borders, and tests the cell under each piece. */
function hitStrip(grid: Grid, ray: GridRay, track: Track, strip: number): boolean {
  const { swap, along, tPerStrip } = track;
  const cell = strip ^ track.flip;
  const laneIn = track.laneAt(strip);
  const laneOut = track.laneAt(strip + 1);
  const laneStep = laneOut < laneIn ? -1 : 1;
  let from = strip === track.first ? track.from : Math.max((strip - along) * tPerStrip, track.from);
  const end = strip + 1 === track.end ? track.to : Math.min((strip + 1 - along) * tPerStrip, track.to);

  for (let lane = laneIn; ; lane += laneStep) {
    const border = lane + +(laneStep > 0);
    const to = lane === laneOut ? end : Math.min((border - track.across) / (swap ? ray.du : ray.dv), end);
    if (from <= to) {
      ray.from = from;
      ray.to = to;
      if (hitCell(grid, ray, swap ? lane : cell, swap ? cell : lane)) return true;
      from = to;
    }
    if (to === end) return false;
  }
}
