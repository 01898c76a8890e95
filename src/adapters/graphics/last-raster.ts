import type { Rectangle } from 'depthpick';
import { flipped } from '../frame/area.js';
import type { Raster } from '../frame/record.js';

const isSame = (a: Rectangle | undefined, b: Rectangle | undefined): boolean =>
  a && b ? a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3] : a === b;

/** A raster is asked for at each draw, and seldom changes. This gives the same object until it does. */
export class LastRaster {
  #last: { viewport: Rectangle; scissor?: Rectangle; height?: number; raster: Raster } | undefined;

  /** With `height`, the rectangles count from the bottom of a target that high. They may be changed afterwards. */
  of(viewport: Rectangle, scissor: Rectangle | undefined, height?: number, depthRange?: Raster['depthRange']): Raster {
    const last = this.#last;
    const isKnown = last && last.height === height && last.raster.depthRange === depthRange;
    if (isKnown && isSame(last.viewport, viewport) && isSame(last.scissor, scissor)) return last.raster;
    const raster = { viewport: upright(viewport, height), scissor: scissor && upright(scissor, height), depthRange };
    this.#last = { viewport: [...viewport], scissor: scissor && [...scissor], height, raster };
    return raster;
  }
}

const upright = (box: Rectangle, height: number | undefined): Rectangle =>
  height === undefined ? [...box] : flipped(box, height);
