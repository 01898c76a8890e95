import type { CheckedDisc, DiscSource } from '../../depth/checked-disc.js';
import { toLinear, toSrgb } from '../../depth/srgb.js';
import type { Usage } from '../core/graphics.js';
import { sideOf } from '../core/image-use.js';
import type { DiscImage } from '../core/types.js';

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
  if (!(sideOf(image) > 0)) throw new TypeError('A disc’s image must be an image or a canvas that has loaded');
  const levels: ImageData[] = [];
  let larger = image;
  for (let size = sideOf(image); size >= 1; size /= 2) {
    const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
    const pen = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
    if (mirrored && levels.length === 0) pen.setTransform(-1, 0, 0, 1, size, 0);
    pen.drawImage(larger, 0, 0, size, size);
    levels.push(premultiplied(pen.getImageData(0, 0, size, size), linear));
    larger = canvas;
  }
  return levels;
}

/** The textures of the images that discs have, with premultiplied alpha. */
export class DiscImages<Texture> {
  readonly #upload: (levels: ImageData[], linear: boolean) => Texture;
  readonly #destroy: (texture: Texture) => void;
  /** For each pair of colour space and handedness. */
  readonly #kinds = [0, 1, 2, 3].map(() => new Map<DiscImage, Texture>());

  constructor(upload: (levels: ImageData[], linear: boolean) => Texture, destroy: (texture: Texture) => void) {
    this.#upload = upload;
    this.#destroy = destroy;
  }

  get textures(): Texture[] {
    return this.#kinds.flatMap((known) => [...known.values()]);
  }

  /**
   * The discs in a target's terms: with textures for their images, and their colours in its space. In a left-handed world
   * an image is mirrored, so as to read correctly.
   */
  forTarget(discs: DiscSource<DiscImage>, linear: boolean, leftHanded: boolean): DiscSource<Texture> {
    const known = this.#kinds[2 * Number(linear) + Number(leftHanded)];
    const textureOf = (image: DiscImage): Texture => {
      if (!known.has(image)) known.set(image, this.#upload(levelsOf(image, linear, leftHanded), linear));
      return known.get(image) as Texture;
    };
    // A power is slow, and most discs have the colour of the one before.
    const [given, light] = [new Float64Array(3), new Float64Array(3)];
    return (add) =>
      discs((disc) => {
        const { color, texture: image } = disc;
        for (let i = 0; linear && i < 3; i++) {
          if (color[i] !== given[i]) light[i] = toLinear((given[i] = color[i]));
          color[i] = light[i];
        }
        const converted = disc as CheckedDisc<unknown> as CheckedDisc<Texture>;
        converted.texture = image ? textureOf(image) : undefined;
        add(converted);
      });
  }

  keepOnly(images: Usage['images']): void {
    for (const known of this.#kinds) {
      for (const [image, texture] of known) if (!images.has(image) && known.delete(image)) this.#destroy(texture);
    }
  }
}
