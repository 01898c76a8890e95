import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';
import { OVER_THE_WALL } from './support/terrains.js';

async function expectFatal(page, address, pattern) {
  await page.goto(address);
  await expect(page.locator('body')).toHaveAttribute('data-state', 'error');
  await expect(page.getByRole('alert')).toHaveText(pattern);
}

test('a browser without WebGPU is told what to do', async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await expectFatal(page, process.env.DEMO_URL, /no WebGPU.*Chrome/);
  await expect(page.locator('.fatal img')).toHaveJSProperty('naturalWidth', 1200);
  await page.getByRole('link', { name: 'Learn how it works' }).click();
  await expect(page.locator('figure output')).toHaveCount(9);
});

test('a browser without an adapter is told what to do', async ({ playwright, launchOptions }) => {
  const browser = await playwright.chromium.launch({ ...launchOptions, args: ['--disable-gpu'] });
  await expectFatal(await browser.newPage(), process.env.DEMO_URL, /no graphics adapter.*hardware acceleration/);
  await browser.close();
});

test('an insecure origin is told what to do', async ({ page }) => {
  // Answered from the test's own server; the name is never looked up.
  await page.route('http://insecure.test/**', async (route) => {
    const url = route.request().url().replace('http://insecure.test/', process.env.DEMO_URL);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  await expectFatal(page, 'http://insecure.test/', /secure origin.*https/);
});

test('a lost device is rebuilt with the same terrain and view, again and again @long', async ({ demo, page }) => {
  await demo.openWall({ camera: OVER_THE_WALL, radius: 120 });
  const picks = await demo.hover(400, 300);
  const before = await demo.screenshot();
  for (let lost = 0; lost < 4; lost++) {
    await page.evaluate(async (i) => {
      window.gpu.devices[i].destroy();
      await window.gpu.devices[i].lost;
    }, lost);
    await demo.idle();
  }
  expect(await page.evaluate(() => window.gpu.devices.length)).toBe(5);
  expect((await demo.screenshot()).equals(before)).toBe(true);
  assertClose((await demo.picks()).depth, picks.depth, 0);
  expect(await demo.alert()).toBe('');
});

test('where there is only a compatibility-mode adapter, the demo runs within its limits @long', async ({
  demo,
  page,
}) => {
  await page.addInitScript(() => {
    const { requestAdapter } = GPU.prototype;
    GPU.prototype.requestAdapter = async function (options) {
      return options?.featureLevel === 'compatibility' ? requestAdapter.call(this, options) : null;
    };
    // And no more than every such device has.
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = function (options) {
      return requestDevice.call(this, { ...options, requiredLimits: {} });
    };
  });
  await demo.openWall({ camera: OVER_THE_WALL, view: 'error', panel: 'speed' });
  expect(await page.evaluate(() => window.gpu.devices[0].features.has('core-features-and-limits'))).toBe(false);
  for (const panel of ['ray', 'none']) await demo.follow({ camera: OVER_THE_WALL, panel });
  await demo.hidePanels();
  await page.setViewportSize({ width: 4400, height: 110 });
  await demo.nextFrames();
  expect(await page.$eval('#view', ({ width }) => width)).toBe(4096);
  const { depth, exact } = await demo.hover(2200, 70);
  assertClose(depth, exact, 1);
  expect(await demo.alert()).toBe('');
});
