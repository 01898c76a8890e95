import type { DrapedShapes } from '../../depth/shape-table.js';
import type { Render } from '../frame/render.js';
import type { Depth } from './graphics.js';
import type { Recorder } from './recorder.js';

/** What picks and `visible` need of an attachment. */
export interface Reader {
  recorder: Recorder;
  /** Lets the engine's frame end, and waits a little for one if `isBlank`. Rejects if nothing can be picked. */
  ready(isBlank: () => boolean): Promise<void>;
  /** False for a canvas that shows nothing. Throws for one that shows something which wasn't seen. */
  canRead(canvas: HTMLCanvasElement): boolean;
  read(render: Render, includeExcluded: boolean): Depth | Error;
  shapesOn(render: Render): DrapedShapes | undefined;
}

export function includesExcluded({ includeExcluded = false }: { includeExcluded?: boolean }): boolean {
  if (typeof includeExcluded === 'boolean') return includeExcluded;
  throw new TypeError(`includeExcluded must be true or false, got ${String(includeExcluded)}`);
}
