// The page on which visitors run the checks of tests/hosts/. Its whole run is also how CI runs their sweeps in Chromium.
import { violationsOn } from './support/axe.js';
import { expect, test } from './support/fixtures.js';

const BRIEF = '?only=off the texture';

async function run(page, query) {
  await page.goto(`${process.env.DEMO_URL}check/index.html${query}`);
  await page.waitForSelector('body[data-state=idle]');
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.getByRole('button', { name: 'Run the checks' }).click();
  await page.waitForSelector('#verdict h2', { timeout: 0 });
  expect(requests).toEqual([]);
  return { verdict: await page.textContent('#verdict'), report: await page.inputValue('#report') };
}

test.describe(() => {
  test.use({ expectedMessages: [/CONTEXT_LOST_WEBGL: loseContext/] });

  test('every check of the library passes on both APIs, and the report can be copied @long', async ({
    page,
    context,
  }) => {
    test.setTimeout(1_800_000);
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    const { verdict, report } = await run(page, '');
    console.log(report);
    expect(report).not.toContain('FAILED');
    expect(verdict).toMatch(/works here, on WebGPU and WebGL 2.*in software/);
    await page.getByRole('button', { name: 'Copy the report' }).click();
    await expect(page.locator('#copied')).toHaveText('Copied.');
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(report);

    const total = await page.getAttribute('progress', 'value');
    let known = 0;
    for (const query of ['', '?webgl']) {
      await page.goto(process.env.HOSTS_URL + query);
      known += await page.evaluate(() => Object.keys(window.checks).length);
    }
    expect([report.match(/^passed/gm).length, Number(total)]).toEqual([known, known]);
  });
});

test('the device check names a failure, and an API that is missing', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.addInitScript(() => {
    delete Navigator.prototype.gpu;
    WebGL2RenderingContext.prototype.drawArrays = () => {};
  });
  const { verdict, report } = await run(page, BRIEF);
  expect(verdict).toMatch(/1 of 1 checks failed.*WebGPU was not checked/);
  expect(report).toMatch(/WebGL 2: .*SwiftShader[^]*FAILED {2}WebGL 2 {2}off the texture/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await violationsOn(page)).toEqual([]);
});

test('the device check says when no check has the name asked for @long', async ({ page }) => {
  expect((await run(page, '?only=<b>none')).verdict).toMatch(/No check has “<b>none” in its name/);
});

test('the device check gives no verdict where it can’t see @long', async ({ page }) => {
  await page.addInitScript(() => {
    delete Navigator.prototype.gpu;
    CanvasRenderingContext2D.prototype.getImageData = (x, y, width, height) => new ImageData(width, height);
  });
  expect((await run(page, BRIEF)).verdict).toMatch(/Nothing could be checked.*fingerprinting/);
});
