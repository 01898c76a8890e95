import { paint } from '../../renderer/compass-picture.js';
import type { Picture } from '../../renderer/mipmaps.js';

/** The middle square of the user's image. */
export async function pictureOfImage(file: Blob): Promise<Picture> {
  const image = await createImageBitmap(file);
  const side = Math.min(image.width, image.height);
  const picture = paint((pen) => {
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, -1, -1, 2, 2);
  });
  image.close();
  return picture;
}
