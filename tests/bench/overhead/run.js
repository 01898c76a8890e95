// What being attached costs an app's main thread, as ratios in one run. --gpu measures the machine's own adapter, and
// --only takes a pattern for the rows.
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';
import { median } from '../../support/close.js';
import { garbageOf } from '../../support/garbage.js';
import { builtPage, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { printHead, printRow } from '../table.js';

const { values } = parseArgs({
  options: {
    gpu: { type: 'boolean' },
    only: { type: 'string', default: sized('', 'WebGLRenderer') },
    rounds: { type: 'string', default: sized('40', '1') },
  },
});
const [MESHES, DISCS, WARM_UP] = sized([5000, 10_000, 40], [10, 10, 1]);
const rounds = Number(values.rounds);
/** Small, so that a software adapter leaves the thread a core of its own. */
const SIZE = { width: 320, height: 180 };
const ROWS = [
  ['three.js', 'WebGPU', 'three'],
  ['Babylon.js', 'WebGPU', 'babylon'],
  ['PlayCanvas', 'WebGPU', 'playcanvas'],
  ['three.js, WebGPURenderer', 'WebGL 2', 'three'],
  ['three.js, WebGLRenderer', 'WebGL 2', 'classic'],
  ['Babylon.js', 'WebGL 2', 'babylon'],
  ['PlayCanvas', 'WebGL 2', 'playcanvas'],
].filter((row) => new RegExp(values.only).test(row.join(' ')));

const server = await serve({ '/bench': await builtPage(new URL('.', import.meta.url), { libraryApart: true }) });
const browser = await chromium.launch({ ...launchOptions({ software: !values.gpu }), headless: !values.gpu });
const ms = (time) => `${Number(time.toPrecision(3))} ms`;

/** Each has a process of its own, so that an attached one can't slow a bare one's compiled code. */
async function open([, api, name], meshes) {
  const page = await watchedPage(browser, { viewport: { width: 400, height: 300 } });
  await page.goto(`${server.origin}/bench/`);
  await page.evaluate((setup) => window.setUp(setup), { name, webgl: api === 'WebGL 2', meshes, ...SIZE });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const threadTime = async () =>
    1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const draw = (count) => page.evaluate((frames) => window.timeFrames(frames), count);
  /** The thread's own processor time, and the time by the clock, which takes in any wait for the GPU's process. */
  const timeFrame = async () => {
    const before = await threadTime();
    const [wall] = await draw(1);
    return { cpu: (await threadTime()) - before, wall };
  };
  const garbage = async () => `${Math.round((await garbageOf(page, () => draw(4))) / 4000)} KB`;
  return { page, draw, timeFrame, garbage };
}

async function showCursor({ page }) {
  await page.mouse.move(SIZE.width / 2, SIZE.height / 2 + 30);
  await page.evaluate(() => window.setCursor({ radius: 1 }));
}

async function checkDraped({ page }) {
  if ((await page.evaluate(() => window.drapes())) !== 1) throw new Error('Nothing was draped');
}

/** One frame of each page in turn, so that all meet the same weather. */
async function interleaved(pages, count) {
  const samples = pages.map(() => []);
  for (let round = 0; round < count; round++) {
    for (const [i, { timeFrame }] of pages.entries()) samples[i].push(await timeFrame());
  }
  return samples;
}

console.log(
  `At ${SIZE.width}×${SIZE.height}, on ${values.gpu ? 'this GPU' : 'a software adapter'}. Medians of ${rounds}.`,
);
printHead(`${MESHES} meshes`, 'API', 'Bare', 'Bare again', 'Idle', 'With a cursor', 'By the clock', 'Our garbage');
for (const row of ROWS) {
  const pages = [];
  while (pages.length < 4) pages.push(await open(row, MESHES));
  const [idle, cursor] = pages.slice(2);
  for (const { page } of [idle, cursor]) await page.evaluate(() => window.attach());
  await showCursor(cursor);
  for (const { draw } of pages) await draw(WARM_UP);
  await checkDraped(cursor);
  const [own, ...others] = await interleaved(pages, rounds);
  const ratio = (samples, kind) =>
    `${median(samples.map((one, i) => one[kind] / Math.max(own[i][kind], 0.1))).toFixed(2)}×`;
  printRow(
    ...row.slice(0, 2),
    ms(median(own.map(({ cpu }) => cpu))),
    ...others.map((samples) => ratio(samples, 'cpu')),
    others
      .slice(1)
      .map((samples) => ratio(samples, 'wall'))
      .join(', '),
    await cursor.garbage(),
  );
  for (const { page } of pages) await page.close();
}

printHead(`${DISCS} discs`, 'API', 'With a band', 'Without', 'Our garbage', 'First cursor frame', 'After prepare()');
for (const row of ROWS) {
  const firstFrames = [];
  for (const prepares of [false, true]) {
    const app = await open(row, 0);
    await app.page.evaluate(() => window.attach());
    await app.draw(2);
    await showCursor(app);
    if (prepares) await app.page.evaluate(() => window.prepare());
    firstFrames.push(ms((await app.timeFrame()).wall));
    await checkDraped(app);
    await app.page.close();
  }
  const [empty, app] = [await open(row, 0), await open(row, 0)];
  for (const { page } of [empty, app]) await page.evaluate(() => window.attach());
  const times = [];
  for (const heightBand of [0.1, undefined]) {
    await app.page.evaluate((discs) => window.setDiscs(...discs), [DISCS, heightBand]);
    for (const { draw } of [empty, app]) await draw(Math.ceil(WARM_UP / 4));
    await checkDraped(app);
    const [without, withDiscs] = await interleaved([empty, app], Math.ceil(rounds / 4));
    times.push(ms(median(withDiscs.map(({ wall }, i) => wall - without[i].wall))));
  }
  printRow(...row.slice(0, 2), ...times, await app.garbage(), ...firstFrames);
  for (const { page } of [empty, app]) await page.close();
}
await browser.close();
server.close();
