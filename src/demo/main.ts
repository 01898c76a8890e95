import { App } from './app.js';
import type { FrameListener } from './frame-loop.js';
import { runGraphics } from './graphics.js';
import { listenForFiles } from './input/files.js';
import { listenToKeys } from './input/keys.js';
import { PointerInput } from './input/pointer.js';
import { Address } from './link/address.js';
import { annotations } from './panel/annotations.js';
import { settingControls } from './panel/controls.js';
import { discPanel } from './panel/disc-panel.js';
import { find } from './panel/dom.js';
import { legend } from './panel/legend.js';
import { messages } from './panel/messages.js';
import { observer } from './panel/observer.js';
import { profile } from './panel/profile.js';
import { rayPanel } from './panel/ray-panel.js';
import { readout } from './panel/readout.js';
import { speedPanel } from './panel/speed-panel.js';
import { terrainPanel } from './panel/terrain-panel.js';
import { toolbar } from './panel/toolbar.js';
import { relighter, TerrainLoader } from './terrain-loader.js';
import { watchViewport } from './viewport.js';

function start(): void {
  const canvas = find('#view', HTMLCanvasElement);
  const app = new App();
  const loader = new TerrainLoader(app);
  const address = new Address(app, loader);

  // These follow the state alone, so they answer at once even while the GPU is busy or the view is hidden.
  app.watch(messages(app, loader), toolbar(app), settingControls(app), discPanel(app), terrainPanel(app, loader));
  const afterFrame: FrameListener[] = [
    readout(),
    legend(),
    annotations(app),
    rayPanel(app, canvas),
    observer(app),
    profile(),
    speedPanel(),
    relighter(app),
    () => address.write(),
  ];

  watchViewport(app, canvas);
  new PointerInput(app, canvas);
  listenToKeys(app, canvas);
  listenForFiles((file) => address.openFile(file));
  void address.follow();
  void runGraphics(app, canvas, afterFrame);
}

start();
