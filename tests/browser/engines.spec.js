import { runChecks } from './support/checks.js';
import { test } from './support/fixtures.js';

for (const engine of ['three', 'babylon', 'playcanvas']) {
  test.describe(engine, () => {
    test.beforeEach(async ({ page }) => {
      await page.goto(`${process.env.ENGINES_URL}?${engine}`);
      await page.evaluate(() => window.ready.then(() => {}));
    });
    test('the adapter', ({ page }) => runChecks(page, (name) => !name.endsWith('@long')));
    test('the adapter in every set-up @long', ({ page }) => runChecks(page, (name) => name.endsWith('@long')));
  });
}
