import { formatLength } from '../../model/format.js';
import { surveyOf } from '../../model/looks.js';
import { mix } from '../../model/math.js';
import { Memo } from '../../model/memo.js';
import type { Settings } from '../../model/settings.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import { find, html } from '../../shell/dom.js';
import type { Feature } from '../../shell/feature.js';
import { scale } from '../../shell/ramp.js';
import markup from './markup.html?raw';
import './style.css';

function legendOf(terrain: Terrain, look: Settings['look']): HTMLElement[] {
  const height = (value: number): string =>
    terrain.file?.unitless ? String(Number(value.toPrecision(4))) : formatLength(value);
  const caption = (text: string): HTMLElement => html('p', {}, text);
  if (look === 'natural') {
    const { low, top, waterLevel } = terrain.palette;
    const colors = ['#39572f', '#7f8f4a', '#8d8073', '#f2f4f7', '#f2f4f7'];
    return [...scale(colors, [Math.max(low, waterLevel), top].map(height)), caption('Invented from height and slope')];
  }
  const { ramp, range, interval } = surveyOf(terrain, look);
  const colors = ramp.map((color) => `rgb(${color.join(' ')})`);
  const at = (shares: number[]): number[] => shares.map((share) => mix(...range, share));
  if (look === 'slope')
    return scale(
      colors,
      at([0, 0.25, 0.5, 0.75, 1]).map((degrees) => `${Number(degrees.toPrecision(3))}°`),
    );
  const heights = scale(colors, at([0, 0.5, 1]).map(height));
  return look === 'relief'
    ? heights
    : [...heights, caption(`A line every ${height(interval)}, heavier every ${height(5 * interval)}`)];
}

/** The choice of the ground's colours, and their legend. A landscape needs none, which keeps the first view calm. */
export const looks: Feature = {
  markup,
  start() {
    const card = find('#look', HTMLElement);
    const legend = find('#look-legend', HTMLElement);
    const drawn = new Memo<void>();
    return {
      onState({ terrain, settings: { look, panel } }) {
        card.hidden = look === 'natural' && panel !== 'terrain';
        drawn.get([terrain, look], () => legend.replaceChildren(...legendOf(terrain, look)));
      },
    };
  },
};
