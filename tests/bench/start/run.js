// What a first visit waits for. --gpu measures the machine's own adapter in place of the software one.
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';
import { builtSite, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { watchStart } from './watch.js';

const { values } = parseArgs({
  options: { gpu: { type: 'boolean' }, passes: { type: 'string', default: sized('5', '1') } },
});
const passes = Number(values.passes);
const viewport = sized({ width: 1280, height: 720 }, { width: 320, height: 180 });
const PAGES = [
  ['The demo', '', passes],
  ...sized([['The demo at 8193²', '#v=1&size=8193', Math.ceil(passes / 3)]], []),
  ['The explainer, scrolled to its disc', 'learn/index.html', passes],
];

const server = await serve({ '': await builtSite() });
const options = { ...launchOptions({ software: !values.gpu }), headless: !values.gpu };
let heading;

/** In a browser of its own, so that no script or shader is cached. */
async function visit(address) {
  const browser = await chromium.launch(options);
  const page = await watchedPage(browser, { viewport });
  await page.addInitScript(watchStart);
  // A visitor's browser has finished starting.
  await page.waitForTimeout(sized(700, 0));
  await page.goto(`${server.origin}/${address}`, { waitUntil: 'commit' });
  await page.evaluate(() => window.idle);
  if (address.startsWith('learn')) {
    const slowest = page.locator('[data-figure=discPass]');
    await slowest.scrollIntoViewIfNeeded();
    await slowest.locator('output', { hasText: 'pixels' }).waitFor();
  }
  // A task is reported after its end.
  await page.waitForTimeout(100);
  const seen = await page.evaluate(() => window.seen);
  if (seen.error) throw new Error(await page.getByRole('alert').textContent());
  heading ??= await page
    .evaluate(async () => {
      const { vendor, architecture, isFallbackAdapter } = (await navigator.gpu.requestAdapter()).info;
      return `${vendor} ${architecture}${isFallbackAdapter ? ', a software adapter' : ''}`;
    })
    .then((adapter) => `${viewport.width}×${viewport.height} on ${adapter}, Chromium ${browser.version()}`);
  await browser.close();
  return seen;
}

function spread(times) {
  if (times.includes(undefined)) return '';
  const sorted = times.toSorted((a, b) => a - b).map((time) => (time < 50 ? '< 50' : Math.round(time)));
  return `${sorted[sorted.length >> 1]} ms (${sorted[0]} to ${sorted.at(-1)})`;
}

const load = loadavg()[0].toFixed(1);
const head = [
  'First visit',
  'Visits',
  'Land sent to the GPU',
  'Land and disc drawn',
  'First depth pick',
  'Idle',
  'Longest task',
];
const rows = [head, head.map(() => '---')];
for (const [name, address, count] of PAGES) {
  const visits = [];
  while (visits.length < count) visits.push(await visit(address));
  rows.push([
    name,
    count,
    ...['sent', 'land', 'pick', 'idle', 'task'].map((key) => spread(visits.map((seen) => seen[key]))),
  ]);
}
server.close();
console.log(`${heading}, ${cpus().length} × ${cpus()[0].model}, load ${load}. Medians and ranges, from navigation.\n`);
console.log(`${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
