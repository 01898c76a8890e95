import { decodeColours, type ColourImage } from '../grid/decode-colours.js';
import type { ReadContext, StoredTerrain } from '../reader.js';
import { chooseLayer, type Layer } from './choose-layer.js';
import { RANK } from './names.js';

/** The rank of what an image shows, which is tried before any one channel. */
export const AS_SHOWN = -1;

export function chooseChannel(image: ColourImage, channels: number, context: ReadContext): Promise<StoredTerrain> {
  const singles = ['red', 'green', 'blue', 'alpha'].slice(0, channels).map((name, channel): Layer => ({
    name,
    rank: name === 'alpha' ? RANK.plain : RANK.byProduct,
    read: async () => ({ format: image.format, grid: await image.read(channel), heightUnit: 'levels' }),
  }));
  const colour: Layer = { name: 'colour', rank: AS_SHOWN, read: (inner) => decodeColours(image, inner) };
  // An encoding is about the colours.
  const { layer = context.options.encoding && 'colour' } = context.options;
  return chooseLayer([colour, ...singles], 'layers', { ...context, options: { ...context.options, layer } });
}
