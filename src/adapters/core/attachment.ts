import { pointerToPixel, Projector } from 'depthpick';
import { DepthPicker, type DepthPick, type PickOptions } from 'depthpick/webgpu';
import { DepthKeeper, isBindable } from './depth-keeper.js';
import { Draper } from './draper.js';
import { unsupported } from './errors.js';
import type { EngineDisc, Picking, SceneLayer } from './types.js';

/** How long a pick waits for a frame when the canvas shows none. */
const FRAME_WAIT_MILLISECONDS = 250;

interface Tools {
  device: GPUDevice;
  picker: DepthPicker;
  keeper: DepthKeeper;
  draper: Draper;
}

/**
 * All of an adapter that knows no engine. The engine's side tells it when a frame begins, hands over each layer that
 * has been drawn, and warns it before a depth texture is drawn over. A frame with no disc then costs no GPU work.
 */
export class Attachment {
  /** What the user holds. */
  readonly picking: Picking;
  /** Run by `destroy()`. */
  readonly undo: (() => void)[] = [];
  /** Asks an engine that draws on demand for a frame. */
  requestFrame = (): void => {};
  /** Sends the GPU what the engine has recorded so far, for an engine that holds its commands back. */
  submit = (): void => {};
  readonly #canvas: HTMLCanvasElement;
  #discs: readonly EngineDisc[] = [];
  #layers: { layer: SceneLayer; kept?: GPUTexture }[] = [];
  #drawnAt = '';
  #tools: Tools | null = null;
  #failure: unknown = null;
  #reported = '';
  #destroyed = false;
  readonly #waitingForFrame = new Set<() => void>();

  constructor(canvas: unknown) {
    if (typeof (canvas as HTMLCanvasElement | null)?.getBoundingClientRect !== 'function') {
      throw unsupported('a canvas that isn’t on a page', 'In a worker, use depthpick/webgpu with pixels of your own.');
    }
    this.#canvas = canvas as HTMLCanvasElement;
    const discs = {
      enumerable: true,
      get: () => this.#discs,
      set: (value: readonly EngineDisc[]) => {
        if (!Array.isArray(value)) throw new TypeError(`discs must be an array, got ${String(value)}`);
        this.#discs = value;
        if (!this.#destroyed) this.requestFrame();
      },
    };
    const methods: Omit<Picking, 'discs'> = {
      pick: (...given) => this.#pick(...given),
      destroy: () => this.#destroy(),
    };
    this.picking = Object.defineProperty(methods, 'discs', discs) as Picking;
  }

  get hasDiscs(): boolean {
    return this.#discs.length > 0;
  }

  beginFrame(): void {
    this.#layers = [];
    this.#failure = null;
    this.#drawnAt = this.#canvasSize;
    for (const wake of this.#waitingForFrame) wake();
  }

  /** `describe` may throw for a set-up that can't be served. Picks then reject, and the engine's loop goes on. */
  addLayer(describe: () => SceneLayer): void {
    try {
      const layer = describe();
      if (!(isBindable(layer.depth) || layer.depth.usage & GPUTextureUsage.COPY_SRC)) {
        throw unsupported('a depth buffer that can be neither bound nor copied', 'Switch off transient depth.');
      }
      this.#layers.push({ layer });
    } catch (error) {
      return this.fail(error);
    }
    if (!this.hasDiscs) return;
    this.submit();
    const index = this.#layers.length - 1;
    const { layer } = this.#layers[index];
    try {
      this.#toolsFor(layer).draper.drape(layer, this.#depthOf(index), this.#discs);
    } catch (error) {
      this.#report(error);
    }
  }

  fail(error: unknown): void {
    this.#failure = error;
    if (this.hasDiscs) this.#report(error);
  }

  /** Call before a depth texture is drawn over. */
  keep(depth: GPUTexture | undefined): void {
    this.#layers.forEach(({ layer, kept }, index) => {
      if (layer.depth !== depth || kept) return;
      this.submit();
      this.#keep(index);
    });
  }

  get #canvasSize(): string {
    return `${this.#canvas.width} ${this.#canvas.height}`;
  }

  async #pick(event: Parameters<Picking['pick']>[0], options?: PickOptions): Promise<DepthPick | null> {
    const place = { clientX: event?.clientX, clientY: event?.clientY };
    // Called from within the engine's frame, it lets that frame end first.
    await Promise.resolve();
    // Before the first frame, and after a resize, the canvas is blank.
    if (this.#drawnAt !== this.#canvasSize && !this.#destroyed) await this.#nextFrame();
    if (this.#destroyed) throw new Error('This picking was destroyed');
    if (this.#failure) throw this.#failure;
    const pixel = pointerToPixel(place, this.#canvas);
    if (!pixel || this.#drawnAt !== this.#canvasSize) return null;
    this.submit();
    const hits = await Promise.all(this.#layers.map((_, index) => this.#pickIn(index, pixel, options)));
    return hits.findLast(Boolean) ?? null;
  }

  async #pickIn(index: number, [x, y]: number[], options: PickOptions | undefined): Promise<DepthPick | null> {
    const { layer } = this.#layers[index];
    const { width, height } = layer.depth;
    const [left, top, across, down] = layer.area ?? [0, 0, this.#canvas.width, this.#canvas.height];
    const [scaleX, scaleY] = [width / across, height / down];
    const radius = options?.radius;
    const hit = await this.#toolsFor(layer).picker.pick(
      { texture: this.#depthOf(index), flipY: layer.upsideDown },
      new Projector({ ...layer.camera, width, height }),
      (x - left) * scaleX,
      (y - top) * scaleY,
      typeof radius === 'number' && radius > 0 ? { ...options, radius: radius * Math.max(scaleX, scaleY) } : options,
    );
    if (!hit || layer.isSky?.(hit.point)) return null;
    return { ...hit, pixel: [left + hit.pixel[0] / scaleX, top + hit.pixel[1] / scaleY] };
  }

  #nextFrame(): Promise<void> {
    this.requestFrame();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waitingForFrame.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, FRAME_WAIT_MILLISECONDS);
      this.#waitingForFrame.add(wake);
    });
  }

  #depthOf(index: number): GPUTexture {
    const { layer, kept } = this.#layers[index];
    return kept ?? (isBindable(layer.depth) ? layer.depth : this.#keep(index));
  }

  #keep(index: number): GPUTexture {
    const entry = this.#layers[index];
    const { depth, camera } = entry.layer;
    return (entry.kept ??= this.#toolsFor(entry.layer).keeper.keep(index, depth, camera.reversedDepth ?? false));
  }

  /** An engine that has lost its device goes on with another. */
  #toolsFor({ device }: SceneLayer): Tools {
    if (this.#tools?.device === device) return this.#tools;
    this.#releaseTools();
    const [picker, keeper, draper] = [new DepthPicker(device), new DepthKeeper(device), new Draper(device)];
    return (this.#tools = { device, picker, keeper, draper });
  }

  #releaseTools(): void {
    for (const tool of [this.#tools?.picker, this.#tools?.keeper, this.#tools?.draper]) tool?.destroy();
    this.#tools = null;
  }

  /** Once, and not in every frame. Thrown, it would stop the engine in the middle of one. */
  #report(error: unknown): void {
    if (String(error) !== this.#reported) reportError(error);
    this.#reported = String(error);
  }

  #destroy(): void {
    if (this.hasDiscs && !this.#destroyed) this.requestFrame();
    this.#destroyed = true;
    for (const undo of this.undo.splice(0)) undo();
    this.beginFrame();
    this.#releaseTools();
  }
}
