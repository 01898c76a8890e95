import type { App } from '../../shell/app.js';
import { cursorPosition } from '../../shell/cursor.js';

/** A held cursor stays on its spot of the view while the pointer goes elsewhere. */
export function holdCursor(app: App, canvas: HTMLCanvasElement, cursorHeld: boolean): void {
  const { width, height, cursor } = app.state;
  const position = cursorPosition(app.state, canvas);
  app.change({ cursorHeld, cursor: position ? [position[0] / width, position[1] / height] : cursor });
}
