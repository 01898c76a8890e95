import type { State } from '../../model/state.js';
import {
  DEFAULT_SOURCE,
  terrainOf,
  type Terrain,
  type TerrainData,
  type TerrainSource,
} from '../../model/terrain/terrain.js';
import type { App } from '../app.js';
import { runJob } from './jobs.js';

/** Given the state that a new terrain would start with, what to change in it. */
export type Restore = (fresh: State) => Partial<State>;

/** 'failed' leaves another terrain showing in its place. 'overtaken' is by a later request, or by Cancel. */
export type Opening = 'opened' | 'failed' | 'overtaken';

const nameOf = (source: TerrainSource): string => (source.kind === 'file' ? source.name : `seed ${source.seed}`);

/** The worker hands back a copy of the source. The original's bytes tell a correction from another file. */
const keepingBytes = (data: TerrainData, source: TerrainSource): TerrainData =>
  source.kind === 'file' && source.bytes ? { ...data, source } : data;

/** Opens terrain in the background. The later request wins, and the open terrain stays until another is ready. */
export class TerrainLoader {
  readonly #app: App;
  #running = new AbortController();

  readonly #prepare: (terrain: Terrain) => Promise<void>;

  constructor(app: App, prepare: (terrain: Terrain) => Promise<void>) {
    this.#prepare = prepare;
    this.#app = app;
  }

  open(source: TerrainSource, restore?: Restore): Promise<Opening> {
    this.#running.abort();
    this.#running = new AbortController();
    return this.#app.track(this.#load(source, this.#running.signal, restore));
  }

  cancel(): void {
    this.#running.abort();
    void this.#giveUp({});
  }

  async #load(source: TerrainSource, signal: AbortSignal, restore?: Restore): Promise<Opening> {
    const app = this.#app;
    const name = nameOf(source);
    app.change({ loading: { name, activity: source.kind === 'seed' ? 'Generating' : 'Reading', fraction: 0 } });
    const outcome = await runJob(source, signal, (progress) => app.change({ loading: { name, ...progress } }));
    if (!outcome) return 'overtaken';
    if ('result' in outcome) {
      const terrain = terrainOf(keepingBytes(outcome.result, source));
      await this.#prepare(terrain);
      if (signal.aborted) return 'overtaken';
      const fresh = app.schema.startingWith(terrain, app.state);
      app.change({ ...fresh, ...restore?.(fresh) });
      return 'opened';
    }
    const alert = outcome.failure.includes(name) ? outcome.failure : `${name} could not be opened: ${outcome.failure}`;
    if (source === DEFAULT_SOURCE && !app.state.terrain.source) {
      app.change({ alert, loading: null });
      app.fail();
      return 'failed';
    }
    if (!outcome.fixableBy || source.kind !== 'file') return this.#giveUp({ alert });
    const unread = { source, needs: outcome.fixableBy };
    return this.#giveUp({ alert, unread, settings: { ...app.state.settings, panel: 'terrain' } });
  }

  /** With no terrain open yet, the default one takes the place of the one that didn't come. */
  async #giveUp(patch: Partial<State>): Promise<Opening> {
    this.#app.change({ ...patch, loading: null });
    if (this.#app.state.terrain.source) return 'failed';
    const standIn = await this.open(DEFAULT_SOURCE, () => ({ alert: patch.alert ?? '', unread: patch.unread ?? null }));
    return standIn === 'overtaken' ? standIn : 'failed';
  }
}
