import { isProvoked } from '../../support/suites.js';
import { expect, test } from './fixtures.js';

/** Runs the page's own `window.checks`, each as a step. One throws on failure, and may return a note or `{ skipped }`. */
export async function runChecks(page, isWanted, { beforeEach, logged = [] } = {}) {
  test.setTimeout(900_000);
  const names = (await page.evaluate(() => Object.keys(window.checks))).filter(isWanted);
  expect(names.length).toBeGreaterThan(0);
  for (const name of names) {
    await beforeEach?.(name);
    await test.step(name, async (step) => {
      const outcome = await page.evaluate(
        (key) =>
          window.checks[key]().then(
            (note) => ({ note }),
            (error) => ({ error: error.message }),
          ),
        name,
      );
      expect.soft(outcome.error, name).toBeUndefined();
      logged.splice(0, Infinity, ...logged.filter((text) => !isProvoked(name, text)));
      const { skipped } = outcome.note ?? {};
      if (outcome.note) console.log(`${name}: ${skipped ? `skipped, as ${skipped}` : outcome.note}`);
      step.skip(Boolean(skipped), skipped);
    });
  }
}
