// The library's checks and the demo itself, on a second WebGPU implementation. DEPTHPICK_FIREFOX names the browser.
// On Linux, its WebGL needs a display, such as xvfb-run's.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { launch } from 'puppeteer-core';
import { builtPage, builtSite, serve } from '../support/serve.js';
import { createRunner, runWebGl } from '../support/suites.js';
import { demoChecks } from './demo-checks.js';

const PREFERENCES = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  'webgl.force-enabled': true,
  // The checks need nothing beyond this machine.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
};

const candidates = process.env.DEPTHPICK_FIREFOX ? [process.env.DEPTHPICK_FIREFOX] : ['firefox-esr', 'firefox'];
const executablePath = candidates
  .map((name) => (name.includes('/') ? name : spawnSync('which', [name], { encoding: 'utf8' }).stdout?.trim()))
  .find(Boolean);
if (!executablePath) throw new Error(`Found no ${candidates.join(' or ')}. Install Firefox, or set DEPTHPICK_FIREFOX.`);

const server = await serve({
  '/hosts': await builtPage(new URL('../hosts', import.meta.url)),
  '/engines': await builtPage(new URL('../engines', import.meta.url)),
  '/demo': await builtSite(),
});
const launchWith = (extraPrefsFirefox) =>
  launch({ browser: 'firefox', executablePath, extraPrefsFirefox, protocolTimeout: 600_000 });
const browser = await launchWith(PREFERENCES);
const page = await browser.newPage();
const problems = [];
page.on('console', (message) => ['warn', 'error'].includes(message.type()) && problems.push(message.text()));
page.on('pageerror', (error) => problems.push(error.message));

// Firefox logs a compile error even inside an error scope, and one check types one.
const isTyped = (name, text) =>
  name.includes('marks an error') && /parsing error.*found "o|while creating shader module/.test(text);
const { run, finish } = createRunner((name) => problems.splice(0).filter((text) => !isTyped(name, text)));
const check = (name) => page.evaluate((key) => window.checks[key](), name);

await page.setViewport({ width: 1000, height: 560 });
for (const [name, check] of Object.entries(demoChecks))
  await run(`the demo ${name}`, () => check(page, `${server.origin}/demo/`));
await page.goto(`${server.origin}/hosts/`);
for (const name of await page.evaluate(() => Object.keys(window.checks))) {
  // Firefox would answer with a core device, and repeat the same cases.
  if (!name.includes('compatibility')) await run(name, () => check(name));
}
await page.exposeFunction('drive', (_device, _action, x, y) => page.mouse.move(Math.floor(x), Math.floor(y)));
/** Leaving a page aborts the shaders that Babylon.js is still importing, which is no fault of the next check's. */
async function goto(address) {
  await page.goto('about:blank');
  problems.length = 0;
  await page.goto(address);
}
await runWebGl(run, { goto, evaluate: (ask) => page.evaluate(ask), check }, server.origin);

await browser.close();

// The real guard against fingerprinting, which the shims only copy.
await run('a pick rejects under privacy.resistFingerprinting', async () => {
  const guarded = await launchWith({ ...PREFERENCES, 'privacy.resistFingerprinting': true });
  try {
    const tab = await guarded.newPage();
    await tab.goto(`${server.origin}/hosts/?faults`);
    const pick = () =>
      window.checks['picks are exact when transform feedback is broken']().catch(({ message }) => message);
    assert.match(await tab.evaluate(pick), /garbled.*fingerprinting/);
  } finally {
    await guarded.close();
  }
});
server.close();
finish();
