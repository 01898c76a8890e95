import type { Vec3Like } from '../projection/types.js';

/** How a line looks: a path, or a polygon's outline. */
export interface LineStyle {
  /** In world units, unless `widthUnits` says otherwise. At 0 nothing is drawn. */
  width: number;
  /** With 'pixels', `width` is measured on screen, across the line. Default 'world'. */
  widthUnits?: 'world' | 'pixels';
  /** RGBA in 0..1, not premultiplied. Default: translucent orange for a path, and the fill made opaque for an outline. */
  color?: ArrayLike<number>;
  /** [on, off] in world units from the first point, as seen along the axis. Dashes are cut square. */
  dash?: ArrayLike<number> | null | false;
  /** How far into the pattern the first point lies. Lower it a little in each frame, and dashes march forward. */
  dashOffset?: number;
}

/** Which surfaces a shape lies on. */
export interface ShapeProjection {
  /** The direction it is draped along: [0, 0, 1] in a z-up world, or a wall's normal. Default [0, 1, 0]. */
  axis?: Vec3Like;
  /** Leaves out whatever is further than this below its lowest point, or above its highest. In world units. */
  heightBand?: number;
  /** In radians. It fades out on surfaces that face further than this from the axis. The default, 1.4, spares walls. */
  maxAngle?: number;
}

/** A line through some points, with round joins and ends. */
export interface PathShape extends LineStyle, ShapeProjection {
  /** Each array is read once, so to move a point, give a new array. */
  path: readonly Vec3Like[];
  /** Joins the last point to the first. Default false. */
  closed?: boolean;
}

/** An area, filled by the even-odd rule. */
export interface PolygonShape extends ShapeProjection {
  /** One ring or an array of rings, open or closed, in either winding. To move a point, give a new array. */
  polygon: readonly Vec3Like[] | readonly (readonly Vec3Like[])[];
  /** RGBA in 0..1, not premultiplied. Default: translucent orange. */
  color?: ArrayLike<number>;
  /** A line along every ring, over the fill. */
  outline?: LineStyle | null | false;
}

/** A line or an area to drape. */
export type Shape = PathShape | PolygonShape;
