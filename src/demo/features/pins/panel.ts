import type { App } from '../../shell/app.js';
import { curvatureText } from '../../model/curvature.js';
import { mapPlaceOf } from '../../model/map-place.js';
import { Memo } from '../../model/memo.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import type { Pin, State } from '../../model/state.js';
import type { Area } from './area.js';
import type { Measurement } from './measure.js';
import { removePin } from './pins.js';
import { copyOnClick } from '../../shell/clipboard.js';
import { facts, find, html, setText } from '../../shell/dom.js';
import { decimalsFor, fixed, formatArea, formatLength, formatPoint } from '../../model/format.js';

function pinRow(app: App, terrain: Terrain, pin: Pin): HTMLElement {
  const place = mapPlaceOf(terrain, pin.point);
  const onMap = place && [place.text, place.crs].filter(Boolean).join(', ');
  const copy = html('button', { type: 'button', 'aria-label': `Copy pin ${pin.id}` }, 'Copy');
  const remove = html('button', { type: 'button', 'aria-label': `Remove pin ${pin.id}` }, '✕');
  copyOnClick(app, copy, () => [formatPoint(pin.point, decimalsFor(terrain) + 2), onMap].filter(Boolean).join('\n'));
  remove.addEventListener('click', () => {
    // The button is about to go, and the focus would go with it.
    find('[data-panel=pins]', HTMLElement).focus();
    removePin(app, pin.id);
  });
  return html(
    'li',
    { 'data-pin': pin.id, 'data-position': pin.point.join(' ') },
    html('b', {}, String(pin.id)),
    html('span', {}, formatPoint(pin.point, decimalsFor(terrain)), ...(onMap ? [html('small', {}, onMap)] : [])),
    copy,
    remove,
  );
}

function measurementFacts(
  { straight, level, overGround, rise, slope, blockedAt }: Measurement,
  terrain: Terrain,
): HTMLElement[] {
  const decimals = decimalsFor(terrain);
  const length = (metres: number): string =>
    Math.abs(metres) < 1e5 ? `${fixed(metres, decimals)} m` : formatLength(metres);
  const grade = level > 0 ? ` (${fixed((100 * rise) / level, 1)} %)` : '';
  return facts([
    ['Straight', length(straight), straight],
    ['Level', length(level), level],
    ['Over the ground', overGround === null ? 'crosses a hole' : length(overGround), overGround ?? ''],
    ['Rise', length(rise), rise],
    ['Slope', `${fixed(slope, 1)}°${grade}`, slope],
    [
      'Line of sight',
      blockedAt ? `blocked at ${formatPoint(blockedAt, decimals)}` : 'clear',
      blockedAt?.join(' ') ?? '',
    ],
  ]);
}

const areaFacts = ({ level, surface }: Area): HTMLElement[] =>
  facts([
    ['Level area', formatArea(level, 4), level],
    ['Surface area', surface === null ? 'covers a hole' : formatArea(surface, 4), surface ?? ''],
  ]);

/** The list of pins, what lies between two of them, and the area that all enclose. */
export function pinsPanel(app: App): (state: State, measurement: Measurement | null, area: Area | null) => void {
  const list = find('#pin-list', HTMLElement);
  const section = find('#measuring', HTMLElement);
  const results = find('#measurement', HTMLElement);
  const [enclosing, areas] = [find('#enclosing', HTMLElement), find('#area', HTMLElement)];
  const clear = find('#clear-pins', HTMLElement);
  const ends = [find('#measure-from', HTMLSelectElement), find('#measure-to', HTMLSelectElement)];
  for (const end of ends)
    end.addEventListener('input', () => app.change({ measured: [Number(ends[0].value), Number(ends[1].value)] }));
  const curvature = find('#pins-curvature', HTMLElement);
  const listed = new Memo<void>();
  const shown = new Memo<void>();

  return ({ pins, measured, terrain, settings }, measurement, area) => {
    setText(curvature, curvatureText({ terrain, settings }));
    listed.get([pins], () => {
      list.replaceChildren(...pins.map((pin) => pinRow(app, terrain, pin)));
      clear.hidden = pins.length === 0;
      for (const end of ends) end.replaceChildren(...pins.map(({ id }) => html('option', { value: id }, `Pin ${id}`)));
    });
    shown.get([pins, measurement, area], () => {
      enclosing.hidden = pins.length < 3;
      areas.replaceChildren(...(area ? areaFacts(area) : []));
      areas.hidden = !area;
      section.hidden = !measurement;
      find('#detour', HTMLElement).hidden = !measurement?.isDetour;
      measured?.forEach((id, i) => (ends[i].value = String(id)));
      results.replaceChildren(...(measurement ? measurementFacts(measurement, terrain) : []));
    });
  };
}
