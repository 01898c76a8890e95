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
/** What a frame with a drape allocates whatever it holds is 40 to 110 KB. An object for each draw would add 80 KB or more. */
const MOST_BYTES = 130_000;

for (const rig of [...WEBGPU_RIGS, ...WEBGL_RIGS]) {
  test(`${rig} makes no garbage for each draw or disc @long`, async ({ page }) => {
    const [name, api] = rig.split('-');
    await page.goto(process.env.OVERHEAD_URL);
    await page.evaluate((setup) => window.setUp(setup), {
      name,
      webgl: Boolean(api),
      meshes: MESHES,
      width: 96,
      height: 64,
    });
    const draw = (count) => page.evaluate((frames) => window.timeFrames(frames), count);
    const steadyGarbage = async () => (await draw(14), (await garbageOf(page, () => draw(2))).bytes / 2);
    const bare = await steadyGarbage();
    await page.evaluate((count) => (window.attach(), window.setDiscs(count, 0.1)), DISCS);
    const added = (await steadyGarbage()) - bare;
    console.log(`${rig}: ${Math.round(added / 1000)} KB a frame`);
    expect(await page.evaluate(() => window.drapes())).toBe(1);
    expect(added).toBeLessThan(MOST_BYTES);
  });
}
