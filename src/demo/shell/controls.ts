import { setSetting } from './actions.js';
import type { App } from './app.js';
import { clamp } from '../model/math.js';
import { Memo } from '../model/memo.js';
import { parseDecimal, parseSetting, type NumberSpec, type SettingValue, type Spec } from '../model/setting-specs.js';
import type { SettingName } from '../model/settings.js';
import type { State } from '../model/state.js';
import { html } from './dom.js';

interface Control {
  parts: HTMLElement[];
  show(value: SettingValue): void;
}

type Commit = (value: SettingValue) => void;

const SLIDER_STEPS = 150;

/** A slider for feel and a box for exact values. */
function numberControl(id: string, spec: NumberSpec, commit: Commit): Control {
  const { label, unit, min, max, scale, whole } = spec;
  const toShare = (value: number): number =>
    scale === 'log' ? Math.log(value / min) / Math.log(max / min) : value / max;
  const fromShare = (share: number): number => (scale === 'log' ? min * (max / min) ** share : share * max);
  const accept = (value: number): number => clamp(whole ? Math.round(value) : value, min, max);
  const steps = scale === 'linear' && max <= SLIDER_STEPS ? max : SLIDER_STEPS;
  const box = html('input', { id, type: 'number', min, max, step: whole ? 1 : 'any' });
  const slider = html('input', { type: 'range', min: 0, max: steps, 'aria-labelledby': `${id}-label` });
  let current = min;

  slider.addEventListener('input', () => {
    const value = accept(Number(fromShare(slider.valueAsNumber / steps).toPrecision(3)));
    box.value = String(value);
    commit(value);
  });
  box.addEventListener('input', () => {
    const value = parseSetting(spec, box.value);
    if (value !== null) commit(value);
  });
  box.addEventListener('change', () => {
    const typed = parseDecimal(box.value);
    const value = Number.isNaN(typed) ? current : accept(typed);
    box.value = String(value);
    commit(value);
  });
  return {
    parts: [html('label', { for: id, id: `${id}-label` }, label), box, html('span', { class: 'unit' }, unit), slider],
    show(value) {
      if (value === current && box.value !== '') return;
      current = Number(value);
      if (parseDecimal(box.value) !== current) box.value = String(current);
      // Not under the user's hand: rounding to whole numbers would push it back a step, for ever.
      if (document.activeElement !== slider) slider.valueAsNumber = toShare(current) * steps;
      slider.setAttribute('aria-valuetext', `${current} ${unit}`);
    },
  };
}

function controlFor(id: string, spec: Spec, commit: Commit): Control {
  if (spec.kind === 'number') return numberControl(id, spec, commit);
  const label = html('label', { for: id }, spec.label);
  if (spec.kind === 'switch') {
    const box = html('input', { id, type: 'checkbox' });
    box.addEventListener('change', () => commit(box.checked));
    return { parts: [label, box], show: (value) => void (box.checked = value === true) };
  }
  const input =
    spec.kind === 'color' ? html('input', { id, type: 'color' }) : html('select', { id }, ...optionsOf(spec.options));
  input.addEventListener('input', () => commit(input.value));
  return { parts: [label, input], show: (value) => void (input.value = String(value)) };
}

export const optionsOf = (options: Record<string, string>): HTMLOptionElement[] =>
  Object.entries(options).map(([value, text]) => html('option', { value }, text));

/** Fills every `[data-setting]` of the page with its control. They are made anew for each terrain, whose size sets their ranges. */
export function settingControls(app: App): (state: State) => void {
  const slots = [...document.querySelectorAll<HTMLElement>('[data-setting]')];
  const nameOf = (slot: HTMLElement): SettingName => slot.dataset.setting as SettingName;
  const built = new Memo<Control[]>();
  const shown = new Memo<void>();

  return ({ terrain, settings }) => {
    const controls = built.get([terrain.extent], () => {
      const specs = new Map(app.schema.specs(terrain, 1));
      return slots.map((slot, i) => {
        const name = nameOf(slot);
        // A setting may have a control in more than one panel.
        const id =
          slots.findIndex((other) => nameOf(other) === name) === i ? `setting-${name}` : `setting-${name}-${i}`;
        const control = controlFor(id, specs.get(name) as Spec, (value) => setSetting(app, name, value));
        slot.replaceChildren(...control.parts);
        return control;
      });
    });
    shown.get([controls, settings], () => {
      slots.forEach((slot, i) => controls[i].show(settings[nameOf(slot)]));
    });
  };
}
