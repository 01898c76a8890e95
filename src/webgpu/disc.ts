import { checkNumbers, checkPositive, describe } from '../projection/checks.js';
import type { Vec3, Vec3Like } from '../projection/types.js';
import { checkedVector, unit } from '../projection/vector.js';

export interface Disc {
  center: Vec3Like;
  radius: number;
  /** RGBA in 0..1, not premultiplied. Default: white with a texture, translucent orange without. */
  color?: ArrayLike<number>;
  /** Leaves out whatever is further than this from the centre along the axis, either way. */
  heightBand?: number;
  /** The direction it is draped along. Default [0, 1, 0]. */
  axis?: Vec3Like;
  /** Where the texture's top points. Default −z while the axis is within 45° of ±y, else +y. */
  top?: Vec3Like;
  /** A square has a side of 2 × radius. Default 'disc'. */
  shape?: 'disc' | 'square';
  /** Makes a ring. Default 0. */
  innerRadius?: number;
}

/** A disc that has been checked, with its defaults filled in and its own unit axes. */
export interface PlacedDisc extends Required<Omit<Disc, 'top' | 'color'>> {
  center: Vec3;
  color: ArrayLike<number> | undefined;
  /** The texture's u and v, and the axis. */
  right: Vec3;
  down: Vec3;
  axis: Vec3;
}

const cross = ([a, b, c]: Vec3, [x, y, z]: Vec3): Vec3 => [b * z - c * y, c * x - a * z, a * y - b * x];

function checkedDirection(name: string, vector: Vec3Like): Vec3 {
  const direction = unit(checkedVector(name, vector));
  if (!direction.every(Number.isFinite)) throw new RangeError(`${name} must have a direction, got [0, 0, 0]`);
  return direction;
}

/** `prefix` goes before an option's name in an error. */
export function placeDisc(disc: Disc, prefix: string): PlacedDisc {
  if (typeof disc !== 'object' || disc === null) {
    throw new TypeError(`${prefix.slice(0, -1)} must be { center, radius }, got ${describe(disc)}`);
  }
  const { radius, color, heightBand = Infinity, shape = 'disc', innerRadius = 0 } = disc;
  const center = checkedVector(`${prefix}center`, disc.center);
  checkPositive(`${prefix}radius`, radius);
  if (color !== undefined) checkNumbers(`${prefix}color`, color, 4);
  if (heightBand !== Infinity) checkPositive(`${prefix}heightBand`, heightBand);
  if (shape !== 'disc' && shape !== 'square') {
    throw new TypeError(`${prefix}shape must be "disc" or "square", got ${describe(shape)}`);
  }
  if (!(typeof innerRadius === 'number' && innerRadius >= 0 && innerRadius < radius)) {
    throw new RangeError(
      `${prefix}innerRadius must be at least 0 and below the radius of ${radius}, got ${describe(innerRadius)}`,
    );
  }

  const axis = checkedDirection(`${prefix}axis`, disc.axis ?? [0, 1, 0]);
  const isUpright = Math.abs(axis[1]) > Math.SQRT1_2 - 1e-12;
  const top = checkedDirection(`${prefix}top`, disc.top ?? (isUpright ? [0, 0, -1] : [0, 1, 0]));
  const sideways = cross(top, axis);
  if (Math.hypot(...sideways) < 1e-9) {
    throw new RangeError(`${prefix}top must not lie along the axis, got ${describe(top)} and ${describe(axis)}`);
  }
  const right = unit(sideways);
  return { center, radius, color, heightBand, shape, innerRadius, right, down: cross(right, axis), axis };
}
