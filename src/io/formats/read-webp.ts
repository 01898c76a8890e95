import { createWebpDecoder, webpHeader } from '../codecs/webp.js';
import { chooseChannel } from '../layers/channels.js';
import { checkGridSize, MAX_WHOLE_IMAGE_SAMPLES } from '../limits.js';
import type { ReadContext, StoredTerrain } from '../reader.js';
import { channelReader } from './rgba-image.js';

export async function readWebp(bytes: Uint8Array, context: ReadContext): Promise<StoredTerrain> {
  const { size, lossy } = webpHeader(bytes);
  checkGridSize(...size, MAX_WHOLE_IMAGE_SAMPLES);
  const decode = await createWebpDecoder();
  context.progress(0.1);
  const image = decode(bytes);
  context.progress(0.6);
  return chooseChannel({ format: 'WebP', lossy, read: channelReader(image, context.maxSamples) }, 4, context);
}
