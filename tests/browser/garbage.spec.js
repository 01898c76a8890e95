// Allocation for each draw or disc. Code allocates until it is optimised, so here V8 does that at once and not on the side.
import { launchOptions } from '../support/chromium.js';
import { garbageOf } from '../support/garbage.js';
import { WEBGL_RIGS, WEBGPU_RIGS } from '../support/suites.js';
import { expect, test } from './support/fixtures.js';

const options = launchOptions();
test.use({
  launchOptions: {
    ...options,
    args: [...options.args, '--js-flags=--no-concurrent-recompilation --no-concurrent-osr'],
  },
});

const [MESHES, DISCS] = [2000, 6000];
/** For each draw or disc. A quarter of them are draws, so one small object for each draw is enough to exceed it. */
const MOST_BYTES = 2;

for (const rig of [...WEBGPU_RIGS, ...WEBGL_RIGS]) {
  test(`${rig} makes no garbage for each draw or disc @long`, async ({ page }) => {
    const [name, api] = rig.split('-');
    await page.goto(process.env.OVERHEAD_URL);
    await page.evaluate((setup) => window.setUp(setup), {
      name,
      webgl: Boolean(api),
      meshes: 0,
      width: 96,
      height: 64,
    });
    const draw = (count) => page.evaluate((frames) => window.timeFrames(frames), count);
    const steadyGarbage = async (frames) => (await draw(frames), (await garbageOf(page, () => draw(2))) / 2);
    await page.evaluate(() => (window.attach(), window.setDiscs(1, 0.1)));
    const few = await steadyGarbage(6);
    await page.evaluate(([meshes, discs]) => (window.addMeshes(meshes), window.setDiscs(discs, 0.1)), [MESHES, DISCS]);
    const many = await steadyGarbage(14);
    console.log(`${rig}: ${Math.round(few / 1000)} KB a frame with few, and ${Math.round(many / 1000)} KB with many`);
    expect(await page.evaluate(() => window.drapes())).toBe(1);
    expect(few, 'what any frame allocates').toBeGreaterThan(5000);
    expect((many - few) / (MESHES + DISCS)).toBeLessThan(MOST_BYTES);
  });
}
