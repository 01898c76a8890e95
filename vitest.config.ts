import { defineConfig } from 'vitest/config';
import site from './vite.config.js';

export default defineConfig({
  resolve: site.resolve,
  plugins: site.plugins,
  test: { dir: 'tests/unit', testTimeout: 60_000 },
});
