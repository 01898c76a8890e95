import type { SampleRegion, Vec3 } from 'depthpick';
import type { Curvature } from '../../model/curvature.js';
import type { Grid } from '../../model/terrain/grid.js';
import type { Picture } from '../../renderer/mipmaps.js';

export interface ViewshedRequest extends Curvature {
  eye: Vec3;
  targetHeight: number;
  radius: number;
}

/** A viewshed, ready to drape as a square. */
export interface ViewshedImage {
  eye: Vec3;
  center: Vec3;
  halfSide: number;
  levels: Picture[];
  /** Square metres of level ground: of what is in range, and of what is seen of it. */
  inRange: number;
  visible: number;
}

export type ToWorker =
  /** With the area on the ground of a cell in each row. */
  | { kind: 'open'; grid: Omit<Grid, 'heights'>; cellAreas: number[] }
  | { kind: 'heights'; region: SampleRegion; heights: Float32Array }
  /** Answered with a ViewshedImage. */
  | { kind: 'look'; request: ViewshedRequest }
  /** Answered with the last viewshed as a grid: 1 seen, 0 hidden, NaN in holes and out of range. */
  | { kind: 'grid' };

/** RGBA bytes: light and warm against dark and cool, which differ for any colour vision. */
export const SEEN = [255, 224, 70, 150];
export const UNSEEN = [20, 26, 84, 140];
