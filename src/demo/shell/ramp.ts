import { html } from './dom.js';

/** A legend's bar of colours, with labels spread evenly under it. */
export function scale(colors: string[], ticks: string[]): HTMLElement[] {
  const bar = html('div', { class: 'ramp' });
  bar.style.background = `linear-gradient(to right, ${colors.join()})`;
  return [bar, html('div', { class: 'ticks' }, ...ticks.map((tick) => html('span', {}, tick)))];
}
