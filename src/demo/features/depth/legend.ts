import type { State } from '../../model/state.js';
import { mix } from '../../model/math.js';
import { Memo } from '../../model/memo.js';
import type { Inspection } from './inspection.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import { find, html } from '../../shell/dom.js';
import { scale } from '../../shell/ramp.js';
import { formatDigits, formatLength } from '../../model/format.js';

const title = (text: string): HTMLElement => html('p', {}, text);

function inspectionLegend({ mode, range, ramp, gridSpacing }: Inspection, { low, high }: Terrain): HTMLElement[] {
  const colors = ramp.map((color) => `rgb(${color.join(' ')})`);
  const thirds = [range[0], mix(...range, 0.5), range[1]];
  switch (mode) {
    case 'raw':
      return [
        title('The stored value, stretched to this range'),
        ...scale(
          colors,
          thirds.map((depth) => formatDigits([depth], depth < 0.1 ? 3 : 6)),
        ),
      ];
    case 'linear':
      return [title('Distance in front of the camera'), ...scale(colors, thirds.map(formatLength))];
    case 'error':
      return [
        title('From the rebuilt point to the true one'),
        ...scale(
          colors,
          [1, 1e2, 1e4, 1e6].map((factor) => formatLength(range[0] * factor)),
        ),
      ];
    case 'position':
      return [
        title(`Rebuilt from depth; lines every ${formatLength(gridSpacing)}`),
        ...[
          ['#e63333', 'x, east'],
          ['#33e633', 'y, up'],
          ['#3333e6', 'z, south'],
        ].flatMap(([color, name], axis) =>
          scale(['#333', color], [formatLength(low[axis]), name, formatLength(high[axis])]),
        ),
      ];
  }
}

/** Explains the view mode's colours. */
export function legend(): (state: State, inspection: Inspection | null) => void {
  const card = find('#legend', HTMLElement);
  const drawn = new Memo<void>();
  return ({ terrain }, inspection) => {
    card.hidden = !inspection;
    drawn.get([inspection, terrain], () =>
      card.replaceChildren(...(inspection ? inspectionLegend(inspection, terrain) : [])),
    );
  };
}
