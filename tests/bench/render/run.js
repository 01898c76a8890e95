// Frame times as ratios in one run. --gpu measures the machine's own adapter in place of the software one.
// --only frames, or --only discs, leaves out the other tables.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';
import { builtPage, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { printTable } from '../table.js';
import { terrainFile } from '../terrain.js';

const { values } = parseArgs({
  options: { gpu: { type: 'boolean' }, only: { type: 'string' }, passes: { type: 'string', default: sized('9', '1') } },
});
const [width, height] = sized([1280, 720], [160, 90]);
const generated = (size, withPeer) => ({ name: `${size}²`, source: { kind: 'seed', seed: 1, size }, withPeer });
// The demo generates nothing under 1025², so in a tiny run the peers get only the file.
const terrains = sized([generated(1025, true), generated(4097, false)], [generated(1025, false)]);
const file = terrainFile();
if (file) {
  const source = { kind: 'file', name: 'terrain.tif', url: '/file/terrain.tif', bytes: null, corrections: {} };
  terrains.push({ name: file.name, source, withPeer: true });
}

const server = await serve({
  '/bench': await builtPage(new URL('.', import.meta.url)),
  '/file': (request, response) => response.end(file.bytes),
});
const browser = await chromium.launch({ ...launchOptions({ software: !values.gpu }), headless: !values.gpu });
const page = await watchedPage(browser);
await page.goto(`${server.origin}/bench/`);
const { adapter, frames } = await page.evaluate((options) => window.measure(options), {
  terrains,
  width,
  height,
  only: values.only,
  passes: Number(values.passes),
});
console.log(
  `${width}×${height} on ${adapter}, Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. Medians of ${values.passes} passes.`,
);
await browser.close();
server.close();

const frameOf = (name, kind) => frames.find((frame) => frame.name === name && frame.kind === kind);
const names = terrains.map(({ name }) => name);
const cell = (frame) =>
  frame
    ? `${frame.time.toFixed(1)} ms${frame.triangles ? `, ${Math.round(frame.triangles / 1000)} k triangles` : ''}`
    : '';
const ratio = (a, b) => (a && b && a !== b ? `${(a.time / b.time).toFixed(2)}×` : '');
const within = (a, b) => names.map((name) => ratio(frameOf(name, a), frameOf(name, b)));
const againstSmall = (kind) =>
  names.map((name) => (name === '4097²' ? ratio(frameOf(name, kind), frameOf('1025²', kind)) : ''));

const KINDS = {
  three: 'three.js, full grid',
  'three 4×': 'three.js, full grid, multisampled',
  drag: 'Drag frame',
  rest: 'Frame at rest',
  hover: 'Hover frame',
};
if (values.only !== 'discs') {
  printTable(
    ['Frame', ...names],
    Object.entries(KINDS).map(([kind, label]) => [label, ...names.map((name) => cell(frameOf(name, kind)))]),
  );
  printTable(
    ['Ratio', ...names],
    [
      ['three.js ÷ drag frame', ...within('three', 'drag')],
      ['three.js ÷ frame at rest', ...within('three', 'rest')],
      ['The same, both multisampled', ...within('three 4×', 'rest')],
      ['Drag frame ÷ 1025²’s', ...againstSmall('drag')],
      ['Frame at rest ÷ 1025²’s', ...againstSmall('rest')],
      ['Frame at rest ÷ hover frame', ...within('rest', 'hover')],
      ['Drag frame ÷ hover frame', ...within('drag', 'hover')],
    ],
  );
}

const DISCS = [
  ['disc', 'A textured disc over 5% of the frame'],
  ['cursor', 'The same as a cursor, given by its pixel'],
  ['angled', 'That cursor with maxAngle'],
  ['banded', '500 small rings with heightBand'],
  ['rings', '500 small rings without'],
];
if (values.only !== 'frames') {
  printTable(
    ['Disc pass ÷ classic shader', ...names],
    [1, 4].flatMap((samples) => [
      [`The classic shader, ${samples}× depth`, ...names.map((name) => cell(frameOf(name, `classic ${samples}`)))],
      ...DISCS.map(([kind, label]) => [label, ...within(`${kind} ${samples}`, `classic ${samples}`)]),
    ]),
  );
}
