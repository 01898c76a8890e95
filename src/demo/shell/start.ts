import { Router } from '../model/link/router.js';
import { Schema } from '../model/schema.js';
import type { Terrain } from '../model/terrain/terrain.js';
import { App } from './app.js';
import { settingControls } from './controls.js';
import { find } from './dom.js';
import type { Feature } from './feature.js';
import { runGraphics } from './graphics.js';
import { HookSet } from './hook-set.js';
import { listenToKeys, withKeyNames } from './keys.js';
import { realBrowser } from './loading/browser.js';
import { relighter } from './loading/relighter.js';
import { checkLandIsFinal, messages } from './messages.js';
import { PointerInput } from './pointer.js';
import { addGrips } from './sheets.js';
import { toolbar } from './toolbar.js';

function addMarkup(markup: string): void {
  const template = document.createElement('template');
  template.innerHTML = withKeyNames(markup);
  for (const element of [...template.content.children]) {
    find(element.getAttribute('data-into') ?? 'main', HTMLElement).append(element);
  }
}

export function start(features: Feature[]): void {
  const canvas = find('#view', HTMLCanvasElement);
  const app = new App(new Schema(features));
  const hooks = new HookSet(app);
  const prepare = (terrain: Terrain): Promise<unknown> =>
    Promise.all(hooks.all.map(({ prepareTerrain }) => prepareTerrain?.(terrain)));
  const router = new Router(app, realBrowser(app, prepare));
  // First, so that the worker starts while the page is built.
  void router.follow();

  for (const { markup = '' } of features) addMarkup(markup);
  // A resting cursor makes way for the sheet.
  addGrips(() => app.change());
  hooks.add(toolbar(app, features));
  app.watch(messages(app, router), settingControls(app));
  for (const feature of features) hooks.add(feature.start({ app, canvas, router }), feature.panel?.name);
  hooks.add({ onClick: () => !checkLandIsFinal(app), onKey: (key) => key === 'Enter' && !checkLandIsFinal(app) });
  hooks.add({ onFrame: relighter(app) });
  hooks.add({ onFrame: () => router.writeSoon() });

  new PointerInput(app, canvas, hooks);
  listenToKeys(app, canvas, hooks);
  void runGraphics(app, canvas, hooks);
  // Unlike hashchange, this also fires on going back to another query.
  addEventListener('popstate', () => void router.follow());
}
