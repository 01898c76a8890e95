// Picks on an adapter. Those with the same options that are asked for in one task go to the GPU together, with one
// dispatch for each render that any of them lands on.
import type { Projector } from 'depthpick';
import { checkedPickOptions, type DepthPick } from '../../depth/pick.js';
import { answerFrom, candidateFinder, layersAmong, type Candidates } from '../frame/answer.js';
import type { Size } from '../frame/area.js';
import type { Appearance } from '../frame/color-contents.js';
import { projectorOf } from '../frame/view.js';
import { asError } from './errors.js';
import { locatorFor, pointerOf, type Pointer } from './pointer.js';
import { includesExcluded, type Reader } from './reader.js';
import type { EnginePickOptions, PointerLike, TouchEventLike } from './types.js';

type Options = Required<EnginePickOptions>;

/** One pick's refusal is no other's. */
type Answer = DepthPick | null | Error;

export const checkedOptions = (options: EnginePickOptions = {}): Options => ({
  ...checkedPickOptions(options),
  includeExcluded: includesExcluded(options),
});

/** To a quarter of a pixel's width: multisampled depth is moved to the pixel's centre along a slope that its neighbours give. */
function isSameSurface(projector: Projector, { point, pixel, depth }: DepthPick, other: DepthPick): boolean {
  const gapTo = (to: number[]): number => Math.hypot(...to.map((value, axis) => value - point[axis]));
  return gapTo(other.point) <= gapTo(projector.screenToWorld(pixel[0] + 0.25, pixel[1], depth) ?? point);
}

export class Picks {
  readonly #reader: Reader;
  /** By their options. */
  readonly #batches = new Map<string, { pointers: Pointer[]; answers: Promise<Answer[]> }>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  async one(event: PointerLike | TouchEventLike, options?: EnginePickOptions): Promise<DepthPick | null> {
    return (await this.#join([pointerOf(event)], checkedOptions(options)))[0];
  }

  async many(
    events: ArrayLike<PointerLike | TouchEventLike>,
    options?: EnginePickOptions,
  ): Promise<(DepthPick | null)[]> {
    if (typeof events !== 'object' || !Number.isInteger(events?.length)) {
      throw new TypeError(`pointers must be an array, got ${String(events)}`);
    }
    return this.#join(Array.from(events).map(pointerOf), checkedOptions(options));
  }

  async #join(own: Pointer[], options: Options): Promise<(DepthPick | null)[]> {
    const key = `${options.radius} ${options.normal} ${options.includeExcluded}`;
    let batch = this.#batches.get(key);
    if (!batch) {
      const pointers: Pointer[] = [];
      const answers = Promise.resolve().then(() => (this.#batches.delete(key), this.#answer(pointers, options)));
      this.#batches.set(key, (batch = { pointers, answers }));
    }
    const first = batch.pointers.length;
    for (const pointer of own) batch.pointers.push(pointer);
    const answers = (await batch.answers).slice(first, first + own.length);
    for (const answer of answers) if (answer instanceof Error) throw answer;
    return answers as (DepthPick | null)[];
  }

  async #answer(pointers: Pointer[], options: Options): Promise<Answer[]> {
    const { canvases } = this.#reader.recorder;
    const isBlank = (canvas: HTMLCanvasElement): boolean => canvases.isBlank(canvas);
    await this.#reader.ready(
      () => canvases.all.some(isBlank) && pointers.map(locatorFor(canvases.all)).some(({ canvas }) => isBlank(canvas)),
    );
    // For each canvas, every pointer's x and y in its pixels. They are NaN for one that lies elsewhere.
    const [locate, pixelsOn] = [locatorFor(canvases.all), new Map<HTMLCanvasElement, Float64Array>()];
    const owners = pointers.map((pointer, i) => {
      const { canvas, pixel } = locate(pointer);
      let pixels = pixelsOn.get(canvas);
      if (!pixels) pixelsOn.set(canvas, (pixels = new Float64Array(2 * pointers.length).fill(NaN)));
      for (let axis = 0; pixel && axis < 2; axis++) pixels[2 * i + axis] = pixel[axis];
      return canvas;
    });
    const answering = [...pixelsOn].map(([canvas, pixels]) =>
      this.#answerOn(canvas, pixels, options).catch((error) => pointers.map((): Answer => asError(error))),
    );
    const [answers, order] = [await Promise.all(answering), [...pixelsOn.keys()]];
    return answers.length === 1 ? answers[0] : owners.map((canvas, i) => answers[order.indexOf(canvas)][i]);
  }

  async #answerOn(canvas: HTMLCanvasElement, pixels: Float64Array, options: Options): Promise<Answer[]> {
    const count = pixels.length / 2;
    // A canvas that takes up no room has no pixels, and so no answers.
    const isHidden = canvas.isConnected && pixels.every(Number.isNaN);
    if (isHidden || !this.#reader.canRead(canvas)) return new Array(count).fill(null);
    const { planner, names } = this.#reader.recorder;
    const size = { width: canvas.width, height: canvas.height };
    const candidatesAt = candidateFinder(planner.screen, names.ofColor(canvas));
    const candidates: Candidates[] = [];
    for (let i = 0; i < count; i++)
      candidates.push(candidatesAt(pixels[2 * i] / size.width, pixels[2 * i + 1] / size.height));

    const layers = layersAmong(candidates);
    const found = await Promise.all(layers.map((layer) => this.#pickIn(layer, size, pixels, options)));
    const foundIn = (layer: Appearance, i: number): Answer => {
      const picks = found[layers.indexOf(layer)];
      return Array.isArray(picks) ? picks[i] : picks;
    };
    return candidates.map((here, i) => {
      if (!Array.isArray(here)) return here;
      if (here.length === 1) return foundIn(here[0], i);
      return answerFrom(here.map((appearance) => ({ appearance, found: foundIn(appearance, i) })));
    });
  }

  /** What a render has at a canvas's pixels. Pixels in the options and the results are the canvas's too. */
  async #pickIn(
    { render, extent }: Appearance,
    canvas: Size,
    pixels: Float64Array,
    options: Options,
  ): Promise<(DepthPick | null)[] | Error> {
    const depth = this.#reader.read(render, options.includeExcluded);
    if (depth instanceof Error) return depth;
    const start = [extent[0] * canvas.width, extent[1] * canvas.height];
    const scale = [
      render.target.width / (extent[2] * canvas.width),
      render.target.height / (extent[3] * canvas.height),
    ];
    const places = new Float64Array(pixels.length);
    for (let i = 0; i < pixels.length; i++) places[i] = (pixels[i] - start[i % 2]) * scale[i % 2];
    const radius = options.radius * Math.max(...scale);
    const [projector, shapes] = [projectorOf(render.view, render.target), this.#reader.shapesOn(render)];
    // Shapes lie on the depth without what is excluded, so they count only where both have the same surface.
    const draped = shapes && options.includeExcluded ? this.#reader.read(render, false) : depth;
    if (draped instanceof Error) return draped;
    const [picks, onDraped] = await Promise.all([
      depth.pick(projector, places, { ...options, radius }, draped === depth ? shapes : undefined),
      draped === depth ? [] : draped.pick(projector, places, { radius }, shapes),
    ]);
    onDraped.forEach((other, i) => {
      const pick = picks[i];
      if (other?.shape && pick && isSameSurface(projector, pick, other)) pick.shape = other.shape;
    });
    for (const pick of picks) {
      for (let axis = 0; pick && axis < 2; axis++) pick.pixel[axis] = start[axis] + pick.pixel[axis] / scale[axis];
    }
    return picks;
  }
}
