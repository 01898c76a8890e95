import type { Camera } from '../model/camera/camera.js';
import type { State } from '../model/state.js';
import { Store } from '../model/store.js';

/** How long the camera must rest before the picture is refined. */
const REST_MILLISECONDS = 200;

/** The store, with frames and the bookkeeping behind `<body data-state>`. */
export class App extends Store {
  requestFrame: () => void = () => {};
  #unfinished = 0;
  #failed = false;
  #restTimer = 0;

  override change(patch?: Partial<State>): void {
    if (this.#failed) return;
    super.change(patch);
    this.requestFrame();
    this.#showStatus();
  }

  moveCamera(camera: Camera): void {
    this.move({ camera });
  }

  /** A change that more are likely to follow, so that frames may be drafts. */
  move(patch?: Partial<State>): void {
    clearTimeout(this.#restTimer);
    this.#restTimer = window.setTimeout(() => this.change({ moving: false }), REST_MILLISECONDS);
    this.change({ ...patch, moving: true });
  }

  /** Keeps the page busy until the work is done. */
  async track<Result>(work: Promise<Result>): Promise<Result> {
    this.#unfinished++;
    this.#showStatus();
    try {
      return await work;
    } finally {
      // A task later, so that whoever awaited the work has acted on it before the page can turn idle.
      setTimeout(() => {
        this.#unfinished--;
        this.#showStatus();
      });
    }
  }

  /** Runs `load` once, when it is first wanted. */
  loadWhen(isWanted: (state: Readonly<State>) => boolean, what: string, load: () => Promise<void>): void {
    let hasBegun = false;
    this.watch((state) => {
      if (hasBegun || !isWanted(state)) return;
      hasBegun = true;
      this.track(load()).catch(() => this.change({ alert: `${what} could not be loaded. Reload the page.` }));
    });
  }

  fail(): void {
    this.#failed = true;
    this.#showStatus();
  }

  #showStatus(): void {
    const busy = this.#unfinished > 0 || this.state.moving;
    const status = this.#failed ? 'error' : !this.state.terrain.source ? 'loading' : busy ? 'busy' : 'idle';
    if (document.body.dataset.state !== status) document.body.dataset.state = status;
  }
}
