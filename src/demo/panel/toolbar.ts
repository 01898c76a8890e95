import { resetCamera, setSetting } from '../actions.js';
import type { App } from '../app.js';
import { linkTo } from '../link/address.js';
import type { State } from '../state.js';
import { copyOnClick } from './clipboard.js';
import { find, onClick } from './dom.js';

/** The buttons that open one panel at a time, and the two that act at once. */
export function toolbar(app: App): (state: State) => void {
  const tabs = [...document.querySelectorAll<HTMLElement>('[data-panel]')].map((button) => {
    const name = button.dataset.panel ?? 'none';
    button.addEventListener('click', () => setSetting(app, 'panel', app.state.settings.panel === name ? 'none' : name));
    return { name, button, panel: find(`#${name}-panel`, HTMLElement) };
  });
  onClick('#reset', () => resetCamera(app));
  copyOnClick(app, find('#copy-link', HTMLButtonElement), () => linkTo(app.state, location.href));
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
