import { vec4d } from 'wgpu-matrix';
import type { App } from '../../shell/app.js';
import { holdCursor } from './hold.js';
import type { DepthReading, FrameListener } from '../../shell/feature.js';
import type { Projector, Vec3 } from 'depthpick';
import { markerOn } from './marker.js';
import { facingThinRidge } from './ridge-preset.js';
import { facts, find, onClick, setText } from '../../shell/dom.js';
import { formatDigits, formatLength } from '../../model/format.js';

const row = (term: string, values: ArrayLike<number>, digits = 6): [string, string, string] => [
  term,
  formatDigits(values, digits),
  Array.from(values).join(' '),
];

function screenToWorldSteps(projector: Projector, { picks: { pixel }, pick }: DepthReading): HTMLElement[] {
  const ndc = [(2 * pixel[0]) / projector.width - 1, 1 - (2 * pixel[1]) / projector.height];
  const start = [row('pixel', pixel), row('NDC', ndc, 5)];
  if (!pick) return facts([...start, ['depth', 'sky: no point']]);
  const homogeneous = vec4d.transformMat4([...ndc, pick.depth, 1], projector.inverseViewProjection());
  return facts([
    ...start,
    row('depth', [pick.depth], 8),
    row('× (PV)⁻¹', homogeneous.subarray(0, 3), 5),
    row('w', [homogeneous[3]]),
    row('÷ w: world', pick.point),
  ]);
}

function worldToScreenSteps(projector: Projector, point: Vec3): HTMLElement[] {
  const screen = projector.worldToScreen(point);
  if (!screen) return [];
  const [x, y, z, w] = vec4d.transformMat4([...point, 1], projector.viewProjection());
  return facts([
    row('world', point),
    row('× PV', [x, y, z], 5),
    row('w', [w]),
    row('÷ w: NDC', [x / w, y / w], 5),
    row('depth', [screen[2]], 8),
    row('pixel', screen.slice(0, 2)),
  ]);
}

/** The marker, the ridge preset, and the numbers of each step both ways. */
export function rayPanel(app: App, canvas: HTMLCanvasElement): FrameListener {
  const back = find('#screen-to-world', HTMLElement);
  const forth = find('#world-to-screen', HTMLElement);
  const note = find('#marker-note', HTMLElement);
  const twoRays = find('#ray-gap', HTMLElement);
  const hold = find('#hold', HTMLInputElement);
  const heldNotice = find('#held', HTMLElement);
  hold.addEventListener('change', () => holdCursor(app, canvas, hold.checked));
  onClick('#release', () => holdCursor(app, canvas, false));
  const preset = find('#ridge-preset', HTMLButtonElement);
  preset.addEventListener('click', () => app.change(facingThinRidge(app.schema, app.state)));

  return ({ state, scene: { view }, picks, depth }) => {
    preset.hidden = state.terrain.source?.kind !== 'seed';
    hold.checked = state.cursorHeld;
    heldNotice.hidden = !state.cursorHeld;
    if (state.settings.panel !== 'ray') return;
    const marker = picks && markerOn(picks, state);
    const pixel = marker && view.projector.worldToScreen(marker.point)?.slice(0, 2);
    setText(
      note,
      pixel
        ? `${formatLength(marker.distance)} out, and still on pixel ${formatDigits(pixel, 6)}.`
        : 'Point at the view.',
    );
    twoRays.dataset.value = String(picks?.rayGap ?? '');
    setText(
      twoRays,
      view.settings.projection === 'perspective'
        ? `The ray from the field of view and the ray from the matrices agree to ${Math.max(picks?.rayGap ?? 0, 1e-16).toExponential(0)} radians.`
        : 'An orthographic view has no field of view, so only the matrices give its rays.',
    );
    back.replaceChildren(...(depth ? screenToWorldSteps(view.projector, depth) : []));
    forth.replaceChildren(...(marker ? worldToScreenSteps(view.projector, marker.point) : []));
  };
}
