import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  // Relative addresses, so that the built site works under any sub-path.
  base: './',
  appType: 'mpa',
  resolve: {
    alias: [
      { find: /^depthpick$/, replacement: here('src/index.ts') },
      { find: /^depthpick\/(webgpu|io)$/, replacement: here('src/$1/index.ts') },
    ],
  },
  worker: { format: 'es' },
  build: {
    rolldownOptions: { input: ['index.html', 'examples/three/index.html', 'examples/raw/index.html'].map(here) },
    // three.js, on its own page only.
    chunkSizeWarningLimit: 1200,
  },
});
