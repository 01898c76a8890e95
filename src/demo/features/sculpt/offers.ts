import { nameOf, type Corrections, type Terrain, type TerrainSource } from '../../model/terrain/terrain.js';
import { isEdited } from './edits.js';
import type { EditSet } from './store.js';

/** What can be done, from the open terrain, about a set of edits that isn't its own. */
export interface Offer {
  set: EditSet;
  /** 'restore' lays it on the open terrain. Null when its file has to be chosen again. */
  action: 'restore' | { open: TerrainSource } | null;
  /** For a set that the user may well have expected to see. */
  notice: string | null;
}

/** After this, edits that were put aside are only listed. */
const NOTICE_MILLISECONDS = 24 * 60 * 60 * 1000;

function inWords(corrections: Corrections): string {
  const { heightRange, layer } = corrections;
  if (heightRange) return `a height range of ${heightRange.join(' to ')} m`;
  if (layer) return `the layer ${layer}`;
  return Object.keys(corrections).length > 0 ? 'other corrections' : 'no corrections';
}

export function offerOf(set: EditSet, { fingerprint, source: open }: Terrain, now: number): Offer {
  const { source } = set;
  const name = nameOf(source);
  if (set.fingerprint === fingerprint) {
    if (!set.isPutAside) return { set, action: 'restore', notice: `The same heights have edits, made on ${name}.` };
    const isRecent = now - set.savedAt < NOTICE_MILLISECONDS && open && name === nameOf(open);
    return { set, action: 'restore', notice: isRecent ? 'The edits that were reverted are kept.' : null };
  }
  if (source.kind === 'seed' || open?.kind !== 'file' || open.name !== name || open.url !== source.url) {
    return { set, action: source.kind === 'seed' || source.url ? { open: source } : null, notice: null };
  }
  const { corrections } = source;
  const isSameReading = JSON.stringify(corrections) === JSON.stringify(open.corrections);
  const notice = isSameReading
    ? `Edits were made on another ${name}, with other heights. Open that file to get them back.`
    : `This file has edits from when it was opened with ${inWords(corrections)}. They show only when it is opened that way.`;
  return {
    set,
    action: isSameReading ? null : { open: { ...open, corrections } },
    notice: set.isPutAside ? null : notice,
  };
}

/** A terrain's own edits show at any cell size, which may not be the one that they were made for. */
function ownOfferOf(set: EditSet, { source: open }: Terrain): Offer | undefined {
  if (set.source.kind !== 'file' || open?.kind !== 'file') return undefined;
  const { cellSize } = set.source.corrections;
  if (!cellSize || open.corrections.cellSize) return undefined;
  const notice = `These edits were made with cells of ${[cellSize].flat().join(' × ')} m.`;
  return { set, action: { open: { ...open, corrections: { ...open.corrections, cellSize } } }, notice };
}

/** The offer that gets a notice. Beside a terrain's own edits, only later work is likely to be missed. */
export function noticeAmong(others: Offer[], own: EditSet | undefined, terrain: Terrain): Offer | undefined {
  if (!own) return isEdited(terrain) ? undefined : others.find(({ notice }) => notice);
  const later = others.find(({ notice, set }) => notice && !set.isPutAside && set.savedAt > own.savedAt);
  return later ? { ...later, notice: `These are not your latest edits. ${later.notice}` } : ownOfferOf(own, terrain);
}
