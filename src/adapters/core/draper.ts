import { checkedDisc } from '../../depth/disc.js';
import type { Point } from '../frame/area.js';
import { pixelIn, routesOf } from '../frame/forecast.js';
import type { Render } from '../frame/render.js';
import type { CursorState } from './cursor.js';
import { checkDisc, inPixelsOf, isPixelDisc, styleOf, type AnyDisc } from './discs.js';
import { asError, type Reporter } from './errors.js';
import type { Recorder } from './recorder.js';
import type { RenderDepth } from './render-depth.js';
import type { Cursor } from './types.js';

/** Puts the user's discs and the cursor into the terms of one render, and has them draped. */
export class Draper {
  discs: readonly AnyDisc[] = [];
  readonly #recorder: Recorder;
  readonly #cursor: CursorState;
  readonly #reporter: Reporter;

  constructor(recorder: Recorder, cursor: CursorState, reporter: Reporter) {
    this.#recorder = recorder;
    this.#cursor = cursor;
    this.#reporter = reporter;
  }

  get hasDiscs(): boolean {
    return this.discs.length > 0 || this.#cursor.position !== null;
  }

  drape(render: Render, depth: RenderDepth): void {
    const { discs } = this;
    const cursor = this.#cursorIn(render);
    try {
      depth.drape(this.#inTermsOf(render, discs, cursor));
    } catch {
      // A batch checks its discs before it draws any, so only a frame with a bad one pays for checking each.
      const good = discs.filter((disc, i) => this.#succeeds(() => checkDisc(disc, `discs[${i}].`), disc));
      const goodCursor = cursor.filter((disc) => this.#succeeds(() => checkDisc(disc, 'cursor.')));
      this.#succeeds(() => depth.drape(this.#inTermsOf(render, good, goodCursor)));
    }
  }

  #succeeds(attempt: () => void, culprit?: unknown): boolean {
    try {
      attempt();
      return true;
    } catch (error) {
      this.#reporter.report(asError(error), culprit);
      return false;
    }
  }

  #cursorIn(render: Render): AnyDisc[] {
    const { options, position } = this.#cursor;
    return options && position ? this.#atPixel(render, options, position.canvas, position.pixel) : [];
  }

  #inTermsOf(render: Render, discs: readonly AnyDisc[], cursor: AnyDisc[]): AnyDisc[] {
    const { canvases, names } = this.#recorder;
    const moved = Array.from(discs).flatMap((disc) =>
      isPixelDisc(disc)
        ? this.#atPixel(render, disc, canvases.main, checkedDisc(disc, '').anchor.pixel as Point)
        : disc,
    );
    const [route] = routesOf(render);
    const canvas = canvases.all.find((one) => names.ofColor(one) === route.canvas) ?? canvases.main;
    const scale = render.target.width / (route.extent[2] * canvas.width);
    return [...moved, ...cursor].map((disc) => inPixelsOf(disc, scale));
  }

  /** None if the render won't show there. */
  #atPixel(render: Render, style: Cursor, canvas: HTMLCanvasElement, canvasPixel: Point): AnyDisc[] {
    const pixel = pixelIn(render, this.#recorder.names.ofColor(canvas), canvas, canvasPixel);
    return pixel ? [{ ...styleOf(style), pixel }] : [];
  }
}
