import type { Vec3 } from 'depthpick';
import { Memo } from '../model/memo.js';
import { pickOnCpu, type Picks } from '../model/picks.js';
import type { Renderer, Scene } from '../renderer/renderer.js';
import type { App } from './app.js';
import { cursorPosition } from './cursor.js';
import type { DepthReading } from './feature.js';

/** Every method's answer for the pixel under the cursor. */
export class CursorPicks {
  readonly #app: App;
  readonly #canvas: HTMLCanvasElement;
  readonly #renderer: Renderer;
  readonly #picks = new Memo<Picks | null>();
  readonly #asked = new Memo<void>();
  #depth: DepthReading | null = null;

  constructor(app: App, canvas: HTMLCanvasElement, renderer: Renderer) {
    this.#app = app;
    this.#canvas = canvas;
    this.#renderer = renderer;
  }

  /** `center` is where the cursor is in the world. A frame is requested when the depth pick comes back. */
  update(scene: Scene): { picks: Picks | null; depth: DepthReading | null; center: Vec3 | null } {
    const [x, y] = cursorPosition(this.#app.state, this.#canvas)?.map((value) => Math.floor(value) + 0.5) ?? [];
    const { marchStep, marchCount } = this.#app.state.settings;
    const picks = this.#picks.get([scene, x, y, marchStep, marchCount], () =>
      x === undefined ? null : pickOnCpu(scene.view, [x, y], { marchStep, marchCount }),
    );
    this.#asked.get([picks], () => void (picks && this.#startDepthPick(scene, picks)));
    const center = this.#depth?.picks === picks ? this.#depth.pick?.point : picks?.surface;
    return { picks, depth: picks && this.#depth, center: center ?? null };
  }

  #startDepthPick(scene: Scene, picks: Picks): void {
    // The wait for a scene still being drawn is not the pick's cost.
    const sceneDone = this.#renderer.device.queue.onSubmittedWorkDone().then(() => performance.now());
    this.#app.track(Promise.all([this.#renderer.pick(scene, picks.pixel), sceneDone])).then(
      ([pick, started]) => {
        this.#depth = { pick, picks, milliseconds: performance.now() - started };
        this.#app.requestFrame();
      },
      // A pick fails only with its device, and the next device starts over.
      () => {},
    );
  }
}
