import { Memo } from '../../model/memo.js';
import type { Grid } from '../../model/terrain/grid.js';
import type { App } from '../app.js';
import { copyOnClick } from '../clipboard.js';
import { html } from '../dom.js';
import { checkLandIsFinal } from '../messages.js';
import type { Setting } from './engines.js';
import { runJob, type WriteJob } from './jobs.js';

export interface ExportRequest {
  /** It lies as the open terrain does. */
  grid: Grid;
  format: WriteJob['format'];
  suffix: string;
  /** What the values mean, if they are not heights. */
  legend?: string;
}

function settingRows(app: App, settings: Setting[]): HTMLElement[] {
  return settings.flatMap(([field, value]) => {
    const button = html('button', { type: 'button', title: `Copy ${field}` }, value);
    copyOnClick(app, button, () => value);
    return [html('dt', {}, field), html('dd', { 'data-fact': field }, button)];
  });
}

/**
 * Returns a function that downloads a grid, and resolves to whether it did. What the user should know of the file shows
 * in `report` until the heights change. Why there is no file goes to the alert.
 */
export function exporter(app: App, report: HTMLElement): (request: ExportRequest) => Promise<boolean> {
  const current = new Memo<void>();
  app.watch(({ terrain }) => current.get([terrain, terrain.heights.revision], () => report.replaceChildren()));

  return async ({ grid, format, suffix, legend }) => {
    const { source, file } = app.state.terrain;
    if (!checkLandIsFinal(app) || !source) return false;
    const job: WriteJob = {
      kind: 'write',
      grid,
      format,
      name: source.kind === 'file' ? source.name : `seed-${source.seed}`,
      suffix: `-${suffix}`,
      map: file?.map ?? null,
      unitless: Boolean(legend ?? file?.unitless),
    };
    // Off the page again if the terrain changes meanwhile.
    const words = html('p', {}, 'Writing…');
    report.replaceChildren(words);
    const outcome = await app.track(runJob(job));
    if (!outcome || 'failure' in outcome) {
      words.remove();
      app.change({ alert: `The export of ${job.name} could not be written: ${outcome?.failure}` });
      return false;
    }
    const { name, bytes, notes, settings } = outcome.result;
    const href = URL.createObjectURL(new Blob([bytes]));
    html('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    const isReduced = file && grid.cellSize[0] > 1.001 * file.fileCellSize[0];
    const reduced = `The terrain was opened at a reduced resolution of ${grid.columns} × ${grid.rows} samples.`;
    words.textContent = [`Wrote ${name}.`, isReduced && reduced, ...notes, legend].filter(Boolean).join(' ');
    if (settings.length > 0) {
      const hint = html('p', {}, 'Click a value to copy it. The zip has them all in a text file.');
      words.after(hint, html('dl', {}, ...settingRows(app, settings)));
    }
    return true;
  };
}
