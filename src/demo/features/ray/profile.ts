import type { FrameListener } from '../../shell/feature.js';
import { mix, pointAt } from '../../model/math.js';
import { Memo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import { groundPath, simplified } from '../../model/ground-path.js';
import { markerOn } from './marker.js';
import type { Picks } from '../../model/picks.js';
import { find, svg } from '../../shell/dom.js';
import { formatLength } from '../../model/format.js';

const MARGIN = { top: 6, bottom: 16 };

/** Height against distance along the ray, from `near` to `far`. */
function plot(layer: SVGSVGElement, state: State, picks: Picks, near: number, far: number): void {
  const { width, height } = layer.getBoundingClientRect();
  const { ray, exact, march, bisect } = picks;
  const rayHeight = (distance: number): number => pointAt(ray, distance)[1];
  const ground = groundPath(state.terrain.field, pointAt(ray, near), pointAt(ray, far)).map((run) =>
    simplified(run, 600),
  );
  const heights = [rayHeight(near), rayHeight(far), ...ground.flat().map(({ point }) => point[1])];
  const top = heights.reduce((a, b) => Math.max(a, b));
  const bottom = heights.reduce((a, b) => Math.min(a, b));
  const span = Math.max(top - bottom, (far - near) / 100);
  const floor = height - MARGIN.bottom;
  const x = (distance: number): string => (((distance - near) / (far - near)) * width).toFixed(1);
  const y = (level: number): string => mix(MARGIN.top, floor - 8, (top - level) / span).toFixed(1);
  const dots = (distances: number[], r: number, className: string): SVGElement[] =>
    distances
      .filter((distance) => distance >= near && distance <= far)
      .map((distance) =>
        svg('circle', { cx: x(distance), cy: y(rayHeight(distance)), r, class: className, 'data-distance': distance }),
      );

  const outline = ground.map((run) => {
    const xs = run.map(({ along }) => x(mix(near, far, along)));
    return `M${xs[0]} ${floor}${run.map(({ point }, i) => `L${xs[i]} ${y(point[1])}`).join('')}V${floor}Z`;
  });
  layer.replaceChildren(
    svg('path', { d: outline.join(''), class: 'ground' }),
    svg('path', { d: `M0 ${y(rayHeight(near))}L${width} ${y(rayHeight(far))}`, class: 'ray' }),
    ...dots(exact ? [exact.distance] : [], 5.5, 'exact'),
    ...dots(
      bisect.samples.slice(march.samples.length).map(({ distance }) => distance),
      2.2,
      'bisect',
    ),
    ...dots(
      march.samples.filter(({ below }) => !below).map(({ distance }) => distance),
      2.2,
      'march',
    ),
    ...dots(march.hit ? [march.distance] : [], 4, 'march'),
    ...dots([markerOn(picks, state).distance], 5, 'marker'),
    svg('text', { x: 2, y: height - 3 }, formatLength(near)),
    svg('text', { x: width - 2, y: height - 3, 'text-anchor': 'end' }, formatLength(far)),
    svg('text', { x: width - 2, y: 12, 'text-anchor': 'end' }, `↕ ${formatLength(span)}`),
  );
}

/** The whole ray, and beside it the step in which the bisection works. */
export function profile(): FrameListener {
  const whole = find('#profile-whole', SVGSVGElement);
  const close = find('#profile-close', SVGSVGElement);
  const drawn = new Memo<void>();

  return ({ state, picks }) => {
    if (state.settings.panel !== 'ray') return;
    drawn.get([picks, state.settings], () => {
      close.replaceChildren();
      if (!picks) return whole.replaceChildren();
      const { exact, march } = picks;
      const step = state.settings.marchStep;
      const farthest = exact && !march.hit ? Math.max(exact.distance, march.distance) : march.distance;
      plot(whole, state, picks, 0, 1.12 * farthest + step);
      const end = march.hit ? march.distance : exact && exact.distance + step / 2;
      if (end !== null) plot(close, state, picks, Math.max(0, end - 1.15 * step), end + 0.15 * step);
    });
  };
}
