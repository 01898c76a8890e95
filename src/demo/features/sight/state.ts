import { tidy } from '../../model/math.js';
import type { StatePart } from '../../model/schema.js';
import { linear, logarithmic } from '../../model/setting-specs.js';
import type { ViewshedImage } from './messages.js';

declare module '../../model/settings.js' {
  interface Settings {
    sightEye: number;
    sightTarget: number;
    sightRange: number;
  }
}

declare module '../../model/state.js' {
  interface State {
    /** The id of the pin that the eye stands on; null for the cursor. */
    sightFrom: number | null;
    viewshedImage: ViewshedImage | null;
  }
}

export const part: StatePart = {
  panel: { name: 'sight', label: 'Sight' },
  settings: ({ extent, exaggeration, file }) => {
    const whole = 1.5 * extent * Math.max(1, ...(file?.map?.groundScale ?? []));
    return {
      // From a person's height, little of a wide land is seen. A mast shows more of what the tool does.
      sightEye: logarithmic('Eye height', 'm', tidy(Math.min(extent / 400, 20)), [
        Math.min(extent / 1e4, 0.1),
        Math.max(extent / exaggeration, 100),
      ]),
      sightTarget: linear('Target height', 'm', 0, Math.max(100, tidy(extent / 50))),
      sightRange: logarithmic('Range', 'm', tidy(whole), [extent / 1000, whole]),
    };
  },
  initial: { sightFrom: null, viewshedImage: null },
  onTerrain: () => ({ sightFrom: null, viewshedImage: null }),
  derive({ settings, droppedPin }, before) {
    if (settings.panel !== 'sight') return { viewshedImage: null };
    // A pin that is dropped while this is open is a place to look from.
    return droppedPin && droppedPin !== before.droppedPin ? { sightFrom: droppedPin.id } : null;
  },
  readLink: (link) => ({ sightFrom: link.numbers('sightFrom', 1, ([id]) => Number.isInteger(id))?.[0] ?? null }),
  writeLink: ({ sightFrom }) => (sightFrom === null ? [] : [['sightFrom', sightFrom]]),
};
