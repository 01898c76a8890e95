import { pointerDriver } from '../support/pointer-driver.js';
import { freshPageRule, isSampled, WEBGL_RIGS, WEBGPU_RIGS } from '../support/suites.js';
import { runChecks } from './support/checks.js';
import { test } from './support/fixtures.js';

/** One set-up that takes in most of an adapter: antialiasing, an effect, a pixel ratio and a camera with a parent. */
const isQuick = (name) => name === '{"antialias":true,"effect":true,"ratio":1.5,"parent":true}';

const runnerFor = (rig) => async (page, address, isWanted, options) => {
  const load = async () => {
    await page.goto(`${address}?${rig}`, { timeout: 120_000 });
    await page.evaluate(() => window.ready.then(() => {}));
  };
  await page.exposeFunction('drive', await pointerDriver(page));
  await load();
  const needsLoad = freshPageRule(rig);
  await runChecks(page, isWanted, { beforeEach: (name) => needsLoad(name) && load(), ...options });
};

for (const rig of [...WEBGPU_RIGS, ...WEBGL_RIGS]) {
  test.describe(rig, () => {
    const run = runnerFor(rig);
    test('the adapter through an effect', ({ page, logged }) =>
      run(page, process.env.ENGINES_URL, isQuick, { logged }));
    test('the adapter in every other set-up @long', ({ page, logged }) =>
      run(page, process.env.ENGINES_URL, (name) => !isQuick(name), { logged }));
    test('the oldest release @oldest', ({ page, logged }) => run(page, process.env.OLDEST_URL, isSampled, { logged }));
  });
}

// It keeps debug groups open in its passes, which these checks break into.
test.describe('PlayCanvas’s debug build', () => {
  const run = runnerFor('playcanvasDebug');
  const breaksPass = (name) => isQuick(name) || /^(\{"handle":true\}|excluded units)/.test(name);
  test('the newest release @long', ({ page, logged }) => run(page, process.env.ENGINES_URL, breaksPass, { logged }));
  test('the oldest release @oldest', ({ page, logged }) => run(page, process.env.OLDEST_URL, breaksPass, { logged }));
});
