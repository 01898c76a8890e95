// The user's shader in the browser's storage, as docs/stored-formats.md describes. Every later release must read it.
// sessionStorage has this tab's own, and localStorage the latest of any tab.
import { CLASSIC, isOurs } from './starting-points.js';

const KEYS = {
  text: 'depthpick shader 1',
  earlier: 'depthpick shader earlier 1',
  suspect: 'depthpick shader suspect',
} as const;

type Name = keyof typeof KEYS;
type Area = 'sessionStorage' | 'localStorage';

function read(area: Area, name: Name): string | null {
  try {
    return window[area].getItem(KEYS[name]);
  } catch {
    return null;
  }
}

/** False when the browser won't keep it. */
function write(area: Area, name: Name, value: string | null): boolean {
  try {
    if (value === null) window[area].removeItem(KEYS[name]);
    else window[area].setItem(KEYS[name], value);
    return true;
  } catch {
    return false;
  }
}

export const recall = (name: 'text' | 'suspect'): string | null =>
  read('sessionStorage', name) ?? read('localStorage', name);

export function keepSuspect(isSuspect: boolean): void {
  for (const area of ['sessionStorage', 'localStorage'] as const) write(area, 'suspect', isSuspect ? 'true' : null);
}

let lastWritten: string | null = null;

/**
 * False when it won't outlast this tab. A stored text that this page didn't write may be all that another tab has, and
 * so is put aside first. The classic shader is kept as no text, so that it follows later releases.
 */
export function keepText(text: string): boolean {
  write('sessionStorage', 'text', text);
  const stored = read('localStorage', 'text');
  if (stored !== null && stored !== lastWritten && !putAside(stored)) return false;
  if (!write('localStorage', 'text', text === CLASSIC ? null : text)) return false;
  lastWritten = text;
  return true;
}

/** The texts that another has replaced, the latest first. */
export function earlierTexts(): string[] {
  try {
    return (JSON.parse(read('localStorage', 'earlier') ?? '[]') as unknown[]).filter(
      (text) => typeof text === 'string',
    );
  } catch {
    return [];
  }
}

/** False when the user's own text could not be kept. */
export const putAside = (text: string): boolean =>
  isOurs(text) || write('localStorage', 'earlier', JSON.stringify([...new Set([text, ...earlierTexts()])]));
