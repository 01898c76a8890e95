import { existsSync } from 'node:fs';
import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';

const MACKAY = '../shared/terrain/mackay_idaho_f32_deflate_utm.tif';

test('on real terrain, a line of 3 pixels is that wide, with few gaps and strays @long', async ({ page }) => {
  test.skip(!existsSync(MACKAY), `${MACKAY} is not there`);
  await page.route('**/terrain.tif', (route) => route.fulfill({ path: MACKAY }));
  await page.goto(process.env.DRAPING_URL);
  const options = { url: '/terrain.tif', widths: [3, 12], cameras: ['above', 'raised', 'ridge', 'ground'] };
  const results = await page.evaluate((given) => window.measureLines(given), options);
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  for (const { camera, asked, width, gaps, strays, pixels } of results) {
    console.log(`${asked} px, ${camera}: ${width.toFixed(2)} px, ${percent(gaps)} gaps, ${percent(strays)} strays`);
    expect(pixels).toBeGreaterThan(5000);
    assertClose(width, asked, 0.1 * asked, `${asked} px, ${camera}`);
    if (asked !== 3 || !['above', 'raised'].includes(camera)) continue;
    expect(gaps).toBeLessThanOrEqual(0.03);
    expect(strays).toBeLessThanOrEqual(0.02);
  }
});
