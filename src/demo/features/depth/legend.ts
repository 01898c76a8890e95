import type { State } from '../../model/state.js';
import { mix } from '../../model/math.js';
import { Memo } from '../../model/memo.js';
import type { Inspection } from './inspection.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import { find, html } from '../../shell/dom.js';
import { formatDigits, formatLength } from '../../model/format.js';

function scale(colors: string[], ticks: string[]): HTMLElement[] {
  const bar = html('div', { class: 'ramp' });
  bar.style.background = `linear-gradient(to right, ${colors.join()})`;
  return [bar, html('div', { class: 'ticks' }, ...ticks.map((tick) => html('span', {}, tick)))];
}

const title = (text: string): HTMLElement => html('p', {}, text);

function shadedLegend({ palette: { low, top, waterLevel } }: Terrain): HTMLElement[] {
  const ticks = [Math.max(low, waterLevel), top].map(formatLength);
  return [title('Height; rock where steep'), ...scale(['#39572f', '#7f8f4a', '#8d8073', '#f2f4f7', '#f2f4f7'], ticks)];
}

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

/** Explains the view mode's colours. For the shaded view it shows only with the depth panel, to keep the first screen calm. */
export function legend(): (state: State, inspection: Inspection | null) => void {
  const card = find('#legend', HTMLElement);
  const drawn = new Memo<void>();
  return ({ settings, terrain }, inspection) => {
    card.hidden = !inspection && settings.panel !== 'depth';
    drawn.get([inspection, terrain], () =>
      card.replaceChildren(...(inspection ? inspectionLegend(inspection, terrain) : shadedLegend(terrain))),
    );
  };
}
