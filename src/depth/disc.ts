import type { Vec3Like } from '../projection/types.js';
import type { Shape } from './shape.js';

/** All of a disc but its place. */
export interface DiscStyle {
  /** Measured from the axis, in world units unless `radiusUnits` says otherwise. At 0 nothing is drawn. */
  radius: number;
  /** With 'pixels', `radius` and `innerRadius` are what they would span, face on, at the centre's distance. */
  radiusUnits?: 'world' | 'pixels';
  /** RGBA in 0..1, not premultiplied. Default: white with a texture, translucent orange without. */
  color?: ArrayLike<number>;
  /** Leaves out whatever is further than this from the centre along the axis, either way. In world units. */
  heightBand?: number;
  /** The direction it is draped along. Default [0, 1, 0]. With `pixel` or on a cursor, 'normal' lays it on the surface there. */
  axis?: Vec3Like | 'normal';
  /** In radians. It fades out on surfaces that face further than this from the axis. */
  maxAngle?: number;
  /** Where the texture's top points. Default −z while the axis is within 45° of ±y, else +y. */
  top?: Vec3Like;
  /** A square has a side of 2 × radius. Default 'disc', which the `shape` of a pick that is spread into a disc leaves as it is. */
  shape?: 'disc' | 'square' | Shape;
  /** Makes a ring. Default 0. */
  innerRadius?: number;
}

/** A disc round a point of the world. */
export interface Disc extends DiscStyle {
  /** The world point that its axis passes through. */
  center: Vec3Like;
  /** The direction it is draped along: [0, 0, 1] in a z-up world, or a wall's normal. Default [0, 1, 0]. */
  axis?: Vec3Like;
}

/** A disc round whatever the depth shows at a pixel, with no read-back. There is none on sky. */
export interface PixelDisc extends DiscStyle {
  /** [x, y] in the frame, from its top left. */
  pixel: ArrayLike<number>;
  /** Centres it as a pick with this `radius` would, on the nearest surface within so many pixels. From 0, the default, to 100. */
  pickRadius?: number;
  /** Give `pixel` or `center`, never both. */
  center?: undefined;
}
