import { fingerprintOf } from '../terrain/grid.js';
import type { Terrain } from '../terrain/terrain.js';

/** How a file differs from the one that a link was made on. With 'heights', it covers the same ground. */
export type Difference = 'place' | 'heights' | null;

/** Two hashes, of where a file's samples lie and of their heights. Links hold it, so it must never change. */
export function contentOf({ file, grid, fingerprint }: Terrain): string | null {
  if (!file) return null;
  const { origin = [], columnStep = [], rowStep = [] } = file.map ?? {};
  const place = fingerprintOf({ ...grid, heights: Float32Array.of(...origin, ...columnStep, ...rowStep) });
  return `${place},${fingerprint.slice(fingerprint.indexOf('-') + 1)}`;
}

/** A link with no `content` can't tell. */
export function differenceOf(content: string | undefined, terrain: Terrain): Difference {
  const own = contentOf(terrain);
  if (!content || !own || content === own) return null;
  return content.split(',')[0] === own.split(',')[0] ? 'heights' : 'place';
}

export function differenceInWords(difference: NonNullable<Difference>, { source }: Terrain): string {
  if (source?.kind !== 'file') return '';
  const how =
    difference === 'place'
      ? 'of another size or place, so its view and pins are left out'
      : 'with other heights. Any pins were set down on this ground';
  const corrected = Object.keys(source.corrections).length > 0 ? ' Check the corrections in the Terrain panel.' : '';
  return `This link was made on a different ${source.name}, ${how}.${corrected}`;
}
