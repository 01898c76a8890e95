import type { DiscImage } from './types.js';

/** An image that has gone out of use may come back, as a flipbook's pages do. It is kept this long, within a budget. */
export const IMAGE_MILLISECONDS = 5000;
const MOST_SPARE_BYTES = 2 ** 27;
const LARGEST_SIDE = 2048;

export type ImageUser = 'discs' | 'cursor';

/** The side of an image's square texture; NaN for one that is empty. */
export function sideOf(image: DiscImage): number {
  const [width, height] =
    'naturalWidth' in image ? [image.naturalWidth, image.naturalHeight] : [image.width, image.height];
  return width > 0 && height > 0 ? Math.min(2 ** Math.ceil(Math.log2(Math.max(width, height))), LARGEST_SIDE) : NaN;
}

const readableImages = new WeakSet<DiscImage>();

export function isReadable(image: DiscImage): boolean {
  if (readableImages.has(image)) return true;
  try {
    if (!(sideOf(image) > 0)) return false;
    const pen = document.createElement('canvas').getContext('2d', { willReadFrequently: true });
    pen?.drawImage(image, 0, 0, 1, 1);
    pen?.getImageData(0, 0, 1, 1);
    readableImages.add(image);
    return true;
  } catch {
    return false;
  }
}

/** Which images are worth their textures. */
export class ImageUse {
  readonly #known = new Map<DiscImage, { user: ImageUser; bytes: number; isUsed: boolean; usedAt: number }>();

  has(image: DiscImage): boolean {
    return this.#known.has(image);
  }

  note(image: DiscImage, user: ImageUser): void {
    const known = this.#known.get(image);
    if (known) {
      known.user = user;
      known.isUsed = true;
    } else if (Object(image) === image) {
      // With its mips.
      this.#known.set(image, { user, bytes: (16 / 3) * sideOf(image) ** 2 || 0, isUsed: true, usedAt: 0 });
    }
  }

  /** Goes by what has been noted since the last call. Once the discs have no image at all, theirs go at once; so the cursor's. */
  forgetUnused(now: number): void {
    const users = new Set<ImageUser>();
    for (const known of this.#known.values()) if (known.isUsed) users.add(known.user);
    let spareBytes = 0;
    for (const [image, known] of [...this.#known].sort(([, a], [, b]) => b.usedAt - a.usedAt)) {
      if (known.isUsed) {
        known.isUsed = false;
        known.usedAt = now;
      } else if (!users.has(known.user) || now - known.usedAt >= IMAGE_MILLISECONDS) {
        this.#known.delete(image);
      } else if ((spareBytes += known.bytes) > MOST_SPARE_BYTES) {
        this.#known.delete(image);
      }
    }
  }
}
