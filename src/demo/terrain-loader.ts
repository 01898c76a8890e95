import type { App } from './app.js';
import { homeCamera } from './camera/home.js';
import type { FrameListener } from './frame-loop.js';
import { thinned } from './scene/grid.js';
import { runJob } from './scene/jobs.js';
import { LIGHTING_SIZE } from './scene/lighting.js';
import { DEFAULT_SOURCE, terrainOf, type Terrain, type TerrainSource } from './scene/terrain.js';
import { defaultSettings, fittedSettings, specsFor } from './settings.js';
import { aspectOf, isPointer, type State } from './state.js';

/** Given the state that a new terrain would start with, what to change in it. */
export type Restore = (fresh: State) => Partial<State>;

const nameOf = (source: TerrainSource): string => (source.kind === 'file' ? source.name : `seed ${source.seed}`);

/** Opens terrain in the background. The later request wins, and the open terrain stays until another is ready. */
export class TerrainLoader {
  readonly #app: App;
  #running = new AbortController();

  constructor(app: App) {
    this.#app = app;
  }

  /** Resolves to true when the terrain could not be opened, and another is shown in its place. */
  open(source: TerrainSource, restore?: Restore): Promise<boolean> {
    this.#running.abort();
    this.#running = new AbortController();
    return this.#app.track(this.#load(source, this.#running.signal, restore));
  }

  cancel(): void {
    this.#running.abort();
    void this.#giveUp({});
  }

  async #load(source: TerrainSource, signal: AbortSignal, restore?: Restore): Promise<boolean> {
    const app = this.#app;
    const name = nameOf(source);
    app.change({ loading: { name, activity: source.kind === 'seed' ? 'Generating' : 'Reading', fraction: 0 } });
    const outcome = await runJob(source, signal, (progress) => app.change({ loading: { name, ...progress } }));
    if (!outcome) return false;
    if ('result' in outcome) {
      const fresh = { ...app.state, ...startingWith(terrainOf(outcome.result), app.state) };
      app.change({ ...fresh, ...restore?.(fresh) });
      return false;
    }
    const alert = outcome.failure.includes(name) ? outcome.failure : `${name} could not be opened: ${outcome.failure}`;
    if (source === DEFAULT_SOURCE && !app.state.terrain.source) {
      app.change({ alert, loading: null });
      app.fail();
      return true;
    }
    if (!outcome.fixableBy || source.kind !== 'file') return this.#giveUp({ alert });
    const unread = { source, needs: outcome.fixableBy };
    return this.#giveUp({ alert, unread, settings: { ...app.state.settings, panel: 'terrain' } });
  }

  /** With no terrain open yet, the default one takes the place of the one that didn't come. */
  async #giveUp(patch: Partial<State>): Promise<boolean> {
    this.#app.change({ ...patch, loading: null });
    if (this.#app.state.terrain.source) return true;
    await this.open(DEFAULT_SOURCE, () => ({ alert: patch.alert ?? '', unread: patch.unread ?? null }));
    return !this.#app.state.loading;
  }
}

/** Lengths and the camera are fitted anew; the user's other choices carry over. */
function startingWith(terrain: Terrain, state: State): Partial<State> {
  const aspect = aspectOf(state);
  const settings = { ...state.settings, ...fittedSettings(terrain, aspect) };
  const eyeHeight = specsFor(terrain).eyeHeight;
  if (eyeHeight.kind === 'number' && settings.eyeHeight > eyeHeight.max)
    settings.eyeHeight = defaultSettings(terrain, aspect).eyeHeight;
  return {
    terrain,
    lighting: terrain.lighting,
    settings,
    camera: homeCamera(terrain, settings.exaggeration, aspect),
    cursor: isPointer(state.cursor) ? state.cursor : 'home',
    pins: [],
    measured: null,
    loading: null,
    unread: null,
    alert: '',
  };
}

/** Shadows and slopes depend on the exaggeration, so they are baked again when it changes. */
export function relighter(app: App): FrameListener {
  let baking = false;
  const bake = async ({ terrain, settings: { exaggeration } }: State): Promise<void> => {
    baking = true;
    const grid = thinned(terrain.grid, LIGHTING_SIZE);
    const outcome = await runJob(
      { kind: 'light', grid, props: terrain.props, exaggeration },
      new AbortController().signal,
    );
    baking = false;
    if (app.state.terrain !== terrain || !outcome) app.change();
    else if ('result' in outcome) app.change({ lighting: outcome.result });
    else
      app.change({
        lighting: { ...app.state.lighting, exaggeration },
        alert: `The lighting could not be updated: ${outcome.failure}`,
      });
  };
  return ({ state }) => {
    if (!baking && state.lighting.exaggeration !== state.settings.exaggeration) void app.track(bake(state));
  };
}
