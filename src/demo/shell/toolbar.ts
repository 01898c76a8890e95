import type { State } from '../model/state.js';
import { setSetting } from './actions.js';
import type { App } from './app.js';
import { find, html } from './dom.js';

/** The buttons that open one panel at a time. */
export function toolbar(app: App): (state: State) => void {
  const tabs = app.schema.parts
    .flatMap(({ panel }) => panel ?? [])
    .map(({ name, label }) => {
      const button = html('button', { type: 'button', 'data-panel': name, 'aria-controls': `${name}-panel` }, label);
      button.addEventListener('click', () =>
        setSetting(app, 'panel', app.state.settings.panel === name ? 'none' : name),
      );
      return { name, button, panel: find(`#${name}-panel`, HTMLElement) };
    });
  find('nav', HTMLElement).prepend(...tabs.map(({ button }) => button));
  addEventListener('keydown', ({ key }) => {
    const open = tabs.find(({ name }) => name === app.state.settings.panel);
    if (key !== 'Escape' || !open) return;
    if (open.panel.contains(document.activeElement)) open.button.focus();
    setSetting(app, 'panel', 'none');
  });

  return ({ settings }) => {
    if (document.body.dataset.open === settings.panel) return;
    document.body.dataset.open = settings.panel;
    for (const { name, button, panel } of tabs) {
      panel.hidden = name !== settings.panel;
      button.setAttribute('aria-expanded', String(!panel.hidden));
    }
  };
}
