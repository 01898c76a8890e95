import type { FrameListener } from '../frame-loop.js';
import { facts, find } from './dom.js';
import { formatTime } from './format.js';

export function speedPanel(): FrameListener {
  const list = find('#speed-facts', HTMLElement);
  return ({ state, scene, times, renderer: { device, timer } }) => {
    if (state.settings.panel !== 'speed') return;
    const time = (
      term: string,
      milliseconds: number | undefined,
      otherwise = '–',
    ): [string, string, number | string] => [
      term,
      milliseconds === undefined ? otherwise : formatTime(milliseconds),
      milliseconds ?? '',
    ];
    const { vendor, architecture, isFallbackAdapter } = device.adapterInfo ?? {};
    const untimed = timer ? '–' : 'no timestamp queries';
    list.replaceChildren(
      ...facts([
        ['Adapter', [vendor, architecture, isFallbackAdapter && '(software)'].filter(Boolean).join(' ') || 'not named'],
        ['View', `${state.width} × ${state.height}`],
        ['Triangles', scene.triangles.toLocaleString('en'), scene.triangles],
        time('Scene frame', times.scene),
        time('Coarse drag frame', times.draft, 'none drawn'),
        time('Hover frame', times.hover),
        time('Scene pass', timer?.times.scene, untimed),
        time('Disc pass', timer?.times.disc, untimed),
      ]),
    );
  };
}
