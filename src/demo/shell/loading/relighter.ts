import type { State } from '../../model/state.js';
import { thinned } from '../../model/terrain/grid.js';
import { LIGHTING_SIZE } from '../../model/terrain/lighting.js';
import type { App } from '../app.js';
import type { FrameListener } from '../feature.js';
import { runJob } from './jobs.js';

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
