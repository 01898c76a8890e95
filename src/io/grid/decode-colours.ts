import type { ReadContext, StoredTerrain } from '../reader.js';
import type { ColourGrid } from './colour-grid.js';
import { chooseEncoding, surveyColours, terrainRgbHeight, terrariumHeight } from './detect-encoding.js';
import { placeWebTile } from './web-tile.js';
import { METRE } from './units.js';

const LABELS = { 'terrain-rgb': 'Terrain-RGB', terrarium: 'Terrarium' } as const;

/** Turns packed colours into heights, in place, by the encoding given or found. */
export function decodeColours(
  { colours, deepGrey }: Pick<ColourGrid, 'colours' | 'deepGrey'>,
  { format, lossy = false, placed = false }: { format: string; lossy?: boolean; placed?: boolean },
  context: ReadContext,
): StoredTerrain {
  const { name, notes, options } = context;
  const survey = surveyColours(colours);
  const guess = options.encoding ? null : chooseEncoding(survey, name);
  const encoding = options.encoding ?? guess?.encoding ?? 'grey';
  const decode = (height: (colour: number) => number): void => {
    const { values } = colours;
    for (let i = 0; i < values.length; i++) if (values[i] >= 0) values[i] = height(values[i]);
  };

  if (encoding === 'grey') {
    const { loneChannel, pureGrey, nearGrey } = survey;
    // Engines and GIS tools take red from a grey image. Lossy formats store brightness itself, and tint it by accident.
    const channel = loneChannel ?? (pureGrey || (nearGrey && !lossy) ? 16 : null);
    if (!pureGrey) {
      const source = channel === null ? 'their brightness' : `the ${['blue', 'green', 'red'][channel / 8]} channel`;
      notes.push(`The pixels aren't pure grey, so ${source} was read as the grey level.`);
    } else if (guess) notes.push('The pixels are grey, so the image was read as grey levels.');
    if (deepGrey && channel !== null) return { format, grid: deepGrey, heightUnit: 'levels', encoding };
    decode(channel === null ? brightness : (colour) => (colour >> channel) & 255);
    return { format, grid: colours, heightUnit: 'levels', encoding };
  }

  if (guess) {
    const evidence = guess.byName ? 'as the name says' : 'the encoding that gives plausible heights';
    notes.push(`The colours were read as ${LABELS[encoding]}, ${evidence}.`);
  }
  if (lossy) notes.push(`Lossy compression damages ${LABELS[encoding]} heights: expect steps and spikes.`);
  decode(encoding === 'terrarium' ? terrariumHeight : terrainRgbHeight);
  return { format, grid: colours, heightUnit: METRE, encoding, ...(placed ? null : placeWebTile(colours, context)) };
}

/** By JPEG's own weights. */
function brightness(colour: number): number {
  return Math.round(0.299 * (colour >> 16) + 0.587 * ((colour >> 8) & 255) + 0.114 * (colour & 255));
}
