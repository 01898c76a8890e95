import { checkNumbers, checkPositive, describe } from '../projection/checks.js';
import type { Vec3, Vec3Like } from '../projection/types.js';
import { checkedVector, unit } from '../projection/vector.js';
import type { Pair } from './depth-buffer.js';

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
  /** A square has a side of 2 × radius. Default 'disc'. */
  shape?: 'disc' | 'square';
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
  /** Give `pixel` or `center`, never both. */
  center?: undefined;
}

/** A disc that has been checked, with its defaults filled in. */
export interface CheckedDisc<Texture> extends Required<Omit<DiscStyle, 'axis' | 'top'>> {
  anchor: { center: Vec3; pixel?: undefined } | { pixel: Pair };
  /** Unit vectors: the texture's u and v, and the axis. Undefined when they follow the surface. */
  axes: [right: Vec3, down: Vec3, axis: Vec3] | undefined;
  top: Vec3 | undefined;
  texture: Texture | undefined;
}

export const ORANGE = [1, 0.55, 0.1, 0.6];
const WHITE = [1, 1, 1, 1];

const cross = ([a, b, c]: Vec3, [x, y, z]: Vec3): Vec3 => [b * z - c * y, c * x - a * z, a * y - b * x];

function checkedDirection(name: string, vector: Vec3Like): Vec3 {
  const direction = unit(checkedVector(name, vector));
  if (!direction.every(Number.isFinite)) throw new RangeError(`${name} must have a direction, got [0, 0, 0]`);
  return direction;
}

function checkedAnchor(disc: Disc | PixelDisc, prefix: string): CheckedDisc<never>['anchor'] {
  const { center, pixel } = disc as Partial<Disc> & { pixel?: ArrayLike<number> };
  // A pick spread into a disc brings its `pixel` along.
  if (pixel === undefined || (center !== undefined && 'point' in disc)) {
    return { center: checkedVector(`${prefix}center`, center as Vec3Like) };
  }
  if (center !== undefined) throw new TypeError(`Give ${prefix}center or ${prefix}pixel, not both`);
  checkNumbers(`${prefix}pixel`, pixel, 2);
  return { pixel: [pixel[0], pixel[1]] };
}

function axesOf(given: Vec3Like, wantedTop: Vec3 | undefined, prefix: string): [Vec3, Vec3, Vec3] {
  const axis = checkedDirection(`${prefix}axis`, given);
  const top = wantedTop ?? (Math.abs(axis[1]) > Math.SQRT1_2 - 1e-12 ? [0, 0, -1] : [0, 1, 0]);
  const sideways = cross(top, axis);
  if (Math.hypot(...sideways) < 1e-9) {
    throw new RangeError(`${prefix}top must not lie along the axis, got ${describe(top)} and ${describe(axis)}`);
  }
  const right = unit(sideways);
  return [right, cross(right, axis), axis];
}

/** `prefix` goes before an option's name in an error. */
export function checkedDisc<Texture>(
  disc: (Disc | PixelDisc) & { texture?: Texture },
  prefix: string,
  sharedTexture?: Texture,
): CheckedDisc<Texture> {
  if (typeof disc !== 'object' || disc === null) {
    throw new TypeError(`${prefix.slice(0, -1)} must be { center, radius }, got ${describe(disc)}`);
  }
  const { radius, radiusUnits = 'world', heightBand = Infinity, shape = 'disc', innerRadius = 0, axis } = disc;
  const { texture = sharedTexture, color = texture ? WHITE : ORANGE, maxAngle = Math.PI } = disc;
  const anchor = checkedAnchor(disc, prefix);
  if (!(Number.isFinite(radius) && radius >= 0)) {
    throw new RangeError(`${prefix}radius must be a finite number, at least 0, got ${describe(radius)}`);
  }
  checkNumbers(`${prefix}color`, color, 4);
  if (heightBand !== Infinity) checkPositive(`${prefix}heightBand`, heightBand);
  if (radiusUnits !== 'world' && radiusUnits !== 'pixels') {
    throw new TypeError(`${prefix}radiusUnits must be "world" or "pixels", got ${describe(radiusUnits)}`);
  }
  if (shape !== 'disc' && shape !== 'square') {
    throw new TypeError(`${prefix}shape must be "disc" or "square", got ${describe(shape)}`);
  }
  if (!(typeof innerRadius === 'number' && innerRadius >= 0 && (innerRadius < radius || radius === 0))) {
    throw new RangeError(
      `${prefix}innerRadius must be at least 0 and below the radius of ${radius}, got ${describe(innerRadius)}`,
    );
  }
  if (!(typeof maxAngle === 'number' && maxAngle >= 0 && maxAngle <= Math.PI)) {
    throw new RangeError(`${prefix}maxAngle must be in radians, from 0 to π, got ${describe(maxAngle)}`);
  }
  if (axis === 'normal' && !anchor.pixel) {
    throw new TypeError(`${prefix}axis can be "normal" only with a pixel. With a center, give a pick's normal`);
  }
  const top = disc.top == null ? undefined : checkedDirection(`${prefix}top`, disc.top);
  const axes = axis === 'normal' ? undefined : axesOf(axis ?? [0, 1, 0], top, prefix);
  return { anchor, radius, radiusUnits, color, heightBand, shape, innerRadius, maxAngle, axes, top, texture };
}

export function checkedDiscs<Texture>(
  discs: readonly ((Disc | PixelDisc) & { texture?: Texture })[],
  sharedTexture: Texture | undefined,
): CheckedDisc<Texture>[] {
  if (!Array.isArray(discs)) throw new TypeError(`discs must be an array, got ${describe(discs)}`);
  return Array.from(discs, (disc, i) => checkedDisc(disc, `discs[${i}].`, sharedTexture));
}
