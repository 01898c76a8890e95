import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { bareShaders } from './scripts/bare-shaders.ts';
import { loadFailure } from './scripts/load-failure.ts';
import { wgslLayouts } from './scripts/wgsl-layouts.ts';
import { wgslToGlsl } from './scripts/wgsl-to-glsl.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The OpenEXR decoder falls back on these under Node. A browser never asks for them. */
const NODE_FALLBACKS = ['fs', 'module', 'path'];
const EXAMPLES = ['raw', 'webgl', 'three', 'survey', 'babylon', 'playcanvas'];

/** Whatever holds an engine goes into a folder that the npm package leaves out. */
function fileNameOf({ moduleIds, facadeModuleId }: { moduleIds: string[]; facadeModuleId?: string | null }): string {
  const isEngine = (id?: string | null): boolean => /node_modules\/(three|@babylonjs|playcanvas)\//.test(id ?? '');
  return `${[facadeModuleId, ...moduleIds].some(isEngine) ? 'engines' : 'assets'}/[name]-[hash].js`;
}

export default defineConfig({
  // Relative addresses, so that the built site works under any sub-path.
  base: './',
  appType: 'mpa',
  resolve: {
    alias: [
      { find: /^depthpick$/, replacement: here('src/index.ts') },
      { find: /^depthpick\/(webgpu|webgl|io)$/, replacement: here('src/$1/index.ts') },
      { find: /^depthpick\/(three|babylon|playcanvas)$/, replacement: here('src/adapters/$1/index.ts') },
    ],
  },
  plugins: [bareShaders, wgslLayouts, wgslToGlsl, loadFailure],
  worker: { format: 'es', rolldownOptions: { external: NODE_FALLBACKS } },
  build: {
    rolldownOptions: {
      external: NODE_FALLBACKS,
      input: [
        'index.html',
        'learn/index.html',
        'check/index.html',
        ...EXAMPLES.map((name) => `examples/${name}/index.html`),
      ].map(here),
      output: { entryFileNames: fileNameOf, chunkFileNames: fileNameOf },
    },
    // The engines, each on its own page only.
    chunkSizeWarningLimit: 2500,
  },
});
