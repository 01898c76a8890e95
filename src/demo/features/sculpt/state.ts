import type { Vec3 } from 'depthpick';
import type { StatePart } from '../../model/schema.js';
import { choice, linear } from '../../model/setting-specs.js';
import type { BrushMode } from './brush.js';
import { isEdited } from './edits.js';

declare module '../../model/settings.js' {
  interface Settings {
    brush: BrushMode;
    strength: number;
    falloff: number;
  }
}

declare module '../../model/state.js' {
  interface State {
    /** Where the stroke under way has got to. */
    stroke: { center: Vec3; radius: number } | null;
  }
}

export const part: StatePart = {
  panel: { name: 'sculpt', label: 'Sculpt' },
  settings: () => ({
    brush: choice('Brush', 'raise', { raise: 'Raise', lower: 'Lower', smooth: 'Smooth', flatten: 'Flatten' }),
    strength: linear('Strength', '%', 50, 100),
    falloff: linear('Falloff', '%', 100, 100),
  }),
  initial: { stroke: null },
  writeLink: ({ terrain }) => (isEdited(terrain) ? [['edited', true]] : []),
  readLink(link, { terrain }) {
    if (link.oneOf('edited', ['true']) && !isEdited(terrain)) {
      link.remark(
        'This link was made on sculpted terrain. Links don’t carry edits, so this is the ground without them.',
      );
    }
    return {};
  },
};
