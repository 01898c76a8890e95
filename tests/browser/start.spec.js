import { expect, test } from './support/fixtures.js';

test.use({ viewport: { width: 480, height: 300 } });

/** Runs in the page. Workers' results wait for `window.release()`. */
function holdResults() {
  const released = new Promise((resolve) => (window.release = resolve));
  const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, 'onmessage');
  Object.defineProperty(Worker.prototype, 'onmessage', {
    set(handle) {
      set.call(this, handle && ((event) => (event.data.result ? released.then(() => handle(event)) : handle(event))));
    },
  });
}

test('the rough land can be picked and steered, but takes no pin, stroke or link', async ({ demo, page }) => {
  const link = '#v=1&seed=1&pins=7,4400,0,5000';
  await page.addInitScript(holdResults);
  await page.goto(process.env.DEMO_URL + link);
  await demo.hidePanels();
  const pressButton = (selector) => page.locator(selector).dispatchEvent('click');
  await expect(page.locator('[data-pick=depth]')).toHaveAttribute('data-point', /\d/, { timeout: 60_000 });

  await page.mouse.click(240, 220);
  expect(await demo.alert()).toContain('still being made');
  await page.keyboard.press('Enter');
  await pressButton('[data-panel=sculpt]');
  // With the brush asleep, this drags the camera.
  await page.mouse.down();
  await page.mouse.move(300, 220);
  await page.mouse.up();
  for (const button of ['#dismiss', '#export']) await pressButton(button);
  expect([await demo.alert(), await page.locator('#export-notes').textContent()]).toEqual([
    expect.stringContaining('still being made'),
    '',
  ]);
  await expect(page.locator('body')).toHaveAttribute('data-state', 'loading');
  expect(new URL(page.url()).hash).toBe(link);

  await page.evaluate(() => window.release());
  await demo.idle();
  const values = Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
  expect(values).toMatchObject({ pins: '7,4400,0,5000', panel: 'sculpt' });
  expect(parseFloat(values.camera)).toBeLessThan(3900);
  expect(await demo.alert()).toBe('');
});
