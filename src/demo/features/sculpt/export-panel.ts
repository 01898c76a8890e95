import type { Terrain } from '../../model/terrain/terrain.js';
import type { App } from '../../shell/app.js';
import { find, onClick } from '../../shell/dom.js';
import { exporter } from '../../shell/loading/export.js';
import type { WriteJob } from '../../shell/loading/jobs.js';
import { isEdited } from './edits.js';

/** `onExported` is told which revision of the heights has been downloaded. */
export function exportPanel(app: App, onExported: (terrain: Terrain, revision: number) => void): void {
  const download = exporter(app, find('#export-notes', HTMLElement));
  onClick('#export', async () => {
    const { terrain } = app.state;
    const { revision } = terrain.heights;
    const format = find('#export-format', HTMLSelectElement).value as WriteJob['format'];
    const suffix = isEdited(terrain) ? 'edited' : 'export';
    if (await download({ grid: terrain.grid, format, suffix })) onExported(terrain, revision);
  });
}
