import { runChecks } from './support/checks.js';
import { test } from './support/fixtures.js';

for (const engine of ['three', 'babylon', 'playcanvas']) {
  test.describe(engine, () => {
    const load = async (page) => {
      await page.goto(`${process.env.ENGINES_URL}?${engine}`);
      await page.evaluate(() => window.ready.then(() => {}));
    };
    test.beforeEach(({ page }) => load(page));
    test('the adapter', ({ page }) => runChecks(page, (name) => !name.endsWith('@long')));
    // A page each: three.js's renderers share state, and by itself it draws nothing after some others' set-ups.
    test('the adapter in every set-up @long', ({ page }) =>
      runChecks(
        page,
        (name) => name.endsWith('@long'),
        () => load(page),
      ));
  });
}
