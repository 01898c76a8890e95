import type { Disc, PixelDisc } from '../../depth/disc.js';
import { inColorSpace, sizeOf, toLinear, type AnyDisc } from '../core/discs.js';
import type { DiscImage } from '../core/types.js';

const LARGEST_SIDE = 2048;
/** How many drapes an image outlasts unused. A cursor's is not wanted by every render. */
const KEPT_FOR = 8;

const toSrgb = (light: number): number => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

/** Or a filter would mix in the black of clear texels. For a linear target, the sampler decodes sRGB before it filters. */
function premultiplied(level: ImageData, linear: boolean): ImageData {
  const { data } = level;
  for (let texel = 0; texel < data.length; texel += 4) {
    const alpha = data[texel + 3] / 255;
    for (let i = texel; i < texel + 3 && alpha < 1; i++) {
      data[i] = linear ? 255 * toSrgb(alpha * toLinear(data[i] / 255)) : alpha * data[i];
    }
  }
  return level;
}

/** Square mips, each drawn from the one before by the browser. */
function levelsOf(image: DiscImage, linear: boolean, mirrored: boolean): ImageData[] {
  const { width, height } = sizeOf(image);
  if (!(width > 0 && height > 0)) throw new TypeError('A disc’s image must be an image or a canvas that has loaded');
  const levels: ImageData[] = [];
  let larger = image;
  for (let size = Math.min(2 ** Math.ceil(Math.log2(Math.max(width, height))), LARGEST_SIDE); size >= 1; size /= 2) {
    const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
    const pen = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
    if (mirrored && levels.length === 0) pen.setTransform(-1, 0, 0, 1, size, 0);
    pen.drawImage(larger, 0, 0, size, size);
    levels.push(premultiplied(pen.getImageData(0, 0, size, size), linear));
    larger = canvas;
  }
  return levels;
}

interface Uploaded<Texture> {
  texture: Texture;
  bytes: number;
  usedAt: number;
}

/** The textures of the images that discs have, with premultiplied alpha. */
export class DiscImages<Texture> {
  readonly #upload: (levels: ImageData[], linear: boolean) => Texture;
  readonly #destroy: (texture: Texture) => void;
  /** For each pair of colour space and handedness. */
  readonly #kinds = [0, 1, 2, 3].map(() => new Map<DiscImage, Uploaded<Texture>>());
  #drapes = 0;

  constructor(upload: (levels: ImageData[], linear: boolean) => Texture, destroy: (texture: Texture) => void) {
    this.#upload = upload;
    this.#destroy = destroy;
  }

  get bytes(): number {
    return this.#kinds.flatMap((known) => [...known.values()]).reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The discs as an overlay takes them. In a left-handed world an image is mirrored, so as to read correctly. */
  forTarget(
    discs: readonly AnyDisc[],
    linear: boolean,
    leftHanded: boolean,
  ): ((Disc | PixelDisc) & { texture?: Texture })[] {
    const known = this.#kinds[2 * Number(linear) + Number(leftHanded)];
    const usedAt = this.#drapes++;
    const textureOf = (image: DiscImage): Texture => {
      let uploaded = known.get(image);
      if (!uploaded) {
        const levels = levelsOf(image, linear, leftHanded);
        const bytes = levels.reduce((sum, { data }) => sum + data.length, 0);
        known.set(image, (uploaded = { texture: this.#upload(levels, linear), bytes, usedAt }));
      }
      uploaded.usedAt = usedAt;
      return uploaded.texture;
    };
    const taken = discs.map(
      (disc) => disc && { ...inColorSpace(disc, linear), texture: disc.image && textureOf(disc.image) },
    );
    this.#drop(usedAt - KEPT_FOR);
    return taken;
  }

  destroy(): void {
    this.#drop(Infinity);
  }

  #drop(before: number): void {
    for (const known of this.#kinds) {
      for (const [image, { texture, usedAt }] of known)
        if (usedAt < before && known.delete(image)) this.#destroy(texture);
    }
  }
}
