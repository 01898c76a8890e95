import { CheckedDisc } from '../../depth/checked-disc.js';
import type { Pair } from '../../depth/depth-buffer.js';
import { constantsFor, type DiscConstants } from '../../depth/disc-batch.js';
import { ShapeReader, type ShapeList } from '../../depth/shape-list.js';
import type { Shape } from '../../depth/shape.js';
import { pixelIn, routesOf } from '../frame/forecast.js';
import type { Render } from '../frame/render.js';
import type { CursorState } from './cursor.js';
import { asError, type Reporter } from './errors.js';
import type { Usage } from './graphics.js';
import { ImageUse, isReadable } from './image-use.js';
import type { Recorder } from './recorder.js';
import type { RenderDepth } from './render-depth.js';
import type { DiscImage, EngineDisc, EnginePixelDisc } from './types.js';

export type AnyDisc = EngineDisc | EnginePixelDisc;

/** The cursor's place in the list of discs. */
const CURSOR = -1;

/** Puts the user's shapes, discs and cursor into the terms of one render, and has them draped. */
export class Draper {
  discs: readonly AnyDisc[] = [];
  shapes: readonly Shape[] = [];
  readonly #recorder: Recorder;
  readonly #cursor: CursorState;
  readonly #reporter: Reporter;
  readonly #checked = new CheckedDisc<DiscImage>();
  readonly #images = new ImageUse();
  #shapeReader: ShapeReader | undefined;
  #hasDraped = false;

  constructor(recorder: Recorder, cursor: CursorState, reporter: Reporter) {
    this.#recorder = recorder;
    this.#cursor = cursor;
    this.#reporter = reporter;
  }

  get hasDrapes(): boolean {
    return this.shapes.length > 0 || this.discs.length > 0 || this.#cursor.position !== null;
  }

  /** What the discs and the cursor have to be compiled for, wherever the pointer is. */
  get kinds(): DiscConstants[] {
    const { options } = this.#cursor;
    const kinds = this.discs.filter(Boolean).map((disc) => {
      const pixel = disc.center === undefined ? disc.pixel : undefined;
      return constantsFor({ texture: disc.image, maxAngle: disc.maxAngle, pixel });
    });
    if (options) kinds.push(constantsFor({ texture: options.image, maxAngle: options.maxAngle, pixel: [] }));
    return [...new Set(kinds)];
  }

  /** What has been draped since the last call, or is set to be. */
  usage(): Omit<Usage, 'frame'> {
    const { discs } = this;
    const { options } = this.#cursor;
    for (let i = 0; i < discs.length; i++) if (discs[i]?.image) this.#images.note(discs[i].image as DiscImage, 'discs');
    if (options?.image) this.#images.note(options.image, 'cursor');
    this.#images.forgetUnused(performance.now());
    const hasDiscs = this.#hasDraped || discs.length > 0 || options !== null;
    this.#hasDraped = false;
    const hasShapes = this.shapes.length > 0;
    if (!hasShapes) this.#shapeReader = undefined;
    return { hasDiscs, hasShapes, images: this.#images };
  }

  /** A bad shape is reported and left out. */
  readShapes(): ShapeList | undefined {
    if (this.shapes.length === 0) return;
    this.#shapeReader ??= new ShapeReader();
    return this.#shapeReader.read(this.shapes, (error, shape) => this.#reporter.report(asError(error), shape));
  }

  drape(render: Render, depth: RenderDepth): void {
    this.#hasDraped ||= this.discs.length > 0 || this.#cursor.position !== null;
    try {
      const scale = this.#scaleOf(render);
      const list = this.readShapes();
      const shapes = list && { list, pixelScale: scale[0], isLinear: Boolean(render.view.linear) };
      depth.drape((add) => this.#addAll(render, scale, add), shapes);
    } catch (error) {
      this.#reporter.report(asError(error));
    }
  }

  /** The pixels of the render's target for each of the canvas's. */
  #scaleOf(render: Render): Pair {
    const { canvases, names } = this.#recorder;
    const [route] = routesOf(render);
    const shownOn = canvases.all.find((one) => names.ofColor(one) === route.canvas) ?? canvases.main;
    const { width, height } = render.target;
    return [width / (route.extent[2] * shownOn.width), height / (route.extent[3] * shownOn.height)];
  }

  /** A bad disc is reported and left out. */
  #addAll(render: Render, [scale, scaleDown]: Pair, add: (disc: CheckedDisc<DiscImage>) => void): void {
    const { discs } = this;
    const disc = this.#checked;
    const addOne = (index: number, canvas: HTMLCanvasElement): void => {
      try {
        this.#read(index);
        if (disc.inPixels) {
          disc.radius *= scale;
          disc.innerRadius *= scale;
        }
        disc.pickRadius *= Math.max(scale, scaleDown);
        if (!disc.atPixel || this.#moveInto(render, canvas)) add(disc);
      } catch (error) {
        this.#reporter.report(asError(error), discs[index]);
      }
    };
    for (let i = 0; i < discs.length; i++) addOne(i, this.#recorder.canvases.main);
    if (this.#cursor.position) addOne(CURSOR, this.#cursor.position.canvas);
  }

  #read(index: number): void {
    const { options, position } = this.#cursor;
    const { texture: image } =
      index === CURSOR && options
        ? this.#checked.read(options, options.image, 'cursor.', position?.pixel)
        : this.#checked.readListed(this.discs[index], this.discs[index]?.image, index);
    if (!image) return;
    if (!isReadable(image)) {
      const name = index === CURSOR ? 'cursor' : `discs[${index}]`;
      throw new TypeError(`${name}.image must be an image or a canvas that has loaded, and that the page may read`);
    }
    this.#images.note(image, index === CURSOR ? 'cursor' : 'discs');
  }

  /** Takes the disc's pixel from a canvas to the render's target. False if the render won't show there. */
  #moveInto(render: Render, canvas: HTMLCanvasElement): boolean {
    const { place } = this.#checked;
    const pixel = pixelIn(render, this.#recorder.names.ofColor(canvas), canvas, [place[0], place[1]]);
    if (pixel) place.set(pixel);
    return pixel !== null;
  }
}
