import type { Terrain } from '../../model/terrain/terrain.js';
import type { App } from '../../shell/app.js';
import { editsOf, type Edits, type Steps } from './edits.js';
import { SavedEdits } from './saved-edits.js';
import { indexedStore, type EditSet } from './store.js';

const MILLISECONDS_A_TASK = 10;

const causeOf = (error: unknown): string =>
  (error as Error | null)?.name === 'QuotaExceededError'
    ? 'the browser’s storage is full'
    : String((error as Error | null)?.message ?? error);

/** Runs edits in order without holding up the page, and has each finished one saved. */
export class EditQueue {
  /** Every set in the store that holds any work, the latest first. The open terrain's own may be out of date. */
  sets: EditSet[] = [];
  /** Whether the browser has agreed not to clear the store to make room. */
  isPersistent = false;
  readonly #app: App;
  readonly #saved = new WeakMap<Terrain, SavedEdits>();
  /** By the set's id, why the store can't be used for it. Any work stays here meanwhile. */
  readonly #refused = new Map<string, { cause: string; work: SavedEdits | null }>();
  readonly #otherTabs = new BroadcastChannel('depthpick edits');
  #queue: Promise<void> = Promise.resolve();
  #waiting = 0;
  #hasAskedToPersist = false;

  constructor(app: App) {
    this.#app = app;
    // Whoever has cleared the site's data did so outside this page, and comes back to it.
    for (const [source, type] of [
      [this.#otherTabs, 'message'],
      [window, 'focus'],
    ] as const) {
      source.addEventListener(type, () => void this.#enqueue(() => this.#catchUp(this.savedOf(app.state.terrain))));
    }
    addEventListener('beforeunload', (event) => {
      const isAtRisk = [...this.#refused.values()].some(({ work }) => work && !work.isExported);
      if (isAtRisk || this.#waiting > 0 || app.state.stroke) event.preventDefault();
    });
  }

  savedOf(terrain: Terrain): SavedEdits {
    let saved = this.#saved.get(terrain);
    if (!saved) {
      const edits = editsOf(terrain);
      saved = new SavedEdits(edits, indexedStore, (steps) => this.#perform(edits, steps));
      this.#saved.set(terrain, saved);
    }
    return saved;
  }

  troubleWith(terrain: Terrain): string | undefined {
    return this.#refused.get(this.savedOf(terrain).id)?.cause;
  }

  /** Puts back what was kept for a terrain that is about to be shown. */
  open(terrain: Terrain): Promise<void> {
    const saved = this.savedOf(terrain);
    return this.#enqueue(async () => {
      const earlier = this.#refused.get(saved.id)?.work;
      if (earlier) await saved.resume(earlier);
      await this.#catchUp(saved);
    });
  }

  /** With `isFinished`, the result is saved. */
  run({ terrain }: Edits, steps: Steps, isFinished: boolean): Promise<void> {
    const saved = this.savedOf(terrain);
    return this.#enqueue(async () => {
      await this.#perform(saved.edits, steps);
      if (isFinished) await this.#finish(saved);
    }, true);
  }

  /** Shows another set's edits, or none, in place of the open terrain's. Those are put aside, or else it asks. */
  replace(set: EditSet | null): Promise<void> {
    const saved = this.savedOf(this.#app.state.terrain);
    return this.#enqueue(async () => {
      if (saved.edits.isMidStroke) return;
      await this.#sync(saved);
      const tiles = set ? await saved.tilesOf(set.id) : new Map();
      const mayGoOn = await saved.putAside().then(
        () => true,
        (error: unknown) => confirm(`No copy of the present edits can be kept: ${causeOf(error)}. Discard them?`),
      );
      if (!mayGoOn) return;
      await this.#perform(saved.edits, saved.edits.replace(tiles));
      // The set stays, or an Undo would leave no copy of it.
      if (set?.isPutAside) saved.noteCopy(set.id);
      await this.#finish(saved);
      await this.#list();
    }, true);
  }

  remove(set: EditSet): Promise<void> {
    return this.#enqueue(() => indexedStore.remove(set.id).then(() => this.#list()));
  }

  noteExport(terrain: Terrain, revision: number): void {
    const saved = this.savedOf(terrain);
    saved.noteExport(revision);
    void this.#enqueue(() => this.#sync(saved));
  }

  /** The page asks before it closes on anything that `isWork`. */
  #enqueue(task: () => Promise<void>, isWork = false): Promise<void> {
    this.#waiting += Number(isWork);
    this.#queue = this.#queue
      .then(task)
      .catch((error: unknown) => this.#app.change({ alert: `The edit failed: ${causeOf(error)}` }))
      .finally(() => (this.#waiting -= Number(isWork)));
    return this.#app.track(this.#queue);
  }

  async #perform<Result>({ terrain }: Edits, steps: Generator<void, Result>): Promise<Result> {
    for (;;) {
      const { revision } = terrain.heights;
      const until = performance.now() + MILLISECONDS_A_TASK;
      let step = steps.next();
      while (!step.done && performance.now() < until) step = steps.next();
      if (terrain === this.#app.state.terrain && terrain.heights.revision > revision) this.#app.move();
      if (step.done) return step.value;
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  async #finish(saved: SavedEdits): Promise<void> {
    await this.#sync(saved);
    // With the camera, which the ground may have risen over.
    this.#app.change({ camera: this.#app.state.camera });
    if (this.#hasAskedToPersist) return;
    this.#hasAskedToPersist = true;
    // Not waited for: Firefox asks the user.
    navigator.storage?.persist().then(
      (isPersistent) => ((this.isPersistent = isPersistent), this.#app.change()),
      () => {},
    );
  }

  async #sync(saved: SavedEdits): Promise<void> {
    const { edits, id } = saved;
    // The stroke's end will do it.
    if (edits.isMidStroke || !edits.terrain.source) return;
    try {
      const { hasRead, hasWritten } = await saved.sync();
      this.#refused.delete(id);
      if (hasWritten) this.#otherTabs.postMessage(id);
      // Undoing would take the other tab's work out of those tiles too.
      const hasLostUndo = hasRead && edits.undoable.splice(0).length + edits.redoable.splice(0).length > 0;
      const alert = 'Another tab has edited this terrain. Its work shows here too, and undo starts anew.';
      this.#app.change(hasLostUndo ? { alert } : {});
    } catch (error) {
      const [cause, hasWork] = [causeOf(error), edits.originals.size + edits.unsaved.size > 0];
      const isNews = hasWork && !this.#refused.get(id)?.work;
      this.#refused.set(id, { cause, work: hasWork ? saved : null });
      const alert = `These edits can’t be saved: ${cause}. They last until this page is closed, so export them now.`;
      this.#app.change(isNews ? { alert } : {});
    }
  }

  async #catchUp(saved: SavedEdits): Promise<void> {
    await this.#sync(saved);
    await this.#list();
  }

  async #list(): Promise<void> {
    // A store that can't be read has been reported by `#sync`.
    const sets = await indexedStore.list().catch(() => this.sets);
    this.sets = sets.filter(({ tileCount }) => tileCount > 0).sort((a, b) => b.savedAt - a.savedAt);
    this.#app.change();
  }
}
