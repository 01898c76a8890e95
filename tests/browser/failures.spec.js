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
  await page.setViewportSize({ width: 360, height: 480 });
  await expectFatal(page, process.env.DEMO_URL, /no WebGPU.*Chrome/);
  const links = page.getByRole('link');
  await expect(links).toHaveText([
    'Learn how it works',
    'raw WebGL 2',
    'three.js',
    /survey/,
    'Babylon.js',
    'PlayCanvas',
  ]);
  await expect(links.last()).toBeInViewport({ ratio: 1 });
  await expect(page.locator('.fatal img')).toHaveJSProperty('naturalWidth', 1200);
  await page.getByRole('link', { name: 'Learn how it works' }).click();
  await expect(page.locator('figure output')).toHaveCount(9);
});

test('a browser without an adapter is told what to do', async ({ playwright, launchOptions }) => {
  const browser = await playwright.chromium.launch({ ...launchOptions, args: ['--disable-gpu'] });
  await expectFatal(await browser.newPage(), process.env.DEMO_URL, /no graphics adapter.*hardware acceleration/);
  await browser.close();
});

test('with no WebGL 2 either, only the explainer is offered, and each example says what it needs', async ({ page }) => {
  await page.addInitScript(() => {
    delete Navigator.prototype.gpu;
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await expectFatal(page, process.env.DEMO_URL, /no WebGPU/);
  await expect(page.getByRole('link')).toHaveText(['Learn how it works']);
  for (const name of ['raw', 'webgl', 'three', 'survey', 'babylon', 'playcanvas']) {
    const need = { raw: 'WebGPU', webgl: 'WebGL 2' }[name] ?? 'WebGPU or WebGL 2';
    await expectFatal(page, `${process.env.DEMO_URL}examples/${name}/index.html`, new RegExp(`needs ${need}, which`));
  }
});

test('an example whose script doesn’t come says so', async ({ page, expectedMessages }) => {
  expectedMessages.push(/Failed to load resource/);
  await page.route('**/*.js', (route) => route.abort());
  for (const name of ['webgl', 'three']) {
    await expectFatal(page, `${process.env.DEMO_URL}examples/${name}/index.html`, /could not be downloaded/);
  }
});

test.describe(() => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  for (const name of ['raw', 'webgl', 'three']) {
    test(`the example ${name} answers a tap, and says when it loses the GPU @long`, async ({
      demo,
      page,
      expectedMessages,
    }) => {
      expectedMessages.push(/context.lost/i);
      await demo.open(`examples/${name}/index.html`);
      await page.locator('#view').tap();
      await expect(page.locator('[data-pick]')).toHaveText(/\d, /);
      await page.$eval('#view', (canvas) =>
        window.gpu.devices.length > 0
          ? window.gpu.devices[0].destroy()
          : canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext(),
      );
      await expect(page.getByRole('alert')).toHaveText(/taken the GPU.*Reload/);
    });
  }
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
