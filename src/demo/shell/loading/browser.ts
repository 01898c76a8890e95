import type { Browser } from '../../model/link/router.js';
import { terrainOf, type Terrain } from '../../model/terrain/terrain.js';
import type { App } from '../app.js';
import { runJob } from './jobs.js';

/** The real history, clock and workers, for the router. `prepare` runs before a terrain is first shown. */
export function realBrowser(app: App, prepare: (terrain: Terrain) => Promise<unknown>): Browser {
  const load: Browser['load'] = async (source, signal, onProgress, onRough) => {
    const outcome = await runJob(source, signal, onProgress, onRough && ((rough) => onRough(terrainOf(rough))));
    if (!outcome || 'failure' in outcome) return outcome;
    // The worker hands back a copy of the source. The original's bytes tell a correction from another file.
    const data = source.kind === 'file' && source.bytes ? { ...outcome.result, source } : outcome.result;
    const geodesy = data.file?.map ? await import('../../model/terrain/ellipsoid.js').catch(() => null) : undefined;
    if (geodesy === null) return { failure: 'a part of this page could not be downloaded. Reload it.' };
    const terrain = terrainOf(data, geodesy?.scaleOnEllipsoid(data) ?? undefined);
    await prepare(terrain);
    return terrain;
  };
  return {
    href: () => location.href,
    setHref: (href, how) => history[`${how}State`](null, '', href),
    load: (...request) => app.track(load(...request)),
    now: () => performance.now(),
    after: (milliseconds, call) =>
      void app.track(new Promise((resolve) => setTimeout(resolve, milliseconds)).then(call)),
    fail: () => app.fail(),
  };
}
