import { checkedDisc, ORANGE, type Disc, type PixelDisc } from '../../depth/disc.js';
import type { Cursor, DiscImage, EngineDisc, EnginePixelDisc } from './types.js';

export type AnyDisc = EngineDisc | EnginePixelDisc;

export const toLinear = (value: number): number =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** Named one by one: a spread would drop the getters of a class. */
export function styleOf(disc: Cursor): Cursor {
  const { radius, radiusUnits, color, heightBand, axis, maxAngle, top, shape, innerRadius, image } = disc;
  return { radius, radiusUnits, color, heightBand, axis, maxAngle, top, shape, innerRadius, image };
}

function copyOf(disc: AnyDisc): AnyDisc {
  const { center, pixel } = disc as EnginePixelDisc;
  return { ...styleOf(disc), center, pixel, ...('point' in disc && { point: disc.point }) };
}

export const isPixelDisc = (disc: AnyDisc): disc is EnginePixelDisc =>
  disc?.center === undefined && (disc as EnginePixelDisc)?.pixel !== undefined;

export const sizeOf = (image: DiscImage): { width: number; height: number } =>
  'naturalWidth' in image ? { width: image.naturalWidth, height: image.naturalHeight } : image;

const readableImages = new WeakSet<DiscImage>();

/** Throws whatever draping it would. `prefix` goes before an option's name. */
export function checkDisc(disc: AnyDisc, prefix: string): void {
  checkedDisc(disc, prefix);
  const { image } = disc;
  if (!image || readableImages.has(image)) return;
  try {
    if (!(sizeOf(image).width > 0 && sizeOf(image).height > 0)) throw new Error('it is empty');
    const pen = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
    pen?.drawImage(image, 0, 0, 1, 1);
    pen?.getImageData(0, 0, 1, 1);
    readableImages.add(image);
  } catch (cause) {
    const wanted = 'an image or a canvas that has loaded, and that the page may read';
    throw new TypeError(`${prefix}image must be ${wanted}`, { cause });
  }
}

/** For a target with `scale` pixels to each of the canvas's. */
export function inPixelsOf(disc: AnyDisc, scale: number): AnyDisc {
  if (disc?.radiusUnits !== 'pixels' || scale === 1) return disc;
  return { ...copyOf(disc), radius: disc.radius * scale, innerRadius: (disc.innerRadius ?? 0) * scale };
}

export function inColorSpace(disc: AnyDisc, linear: boolean): Disc | PixelDisc {
  const copy = copyOf(disc);
  if (linear && (copy.color || !copy.image)) {
    copy.color = Array.from(copy.color ?? ORANGE, (value, channel) => (channel < 3 ? toLinear(value) : value));
  }
  return copy;
}
