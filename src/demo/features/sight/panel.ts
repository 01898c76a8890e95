import { curvatureOf } from '../../model/curvature.js';
import { Memo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import type { App } from '../../shell/app.js';
import { facts, find, html, setText } from '../../shell/dom.js';
import { SEEN, UNSEEN } from './messages.js';

function formatArea(squareMetres: number): string {
  const [value, unit] = squareMetres >= 1e5 ? [squareMetres / 1e6, 'km²'] : [squareMetres, 'm²'];
  return `${Number(value.toPrecision(3)).toLocaleString('en')} ${unit}`;
}

export function sightPanel(app: App): (state: State) => void {
  const from = find('#sight-from', HTMLSelectElement);
  const [list, curvature] = [find('#sight-facts', HTMLElement), find('#sight-curvature', HTMLElement)];
  const exportButton = find('#export-sight', HTMLButtonElement);
  const [listed, shown] = [new Memo<void>(), new Memo<void>()];
  document.querySelectorAll<HTMLElement>('#sight-legend span').forEach(({ style }, i) => {
    style.setProperty('--swatch', `rgb(${[SEEN, UNSEEN][i].slice(0, 3).join(' ')})`);
  });
  from.addEventListener('input', () => app.change({ sightFrom: from.value ? Number(from.value) : null }));

  let known = app.state.landmarks;
  return (state) => {
    const { landmarks, sightFrom, sighting, settings } = state;
    // A pin dropped with the pointer while this is open is a place to look from.
    const added = landmarks.filter(({ id }) => !known.some((other) => other.id === id));
    known = landmarks;
    if (settings.panel !== 'sight') return;
    if (added.length === 1 && sighting) return app.change({ sightFrom: added[0].id });

    setText(curvature, curvatureOf(state).words);
    listed.get([landmarks.map(({ id }) => id).join(), sightFrom], () => {
      const options = landmarks.map(({ id, name }) => html('option', { value: id }, name));
      from.replaceChildren(html('option', { value: '' }, 'The cursor'), ...options);
      from.value = landmarks.some(({ id }) => id === sightFrom) ? String(sightFrom) : '';
    });
    shown.get([sighting], () => {
      const { visible = 0, inRange = 0 } = sighting ?? {};
      const share = inRange > 0 ? `${((100 * visible) / inRange).toFixed(1)} %` : '–';
      list.replaceChildren(
        ...facts([
          ['Visible area', sighting ? formatArea(visible) : '–', visible],
          ['Of the ground in range', share],
        ]),
      );
      exportButton.disabled = !sighting;
    });
  };
}
