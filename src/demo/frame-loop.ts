import type { DepthPick } from 'depthpick/webgpu';
import type { App } from './app.js';
import { viewOf } from './camera/view.js';
import { cursorPosition } from './cursor.js';
import { Memo } from './memo.js';
import type { Renderer, Scene } from './renderer/renderer.js';
import type { SettingName } from './settings.js';
import type { State } from './state.js';
import { pickOnCpu, type Picks } from './tools/picks.js';

/** A depth pick that has come back, with the CPU's answers for the same pixel and camera. */
export interface DepthReading {
  pick: DepthPick | null;
  picks: Picks;
  milliseconds: number;
}

/** What a frame reports to the panels. */
export interface Frame {
  state: Readonly<State>;
  renderer: Renderer;
  scene: Scene;
  /** Null while the cursor is outside the view. */
  picks: Picks | null;
  /** The latest to arrive; it lags `picks` while the pointer moves. */
  depth: DepthReading | null;
  /** Milliseconds from the start of the latest frame of each kind until the GPU had finished it. */
  times: Partial<Record<FrameKind, number>>;
}

export type FrameListener = (frame: Frame) => void;
type FrameKind = 'scene' | 'draft' | 'hover';

const SCENE_SETTINGS: SettingName[] = [
  'view',
  'projection',
  'reversed',
  'format',
  'near',
  'infiniteFar',
  'multisample',
  'exaggeration',
  'fullDetail',
];
const DISC_SETTINGS: SettingName[] = ['radius', 'color', 'opacity'];

/** A full frame slower than this makes dragging feel heavy. */
const SLOW_MILLISECONDS = 45;

/** Draws what has changed, when something has, on one device. */
export class FrameLoop {
  /** Whether the GPU has finished any frame with terrain in it. */
  hasDrawn = false;
  readonly #app: App;
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer: Renderer;
  readonly #listeners: FrameListener[];
  readonly #onError: (error: unknown) => void;
  readonly #scene = new Memo<Scene>();
  readonly #picks = new Memo<Picks | null>();
  readonly #presented = new Memo<void>();
  readonly #times: Frame['times'] = {};
  #depth: DepthReading | null = null;
  #requested = false;
  #stopped = false;
  #slow: boolean;
  #gpuDone: Promise<void> = Promise.resolve();
  #gpuDoneBefore: Promise<void> = Promise.resolve();

  constructor(
    app: App,
    canvas: HTMLCanvasElement,
    renderer: Renderer,
    listeners: FrameListener[],
    onError: (error: unknown) => void,
  ) {
    this.#app = app;
    this.#canvas = canvas;
    this.#renderer = renderer;
    this.#listeners = listeners;
    this.#onError = onError;
    this.#slow = this.#isSoftware;
  }

  get #isSoftware(): boolean {
    return this.#renderer.device.adapterInfo?.isFallbackAdapter ?? false;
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
    // Frames queued behind a busy GPU would show the pointer's past. A fast one may run a frame ahead.
    await (this.#slow ? this.#gpuDone : this.#gpuDoneBefore);
    await new Promise(requestAnimationFrame);
    this.#requested = false;
    if (!this.#stopped && this.#app.state.width > 0 && this.#app.state.height > 0) this.#draw();
  }

  #draw(): void {
    const started = performance.now();
    const { state } = this.#app;
    const { terrain, lighting, camera, settings, width, height, discPicture } = state;
    const renderer = this.#renderer;
    const values = (names: SettingName[]): unknown[] => names.map((name) => settings[name]);
    let kind: FrameKind | undefined;

    const draft = state.moving && this.#slow;
    // Opening the speed panel redraws too, so that it has a scene pass to time.
    const timing = settings.panel === 'speed';
    const scene = this.#scene.get(
      [terrain, lighting, camera, width, height, draft, timing, ...values(SCENE_SETTINGS)],
      () => {
        kind = draft ? 'draft' : 'scene';
        return renderer.drawScene(viewOf(state), lighting, draft);
      },
    );

    const [x, y] = cursorPosition(state, this.#canvas)?.map((value) => Math.floor(value) + 0.5) ?? [];
    const picks = this.#picks.get([scene, x, y, settings.marchStep, settings.marchCount], () =>
      x === undefined ? null : this.#startPicks(scene, x, y),
    );

    // The depth pick has the last word on where the disc goes. Until it is back, the cast stands in, so nothing lags.
    const center = this.#depth?.picks === picks ? this.#depth.pick?.point : picks?.surface;
    this.#presented.get([scene, center, discPicture, ...values(DISC_SETTINGS)], () => {
      kind ??= 'hover';
      renderer.present(this.#canvas, scene, settings, center ? { center, picture: discPicture } : null);
    });

    const frame: Frame = { state, renderer, scene, picks, depth: picks && this.#depth, times: this.#times };
    for (const listener of this.#listeners) listener(frame);
    this.#gpuDoneBefore = this.#gpuDone;
    this.#gpuDone = this.#app.track(this.#finish(kind, started, frame));
  }

  #startPicks(scene: Scene, x: number, y: number): Picks {
    const picks = pickOnCpu(scene.view, [x, y], this.#app.state.settings);
    // The wait for a scene still being drawn is not the pick's cost.
    const sceneDone = this.#renderer.device.queue.onSubmittedWorkDone().then(() => performance.now());
    this.#app.track(Promise.all([this.#renderer.pick(scene, picks.pixel), sceneDone])).then(
      ([pick, started]) => {
        this.#depth = { pick, picks, milliseconds: performance.now() - started };
        this.request();
      },
      // A pick fails only with its device, and the next device starts over.
      () => {},
    );
    return picks;
  }

  async #finish(kind: FrameKind | undefined, started: number, { scene }: Frame): Promise<void> {
    const { device, timer } = this.#renderer;
    try {
      await device.queue.onSubmittedWorkDone();
      if (!kind) return;
      const elapsed = performance.now() - started;
      // Two in a row, since a single slow frame may have been compiling shaders.
      if (kind === 'scene')
        this.#slow = this.#isSoftware || Math.min(elapsed, this.#times.scene ?? 0) > SLOW_MILLISECONDS;
      this.#times[kind] = elapsed;
      this.hasDrawn ||= scene.view.terrain.source !== null;
      if (this.#app.state.settings.panel !== 'speed') return;
      await timer?.read();
      this.request();
    } catch {
      // The device is lost, which its own promise reports.
    }
  }
}
