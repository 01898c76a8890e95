import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';

test.beforeEach(({ page }) => page.goto(process.env.HOSTS_URL));

test('the library on bare devices', async ({ page }) => {
  test.slow();
  const names = await page.evaluate(() => Object.keys(window.checks));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const outcome = await test.step(name, () =>
      page.evaluate(
        (key) =>
          window.checks[key]().then(
            (note) => ({ note }),
            (error) => ({ error: error.message }),
          ),
        name,
      ),
    );
    expect.soft(outcome.error, name).toBeUndefined();
    if (outcome.note) console.log(`${name}: ${outcome.note}`);
  }
});

test.describe(() => {
  test.use({ deviceScaleFactor: 1.25 });

  test('pointerToPixel under scroll, border, padding and uneven scale, with another element as the target', async ({
    page,
  }) => {
    for (const sizing of [
      'box-sizing: content-box; width: 200.5px; height: 100px',
      'box-sizing: border-box; width: 230.5px; height: 122px',
    ]) {
      await page.evaluate((style) => {
        document.body.style.cssText = 'margin: 0; width: 3000px; height: 3000px';
        document.body.innerHTML = `
          <canvas width="401" height="300" style="position: absolute; left: 300px; top: 500px; ${style};
            border: solid; border-width: 4px 4px 8px 12px; padding: 7px 9px 3px 5px;
            transform-origin: 0 0; transform: scale(2, 0.5)"></canvas>
          <div style="position: fixed; inset: 0"></div>`;
        scrollTo(200, 400);
        onpointermove = (event) => (window.pixel = window.pointerToPixel(event, document.querySelector('canvas')));
      }, sizing);
      for (const [x, y] of [
        [134, 105.5],
        [335, 130],
        [535, 155.5],
        [20, 300],
      ]) {
        await page.mouse.move(x, y);
        // The content starts at 100 + 2·17 across and 100 + 11/2 down, and shows at 401 × 50.
        assertClose(await page.evaluate(() => window.pixel), [x - 134, (y - 105.5) * 6], 1e-3);
      }
    }
    await page.evaluate(() => (document.querySelector('canvas').hidden = true));
    await page.mouse.move(200, 120);
    expect(await page.evaluate(() => window.pixel)).toBeNull();
  });
});
