import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/support/chromium.js';

export default defineConfig({
  testDir: 'tests/browser',
  globalSetup: './tests/browser/support/site.js',
  snapshotPathTemplate: '{testDir}/references/{arg}{ext}',
  // `npm test` runs the first, and CI all.
  projects: [
    { name: 'quick', grepInvert: /@long|@oldest/ },
    // A test that draws a lot takes twice as long beside another that does.
    { name: 'long', grep: /@long/, timeout: 240_000 },
    { name: 'oldest', grep: /@oldest/ },
  ],
  // A test mostly waits for its shaders, which compile on one core.
  workers: 2,
  fullyParallel: true,
  timeout: 120_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  expect: { timeout: 60_000, toMatchSnapshot: { threshold: 0.04, maxDiffPixels: 40 } },
  use: { viewport: { width: 800, height: 450 }, launchOptions: launchOptions() },
});
