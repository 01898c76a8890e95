import type { App } from './app.js';
import { FrameLoop, type FrameListener } from './frame-loop.js';
import { showFatal } from './panel/fatal.js';
import { FatalError, requestDevice } from './renderer/device.js';
import { Renderer } from './renderer/renderer.js';

/** Devices lost in a row without finishing a frame, before giving up. */
const ATTEMPTS = 3;

/** Draws for as long as the page lives, on a new device whenever one is lost. */
export async function runGraphics(app: App, canvas: HTMLCanvasElement, listeners: FrameListener[]): Promise<void> {
  const fail = (error: unknown): void => {
    app.fail();
    showFatal(error);
  };
  try {
    for (let failures = 0; failures < ATTEMPTS;) {
      const device = await app.track(requestDevice());
      device.addEventListener('uncapturederror', ({ error }) =>
        app.change({ alert: `The GPU reported an error: ${error.message}` }),
      );
      const loop = new FrameLoop(app, canvas, new Renderer(device), listeners, fail);
      app.requestFrame = () => loop.request();
      loop.request();
      await device.lost;
      loop.stop();
      failures = loop.hasDrawn ? 0 : failures + 1;
    }
    throw new FatalError(
      'The graphics device was lost again and again.',
      'Close other pages that use the GPU and reload. The address keeps your view.',
    );
  } catch (error) {
    fail(error);
  }
}
