import { checkNumbers, checkPositive, describe } from '../projection/checks.js';
import type { Vec3Like } from '../projection/types.js';
import { readVector } from '../projection/vector.js';
import type { Disc, DiscStyle, PixelDisc } from './disc.js';

/** Gives `add` the discs of one batch in turn, from the bottom up. It may hand over one object again and again. */
export type DiscSource<Texture> = (add: (disc: CheckedDisc<Texture>) => void) => void;

type GivenDisc<Texture> = (Disc | PixelDisc) & { texture?: Texture };

/** One thread searches all of it, in every frame. */
const MOST_PICK_RADIUS = 100;

export const ORANGE = [1, 0.55, 0.1, 0.6];
const WHITE = [1, 1, 1, 1];

/**
 * A disc's options, checked and with their defaults filled in. Discs are read anew in every frame, by the thousand, so
 * one of these is filled again for each and nothing is allocated.
 */
export class CheckedDisc<Texture> {
  /** Its centre, or with `atPixel` its pixel in x and y. */
  readonly place = new Float64Array(3);
  atPixel = false;
  pickRadius = NaN;
  radius = NaN;
  innerRadius = NaN;
  inPixels = false;
  isSquare = false;
  heightBand = NaN;
  maxAngle = NaN;
  readonly color = new Float64Array(4);
  /** Unit vectors along the texture's u and v, and the axis. An axis of zeros stands for the surface's normal. */
  readonly right = new Float64Array(3);
  readonly down = new Float64Array(3);
  readonly axis = new Float64Array(3);
  /** Zeros stand for the default, which then depends on that normal. */
  readonly top = new Float64Array(3);
  texture: Texture | undefined = undefined;

  /** Throws for a bad option, with `prefix` before its name. With `pixel`, `disc` needs no place of its own. */
  read(disc: DiscStyle, texture: Texture | undefined, prefix: string, pixel?: ArrayLike<number>): this {
    if (typeof disc !== 'object' || disc === null) {
      throw new TypeError(`${prefix.slice(0, -1)} must be { center, radius }, got ${describe(disc)}`);
    }
    this.#readPlace(disc, pixel, prefix);
    this.#readOutline(disc, prefix);
    const { color = texture ? WHITE : ORANGE } = disc;
    checkNumbers(`${prefix}color`, color, 4);
    for (let i = 0; i < 4; i++) this.color[i] = color[i];
    this.#readAxes(disc, prefix);
    this.texture = texture;
    return this;
  }

  /** As `read`, for one of a list. Its name is put together only if it is bad. */
  readListed(disc: Disc | PixelDisc, texture: Texture | undefined, index: number): this {
    try {
      return this.read(disc, texture, '');
    } catch {
      return this.read(disc, texture, `discs[${index}].`);
    }
  }

  #readPlace(disc: DiscStyle, given: ArrayLike<number> | undefined, prefix: string): void {
    const { center, pixel = given, pickRadius = 0 } = disc as Partial<Disc> & Partial<Omit<PixelDisc, 'center'>>;
    // A pick spread into a disc brings its `pixel` along.
    this.atPixel = pixel !== undefined && !(center !== undefined && 'point' in disc);
    if (!this.atPixel) return readVector(`${prefix}center`, center as Vec3Like, this.place);
    if (center !== undefined) throw new TypeError(`Give ${prefix}center or ${prefix}pixel, not both`);
    checkNumbers(`${prefix}pixel`, pixel as ArrayLike<number>, 2);
    for (let i = 0; i < 2; i++) this.place[i] = (pixel as ArrayLike<number>)[i];
    if (!(typeof pickRadius === 'number' && pickRadius >= 0 && pickRadius <= MOST_PICK_RADIUS)) {
      throw new RangeError(
        `${prefix}pickRadius must be from 0 to ${MOST_PICK_RADIUS} pixels, got ${describe(pickRadius)}`,
      );
    }
    this.pickRadius = pickRadius;
  }

  #readOutline(disc: DiscStyle, prefix: string): void {
    const { radius, radiusUnits = 'world', heightBand = Infinity, innerRadius = 0 } = disc;
    // A pick spread into a disc may bring the shape that it hit.
    const isHit = typeof disc.shape === 'object' && 'point' in disc;
    const shape = isHit || disc.shape === undefined ? 'disc' : disc.shape;
    const { maxAngle = Math.PI } = disc;
    checkSize(prefix, 'radius', radius, radiusUnits);
    checkHeightBand(prefix, heightBand);
    if (shape !== 'disc' && shape !== 'square') {
      throw new TypeError(`${prefix}shape must be "disc" or "square", got ${describe(shape)}`);
    }
    if (!(typeof innerRadius === 'number' && innerRadius >= 0 && (innerRadius < radius || radius === 0))) {
      throw new RangeError(
        `${prefix}innerRadius must be at least 0 and below the radius of ${describe(radius)}, got ${describe(innerRadius)}`,
      );
    }
    checkMaxAngle(prefix, maxAngle);
    this.radius = radius;
    this.innerRadius = innerRadius;
    this.inPixels = radiusUnits === 'pixels';
    this.isSquare = shape === 'square';
    this.heightBand = heightBand;
    this.maxAngle = maxAngle;
  }

  #readAxes(disc: DiscStyle, prefix: string): void {
    const { right, down, axis, top } = this;
    const { axis: givenAxis, top: givenTop } = disc;
    if (givenAxis === 'normal' && !this.atPixel) {
      throw new TypeError(`${prefix}axis can be "normal" only with a pixel. With a center, give a pick's normal`);
    }
    if (givenTop == null) setTo(top, 0, 0, 0);
    else readDirection(`${prefix}top`, givenTop, top);
    if (givenAxis === 'normal') return setTo(axis, 0, 0, 0);
    if (givenAxis == null) setTo(axis, 0, 1, 0);
    else readDirection(`${prefix}axis`, givenAxis, axis);

    const isUpright = Math.abs(axis[1]) > Math.SQRT1_2 - 1e-12;
    if (givenTop == null) setTo(top, 0, isUpright ? 0 : 1, isUpright ? -1 : 0);
    cross(top, axis, right);
    if (right[0] * right[0] + right[1] * right[1] + right[2] * right[2] < 1e-18) {
      throw new RangeError(`${prefix}top must not lie along the axis, got ${describe(top)} and ${describe(axis)}`);
    }
    normalize(right);
    cross(right, axis, down);
  }
}

/** A disc's radius or a line's width, with its units. */
export function checkSize(prefix: string, name: string, size: number, units: string): void {
  if (!(Number.isFinite(size) && size >= 0)) {
    throw new RangeError(`${prefix}${name} must be a finite number, at least 0, got ${describe(size)}`);
  }
  if (units !== 'world' && units !== 'pixels') {
    throw new TypeError(`${prefix}${name}Units must be "world" or "pixels", got ${describe(units)}`);
  }
}

export function checkHeightBand(prefix: string, heightBand: number): void {
  if (!(typeof heightBand === 'number' && heightBand > 0)) checkPositive(`${prefix}heightBand`, heightBand);
}

export function checkMaxAngle(prefix: string, maxAngle: number): void {
  if (!(typeof maxAngle === 'number' && maxAngle >= 0 && maxAngle <= Math.PI)) {
    throw new RangeError(`${prefix}maxAngle must be in radians, from 0 to π, got ${describe(maxAngle)}`);
  }
}

function setTo(vector: Float64Array, x: number, y: number, z: number): void {
  vector[0] = x;
  vector[1] = y;
  vector[2] = z;
}

function cross(a: Float64Array, b: Float64Array, dst: Float64Array): void {
  dst[0] = a[1] * b[2] - a[2] * b[1];
  dst[1] = a[2] * b[0] - a[0] * b[2];
  dst[2] = a[0] * b[1] - a[1] * b[0];
}

function normalize(vector: Float64Array): void {
  const scale = 1 / Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
  for (let i = 0; i < 3; i++) vector[i] *= scale;
}

export function readDirection(name: string, vector: Vec3Like, dst: Float64Array): void {
  readVector(name, vector, dst);
  const largest = Math.max(Math.abs(dst[0]), Math.abs(dst[1]), Math.abs(dst[2]));
  if (largest === 0) throw new RangeError(`${name} must have a direction, got [0, 0, 0]`);
  // Or the squares could overflow.
  for (let i = 0; i < 3; i++) dst[i] /= largest;
  normalize(dst);
}

export function oneDisc<Texture>(disc: GivenDisc<Texture>): DiscSource<Texture> {
  const checked = new CheckedDisc<Texture>().read(disc, disc?.texture, '');
  return (add) => add(checked);
}

/** `check` is given each disc's own texture, unless the disc before had it too. */
export function manyDiscs<Texture>(
  discs: readonly GivenDisc<Texture>[],
  sharedTexture: Texture | undefined,
  check: (texture: Texture) => void,
): DiscSource<Texture> {
  if (!Array.isArray(discs)) throw new TypeError(`discs must be an array, got ${describe(discs)}`);
  return (add) => {
    const checked = new CheckedDisc<Texture>();
    for (let i = 0; i < discs.length; i++) {
      const own = discs[i]?.texture;
      if (own !== undefined && own !== checked.texture) check(own);
      add(checked.readListed(discs[i], own ?? sharedTexture, i));
    }
  };
}
