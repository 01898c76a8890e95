import { curvatureText } from '../../model/curvature.js';
import { formatArea } from '../../model/format.js';
import { Memo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import type { App } from '../../shell/app.js';
import { facts, find, html, setText } from '../../shell/dom.js';
import { SEEN, UNSEEN } from './messages.js';

export function sightPanel(app: App): (state: State) => void {
  const from = find('#sight-from', HTMLSelectElement);
  const [list, curvature] = [find('#sight-facts', HTMLElement), find('#sight-curvature', HTMLElement)];
  const exportButton = find('#export-sight', HTMLButtonElement);
  const [listed, shown] = [new Memo<void>(), new Memo<void>()];
  document.querySelectorAll<HTMLElement>('#sight-legend span').forEach(({ style }, i) => {
    style.setProperty('--swatch', `rgb(${[SEEN, UNSEEN][i].slice(0, 3).join(' ')})`);
  });
  from.addEventListener('input', () => app.change({ sightFrom: from.value ? Number(from.value) : null }));

  return (state) => {
    const { pins, sightFrom, viewshedImage, settings } = state;
    if (settings.panel !== 'sight') return;
    setText(curvature, curvatureText(state));
    listed.get([pins.map(({ id }) => id).join(), sightFrom], () => {
      const options = pins.map(({ id }) => html('option', { value: id }, `Pin ${id}`));
      from.replaceChildren(html('option', { value: '' }, 'The cursor'), ...options);
      from.value = pins.some(({ id }) => id === sightFrom) ? String(sightFrom) : '';
    });
    shown.get([viewshedImage], () => {
      const { visible = 0, inRange = 0 } = viewshedImage ?? {};
      const share = inRange > 0 ? `${((100 * visible) / inRange).toFixed(1)} %` : '–';
      list.replaceChildren(
        ...facts([
          ['Visible area', viewshedImage ? formatArea(visible) : '–', visible],
          ['Of the ground in range', share],
        ]),
      );
      exportButton.disabled = !viewshedImage;
    });
  };
}
