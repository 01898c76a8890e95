import { defineConfig } from 'vitest/config';
import site from './vite.config.js';

export default defineConfig({ resolve: site.resolve, test: { dir: 'tests/unit', testTimeout: 60_000 } });
