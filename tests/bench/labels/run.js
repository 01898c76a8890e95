// `visible` and `pickMany` beside three-mesh-bvh, as ratios in one run. --gpu measures on the machine's own adapter.
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';
import { median } from '../../support/close.js';
import { builtPage, serve } from '../../support/serve.js';
import { watchedPage } from '../page.js';
import { sized } from '../size.js';
import { printHead, printRow } from '../table.js';

const { values } = parseArgs({ options: { gpu: { type: 'boolean' } } });
const size = sized({ width: 1280, height: 720, cells: 708 }, { width: 128, height: 72, cells: 16 });
const [passes, calls] = sized([9, 20], [1, 1]);
const server = await serve({ '/bench': await builtPage(new URL('.', import.meta.url)) });
const browser = await chromium.launch({ ...launchOptions({ software: !values.gpu }), headless: !values.gpu });
const page = await watchedPage(browser);
const session = await page.context().newCDPSession(page);
// The processor time of all the main thread's tasks, so that polling and decoding count, and waiting doesn't.
await session.send('Performance.enable', { timeDomain: 'threadTicks' });
const busy = async () =>
  1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;

const CASES = [
  ['bvh', 1000],
  ['visible', 1000],
  ['visible', 10_000],
  ['pickMany', 1000],
  ['pickMany', 10_000],
  ['picks', 1000],
];
console.log(
  `${(2 * size.cells ** 2).toLocaleString('en-US')} triangles at ${size.width}×${size.height}, on ${values.gpu ? 'this GPU' : 'a software adapter'}. Main-thread time of a call: medians of ${passes} passes of ${calls}.`,
);
for (const webgl of [false, true]) {
  await page.goto(`${server.origin}/bench/`);
  const { hidden, lost, extra, deep } = await page.evaluate((setup) => window.setUp(setup), { ...size, webgl });
  const times = CASES.map(() => []);
  // The first pass warms up.
  for (let pass = 0; pass <= passes; pass++) {
    for (const [i, [way, count]] of CASES.entries()) {
      const before = await busy();
      await page.evaluate((args) => window.repeat(...args), [way, count, calls]);
      if (pass > 0) times[i].push(((await busy()) - before) / calls);
    }
  }
  console.log(
    `\n${webgl ? 'WebGL 2' : 'WebGPU'}: of 10,000 points, rays find ${hidden} hidden in view. visible shows ${extra} of those, ${deep} of them over 3 pixels from an outline, and hides ${lost} others.`,
  );
  printHead('Way', 'Points', 'Time', '÷ three-mesh-bvh at 1,000', '÷ itself at 1,000');
  CASES.forEach(([way, count], i) => {
    const [time, peer, own] = [i, 0, CASES.findIndex(([other]) => other === way)].map((at) => median(times[at]));
    printRow(way, count, `${time.toFixed(2)} ms`, `${(time / peer).toFixed(2)}×`, `${(time / own).toFixed(1)}×`);
  });
}
await browser.close();
server.close();
