import { viewInputs, viewOf } from '../model/camera/view.js';
import { Memo } from '../model/memo.js';
import { adjusted, COARSEST, FULL, type Quality } from '../model/quality.js';
import type { Renderer, Scene } from '../renderer/renderer.js';
import type { App } from './app.js';
import { CursorPicks } from './cursor-picks.js';
import type { Frame, FrameKind } from './feature.js';
import type { HookSet } from './hook-set.js';
import { GpuClock } from './gpu-clock.js';

/** Draws what has changed, when something has, on one device. */
export class FrameLoop {
  /** Whether the GPU has finished any frame with terrain in it. */
  hasDrawn = false;
  readonly #app: App;
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer: Renderer;
  readonly #hooks: HookSet;
  readonly #onError: (error: unknown) => void;
  readonly #clock: GpuClock;
  readonly #cursor: CursorPicks;
  readonly #scene = new Memo<Scene>();
  readonly #presented = new Memo<void>();
  readonly #calibrated: Promise<void>;
  /** For frames that others are about to replace: while things move, and until the first land is final. */
  #quality: Quality;
  #requested = false;
  #stopped = false;

  constructor(
    app: App,
    canvas: HTMLCanvasElement,
    renderer: Renderer,
    hooks: HookSet,
    onError: (error: unknown) => void,
  ) {
    this.#app = app;
    this.#canvas = canvas;
    this.#renderer = renderer;
    this.#hooks = hooks;
    this.#onError = onError;
    this.#cursor = new CursorPicks(app, canvas, renderer);
    this.#quality = renderer.device.adapterInfo?.isFallbackAdapter ? COARSEST : FULL;
    this.#clock = new GpuClock(renderer.device.queue, (kind, milliseconds) => {
      if (kind === (this.#quality === FULL ? 'scene' : 'draft')) this.#quality = adjusted(this.#quality, milliseconds);
    });
    this.#calibrated = this.#clock.calibrate().catch(() => {});
  }

  request(): void {
    if (this.#requested || this.#stopped) return;
    this.#requested = true;
    this.#app.track(this.#nextFrame()).catch(this.#onError);
  }

  stop(): void {
    this.#stopped = true;
  }

  async #nextFrame(): Promise<void> {
    await this.#calibrated;
    await this.#clock.nextTurn();
    this.#requested = false;
    const { terrain, lighting, width, height } = this.#app.state;
    if (this.#stopped || width === 0 || height === 0) return;
    if (this.#renderer.upload(terrain, lighting)) return this.#draw();
    await this.#renderer.device.queue.onSubmittedWorkDone().catch(() => {});
    this.request();
  }

  async #draw(): Promise<void> {
    const started = performance.now();
    const [{ state }, renderer, hooks] = [this.#app, this.#renderer, this.#hooks];
    const { terrain, settings, lighting, moving, isTimed } = state;
    let kind: FrameKind | undefined;

    const quality = moving || !terrain.source ? this.#quality : FULL;
    // Not the quality itself: another draft of the same view would only flicker.
    const scene = this.#scene.get(
      [...viewInputs(state), terrain.heights.revision, lighting, isTimed, quality === FULL],
      () => {
        kind = quality === FULL ? 'scene' : 'draft';
        const drawnAt = quality === FULL && settings.fullDetail ? { ...FULL, tolerance: 0 } : quality;
        const drawn = renderer.drawScene(viewOf(state), lighting, drawnAt, isTimed);
        for (const { repaint } of hooks.all) repaint?.(drawn, renderer);
        return drawn;
      },
    );

    const { picks, depth, center } = this.#cursor.update(scene);
    const cursor = picks && { pixel: picks.pixel, picked: depth?.pick?.point ?? null, center };
    // A drape may read any of the state. These three change often, and `picks` stands for the cursor.
    const members = Object.values({ ...state, cursor: null, loading: null, moving: null });
    this.#presented.get([scene, picks, center, cursor?.picked, ...members], () => {
      kind ??= 'hover';
      const { targets } = scene;
      const copy = hooks.awake.map(({ paintCopy }) => paintCopy?.(state, scene, renderer)).find(Boolean);
      renderer.present(
        this.#canvas,
        { color: copy ?? targets.color, depth: targets.depth },
        scene.view,
        (encoder, frame) => hooks.ask(({ drape }) => drape?.({ state, renderer, scene, encoder, frame, cursor })),
      );
    });

    const frame: Frame = { state, renderer, scene, picks, depth, costs: this.#clock.pacer.costs };
    for (const { onFrame } of hooks.awake) onFrame?.(frame);
    if (!kind) return;
    await this.#clock.submitted(kind, started);
    this.hasDrawn ||= !this.#stopped && scene.view.terrain.source !== null;
    if (!isTimed) return;
    await renderer.timer?.read().catch(() => {});
    this.request();
  }
}
