import icon from 'lucide-static/icons/gauge.svg?raw';
import { formatMean, formatTime } from '../../model/format.js';
import { facts, find } from '../../shell/dom.js';
import type { Feature, Frame } from '../../shell/feature.js';
import markup from './markup.html?raw';
import { part } from './state.js';
import { cpuTimer, type CpuTimes } from './timing.js';

type Row = Parameters<typeof facts>[0][number];

function rowsOf({ state, scene, costs, renderer: { device, timer } }: Frame): Row[] {
  const frame = (term: string, milliseconds: number | undefined, otherwise = '–'): Row =>
    milliseconds === undefined ? [term, otherwise, ''] : [term, formatTime(milliseconds), milliseconds];
  const pass = (term: string, readings: number[] | undefined): Row =>
    readings?.length
      ? [term, formatMean(readings), readings.reduce((sum, reading) => sum + reading) / readings.length]
      : [term, timer ? '–' : 'no timestamp queries', ''];
  const { vendor, architecture, isFallbackAdapter } = device.adapterInfo ?? {};
  return [
    ['Adapter', [vendor, architecture, isFallbackAdapter && '(software)'].filter(Boolean).join(' ') || 'not named'],
    ['View', `${state.width} × ${state.height}`],
    ['Triangles', scene.triangles.toLocaleString('en'), scene.triangles],
    frame('Scene frame', costs.scene),
    frame('Coarse drag frame', costs.draft, 'none drawn'),
    frame('Hover frame', costs.hover),
    pass('Scene pass', timer?.readings.scene),
    pass('Disc pass', timer?.readings.disc),
  ];
}

function methodRows({ picks, depth }: Frame, times: CpuTimes | null): Row[] {
  const row = (term: string, milliseconds: number | undefined, work: string): Row =>
    picks && milliseconds !== undefined ? [term, work + formatTime(milliseconds), milliseconds] : [term, '–', ''];
  return [
    row('Depth pick', depth?.milliseconds, 'one texel in '),
    row('Exact cast', times?.exact, ''),
    row('March', times?.march, `${picks?.march.steps} samples in `),
    row('Bisect', times?.bisect, `${picks?.bisect.steps} samples in `),
  ];
}

/** What picks, frames and passes cost on this machine. */
export const speed: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'picking', icon, key: '5', tip: 'What picks and frames take here' }],
  start({ app }) {
    const [methods, list] = [find('#method-times', HTMLElement), find('#speed-facts', HTMLElement)];
    const timeCpu = cpuTimer(app);
    return {
      onFrame(frame) {
        if (!frame.state.isTimed) return;
        methods.replaceChildren(...facts(methodRows(frame, timeCpu(frame))));
        list.replaceChildren(...facts(rowsOf(frame)));
      },
    };
  },
};
