// Shapes on real terrain, as multiples of the classic shader on the same depth. --gpu measures the machine's own adapter.
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import sirv from 'sirv';
import { launchOptions } from '../../support/chromium.js';
import { builtPage, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { printTable } from '../table.js';
import { terrainFile } from '../terrain.js';

const { values } = parseArgs({
  options: { gpu: { type: 'boolean' }, passes: { type: 'string', default: sized('9', '1') } },
});
const [width, height] = sized([1280, 720], [160, 90]);
const file = terrainFile();
const source = file
  ? { kind: 'file', name: 'terrain.tif', url: '/file/terrain.tif', bytes: null, corrections: {} }
  : { kind: 'seed', seed: 1, size: 1025 };

const server = await serve({
  '/bench': await builtPage(new URL('.', import.meta.url)),
  '/cesium': sirv(fileURLToPath(new URL('cesium/node_modules/cesium/Build/Cesium', import.meta.url))),
  '/file': (request, response) => response.end(file.bytes),
});
const browser = await chromium.launch({ ...launchOptions({ software: !values.gpu }), headless: !values.gpu });
const page = await watchedPage(browser, { harmless: /GPU stall due to ReadPixels/ });
await page.goto(`${server.origin}/bench/`);
const samples = sized([1, 4], [1]);
const options = { source, width, height, samples, passes: Number(values.passes), share: sized(1, 0.02) };
const { adapter, names, times } = await page.evaluate((given) => window.measure(given), options);
console.log(
  `${file?.name ?? 'Generated land'} at ${width}×${height} on ${adapter}, Chromium ${browser.version()}, ` +
    `${cpus().length} × ${cpus()[0].model}. Medians of ${values.passes} passes.`,
);
await browser.close();
server.close();

const ms = (time) => `${time.toFixed(1)} ms`;
const ratio = (name, count) => `${(times[name].whole / times[`classic ${count}`].whole).toFixed(1)}×`;
printTable(
  ['Shape pass ÷ classic shader', ...samples.map((count) => `${count}× depth`), 'With an outlier', 'Script'],
  [
    ['The classic shader', ...samples.map((count) => ms(times[`classic ${count}`].whole)), '', ''],
    ...names.map((name) => [
      name,
      ...samples.map((count) => ratio(`${name} ${count}`, count)),
      ratio(`${name} with an outlier`, 1),
      ms(times[`${name} 1`].script),
    ]),
  ],
);
printTable(
  ['Editing a path of 1,000 segments', 'Script, with the upload'],
  Object.entries({ alone: 'Alone', path: 'Beside 100,000 segments', polygons: 'Beside 1,000 polygons' }).map(
    ([name, label]) => [label, ms(times[`edit ${name}`].script)],
  ),
);
printTable(
  ['CesiumJS: added to a frame ÷ classic shader; an edit’s script', 'Ground primitives', 'Vector draping'],
  names.map((name) => [
    name,
    ...['volumes', 'vectors'].map((way) => `${ratio(`${name} ${way}`, 1)}; ${ms(times[`${name} ${way}`].script)}`),
  ]),
);
