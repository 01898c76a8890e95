import { Schema } from '../model/schema.js';
import { Address } from './address.js';
import { App } from './app.js';
import { settingControls } from './controls.js';
import { find } from './dom.js';
import type { Feature, Hooks, Shell } from './feature.js';
import { runGraphics } from './graphics.js';
import { listenToKeys } from './keys.js';
import { relighter } from './loading/relighter.js';
import { TerrainLoader } from './loading/terrain-loader.js';
import { messages } from './messages.js';
import { PointerInput } from './pointer.js';
import { toolbar } from './toolbar.js';

function addMarkup(markup: string): void {
  const template = document.createElement('template');
  template.innerHTML = markup;
  for (const element of [...template.content.children]) {
    find(element.getAttribute('data-into') ?? 'main', HTMLElement).append(element);
  }
}

export function start(features: Feature[]): void {
  const canvas = find('#view', HTMLCanvasElement);
  const app = new App(new Schema(features));
  const loader = new TerrainLoader(app, async (terrain) => {
    for (const { prepareTerrain } of hooks) await prepareTerrain?.(terrain);
  });
  const address = new Address(app, loader);
  const shell: Shell = {
    app,
    canvas,
    open: (source) => void loader.open(source),
    openFiles: (files) => address.openFiles(files),
  };

  for (const { markup } of features) addMarkup(markup);
  app.watch(messages(app, loader), toolbar(app), settingControls(app));
  const hooks: Hooks[] = features.map((feature) => feature.start(shell));
  app.watch(...hooks.flatMap(({ onState }) => onState ?? []));
  hooks.push({ onFrame: relighter(app) }, { onFrame: () => address.write() });

  new PointerInput(app, canvas, hooks.toReversed());
  listenToKeys(app, canvas, hooks.toReversed());
  void runGraphics(app, canvas, hooks);
  void address.follow();
}
