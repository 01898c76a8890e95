import type { Vec3 } from 'depthpick';
import { decimalsFor, formatLength, formatPoint } from '../../model/format.js';
import { distance } from '../../model/math.js';
import type { Picks } from '../../model/picks.js';
import { find, setText } from '../../shell/dom.js';
import type { Feature, Frame } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { showPlace } from './place.js';
import './style.css';

type Maybe<Value> = Value | null | undefined;

/** The four methods side by side. */
export const readout: Feature = {
  markup,
  start() {
    const parts = [showPicks, showPlace()];
    return { onFrame: (frame) => parts.forEach((show) => show(frame)) };
  },
};

function gapInWords(point: Maybe<Vec3>, picks: Maybe<Picks>): string {
  if (!point || !picks?.exact) return '';
  const gap = distance(point, picks.exact.point);
  return gap < 1e-3 ? 'within 1 mm' : `${formatLength(gap)} off`;
}

function showPicks({ state, picks, depth }: Frame): void {
  const show = (method: string, point: Maybe<Vec3>, verdict: string): void => {
    const row = find(`[data-pick=${method}]`, HTMLElement);
    row.dataset.point = point?.join(' ') ?? '';
    setText(find('.point', HTMLElement, row), point ? formatPoint(point, decimalsFor(state.terrain)) : 'no hit');
    setText(find('.gap', HTMLElement, row), verdict);
  };
  const picked = depth?.pick?.point;
  show('depth', picked, depth?.picks.onProp ? 'on a structure' : gapInWords(picked, depth?.picks));
  show('exact', picks?.exact?.point, picks?.exact ? 'exact' : '');
  for (const method of ['march', 'bisect'] as const) {
    const point = picks?.[method].hit ? picks[method].point : null;
    show(method, point, gapInWords(point, picks));
  }
}
