// The adapters beside the engines alone, as ratios in one run. --gpu measures the machine's own adapter.
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';
import { builtPage, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { printHead, printRow } from '../table.js';

const { values } = parseArgs({
  options: { gpu: { type: 'boolean' }, passes: { type: 'string', default: sized('7', '1') } },
});
/** The hills have `cells` a side, and the pointer leaps `leaps` times. */
const size = sized({ width: 1280, height: 720, cells: 708, leaps: 5 }, { width: 128, height: 72, cells: 16, leaps: 1 });
const server = await serve({ '/bench': await builtPage(new URL('.', import.meta.url)) });
const browser = await chromium.launch({ ...launchOptions({ software: !values.gpu }), headless: !values.gpu });
const page = await watchedPage(browser, {
  viewport: { width: size.width + 20, height: size.height + 20 },
  // The engines' own GPU pickers set this off.
  harmless: /GPU stall due to ReadPixels/,
});
const passes = Number(values.passes);
/** A page for each, so that no engine's context outlasts its turn. */
const measure = async (run, argument) => (await page.goto(`${server.origin}/bench/`), page.evaluate(run, argument));
const ms = (time) => `${Number(time.toPrecision(3))} ms`;

console.log(
  `${(2 * size.cells ** 2).toLocaleString('en-US')} triangles at ${size.width}×${size.height}, on ${values.gpu ? 'this GPU' : 'a software adapter'}. Medians of ${passes}.`,
);
printHead('Engine', 'API', 'Frame', 'Attached ÷ bare', 'Our pick', 'Speed-up', 'Lag in frames: by a pick, by pixel');
for (const webgl of [false, true]) {
  for (const name of ['three.js', ...(webgl ? ['WebGLRenderer'] : []), 'Babylon.js', 'PlayCanvas']) {
    const { bare, attached, pick, lag, ...own } = await measure((row) => window.measure(row), {
      name,
      webgl,
      passes,
      size,
    });
    const others = Object.entries(own).map(([kind, time]) => `${kind} ${(time / pick).toFixed(1)}×`);
    const frames = [ms(bare), `${(attached / bare).toFixed(2)}×`];
    printRow(
      name,
      webgl ? 'WebGL 2' : 'WebGPU',
      ...frames,
      ms(pick),
      others.join(', '),
      [lag.pick, lag.pixel].map((frames) => (frames === Infinity ? 'over 5' : frames)).join(', '),
    );
  }
}
printHead('WebGL 2', 'The classic shader in GLSL', 'A textured disc ÷ that', 'The same by its pixel');
for (const samples of [0, 4]) {
  const { classic, disc, cursor } = await measure((row) => window.measureDisc(...row), [size, samples, passes]);
  printRow(`${samples || 1}× depth`, ms(classic), ...[disc, cursor].map((time) => `${(time / classic).toFixed(2)}×`));
}
await browser.close();
server.close();
