import icon from 'lucide-static/icons/code.svg?raw';
import type { Feature } from '../../shell/feature.js';
import type { LiveShader } from './live-shader.js';
import markup from './markup.html?raw';
import { part } from './state.js';
import './style.css';

/** The classic disc shader, to edit. All but this file loads on first use. */
export const shader: Feature = {
  ...part,
  markup,
  buttons: [{ group: 'picking', icon, key: '4', tip: 'Edit the disc’s shader' }],
  start({ app }) {
    let live: LiveShader | undefined;
    const load = async (): Promise<void> => {
      live = new (await import('./live-shader.js')).LiveShader(app);
      app.requestFrame();
    };
    app.loadWhen(({ settings }) => settings.panel === 'shader', 'The shader editor', load);
    return {
      onFrame: ({ renderer }) => live?.useRenderer(renderer),
      whileOpen: { drape: (draping) => Boolean(live?.drape(draping)) },
    };
  },
};
