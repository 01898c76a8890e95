import type { App } from '../../shell/app.js';
import { viewOf } from '../../model/camera/view.js';
import type { Frame, FrameListener } from '../../shell/feature.js';
import { ARROWS } from '../../shell/keys.js';
import { curvatureOf } from '../../model/curvature.js';
import { Memo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import { AreaMeter, type Area } from './area.js';
import { measure, type Measurement } from './measure.js';
import { movePin, removePin } from './pins.js';
import { find, html } from '../../shell/dom.js';
import { pinsPanel } from './panel.js';
import { areaCorners, measuredPins } from './state.js';
import { annotationLayer, Sketch } from '../../shell/sketch.js';

const NUDGE_CSS_PIXELS = 6;

/** A button, for the keyboard. Pointers pass through to the view, which finds pins itself and so keeps hovering. */
function pinHead(app: App, id: number): HTMLElement {
  const head = html(
    'button',
    { type: 'button', class: 'pin', 'aria-label': `Pin ${id}: arrow keys move it, Delete removes it` },
    String(id),
  );
  head.addEventListener('keydown', (event) => {
    const arrow = ARROWS[event.key];
    const pin = app.state.pins.find((candidate) => candidate.id === id);
    const at = pin && viewOf(app.state).projector.worldToScreen(pin.point);
    const step = NUDGE_CSS_PIXELS * devicePixelRatio;
    if (arrow && at) movePin(app, id, [at[0] + arrow[0] * step, at[1] - arrow[1] * step]);
    else if (event.key === 'Delete' || event.key === 'Backspace') removePin(app, id);
    else return;
    event.preventDefault();
  });
  return head;
}

function measurementOf(state: State): Measurement | null {
  const { terrain, settings } = state;
  const [from, to] = measuredPins(state) ?? [];
  if (!from || !to) return null;
  const curvature = curvatureOf(state, (from.point[2] + to.point[2]) / 2);
  return measure(terrain, from.point, to.point, settings.eyeHeight, curvature);
}

function drawSight(sketch: Sketch, { sight, blockedAt }: Measurement): void {
  sketch.line([sight[0], blockedAt ?? sight[1]], 'sight');
  if (!blockedAt) return;
  sketch.line([blockedAt, sight[1]], 'sight blocked');
  sketch.dot(blockedAt, 5, 'obstacle');
  sketch.label(blockedAt, 'blocked', -18);
}

/** What is drawn over the main view: pins, and the line of sight between two of them. */
export function annotations(app: App): FrameListener {
  const layer = annotationLayer();
  const headLayer = find('#pin-heads', HTMLElement);
  const showPanel = pinsPanel(app);
  const heads = new Memo<HTMLElement[]>();
  const measured = new Memo<Measurement | null>();
  const meter = new Memo<AreaMeter>();
  const enclosed = new Memo<Area | null>();
  const drawn = new Memo<void>();

  const areaOf = (state: State): Area | null => {
    const { terrain } = state;
    const corners = areaCorners(state);
    // Only the panel shows it, and on a large terrain each step of a sculpting stroke would wait for it.
    if (!corners || state.settings.panel !== 'pins') return null;
    return meter.get([terrain, terrain.heights.revision], () => new AreaMeter(terrain)).within(corners);
  };

  const draw = ({ state, scene }: Frame, measurement: Measurement | null): void => {
    const { pins } = state;
    const sketch = new Sketch(layer, scene.view.projector);
    if (measurement) drawSight(sketch, measurement);
    sketch.finish();
    // Kept while a pin only moves, so that it keeps the focus.
    const elements = heads.get([pins.map(({ id }) => id).join()], () => {
      const made = pins.map(({ id }) => pinHead(app, id));
      headLayer.replaceChildren(...made);
      return made;
    });
    pins.forEach(({ point }, i) => {
      const at = sketch.place(point);
      elements[i].hidden = !at;
      if (at) elements[i].style.translate = `${at[0]}px ${at[1]}px`;
    });
  };

  return (frame) => {
    const { state, scene } = frame;
    const { terrain, pins, settings } = state;
    const inputs = [terrain, terrain.heights.revision, pins, state.measured, settings.eyeHeight, settings.earth];
    const measurement = measured.get(inputs, () => measurementOf(state));
    const area = enclosed.get([terrain, terrain.heights.revision, pins, settings.area, settings.panel], () =>
      areaOf(state),
    );
    showPanel(state, measurement, area);
    drawn.get([scene, pins, measurement], () => draw(frame, measurement));
  };
}
