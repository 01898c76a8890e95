import { choice } from '../../model/setting-specs.js';
import type { StatePart } from '../../model/schema.js';

declare module '../../model/settings.js' {
  interface Settings {
    view: 'shaded' | 'raw' | 'linear' | 'position' | 'error';
  }
}

export const part: StatePart = {
  panel: { name: 'depth', label: 'Depth' },
  settings: () => ({
    view: choice('View', 'shaded', {
      shaded: 'Shaded',
      raw: 'Raw depth',
      linear: 'Linear depth',
      position: 'World position',
      error: 'Reconstruction error',
    }),
  }),
};
