import { pointerDriver } from '../support/pointer-driver.js';
import { isSampled, WEBGL_RIGS, WEBGPU_RIGS } from '../support/suites.js';
import { runChecks } from './support/checks.js';
import { test } from './support/fixtures.js';

/** One set-up that takes in most of an adapter: antialiasing, an effect, a pixel ratio and a camera with a parent. */
const isQuick = (name) => name === '{"antialias":true,"effect":true,"ratio":1.5,"parent":true}';

for (const rig of [...WEBGPU_RIGS, ...WEBGL_RIGS]) {
  test.describe(rig, () => {
    /** A page for each check: three.js's renderers share state, and by itself it draws nothing after some others. */
    const run = async (page, address, isWanted, options) => {
      const load = async () => {
        await page.goto(`${address}?${rig}`, { timeout: 120_000 });
        await page.evaluate(() => window.ready.then(() => {}));
      };
      await page.exposeFunction('drive', await pointerDriver(page));
      await load();
      await runChecks(page, isWanted, { beforeEach: load, ...options });
    };
    test('the adapter through an effect', ({ page, logged }) =>
      run(page, process.env.ENGINES_URL, isQuick, { logged }));
    test('the adapter in every other set-up @long', ({ page, logged }) =>
      run(page, process.env.ENGINES_URL, (name) => !isQuick(name), { logged }));
    test('the oldest release @oldest', ({ page, logged }) => run(page, process.env.OLDEST_URL, isSampled, { logged }));
  });
}
