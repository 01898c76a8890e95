import { readdirSync } from 'node:fs';
import { pointerDriver } from '../support/pointer-driver.js';
import { runChecks } from './support/checks.js';
import { test } from './support/fixtures.js';

const files = readdirSync(new URL('../recipes', import.meta.url)).filter((name) => name.endsWith('.js'));

for (const recipe of files.map((name) => name.replace('.js', ''))) {
  test(`the recipe in ${recipe}.js @long`, async ({ page }) => {
    await page.exposeFunction('drive', await pointerDriver(page));
    await page.goto(`${process.env.RECIPES_URL}?${recipe}`);
    await page.evaluate(() => window.ready);
    await runChecks(page, () => true);
  });
}
