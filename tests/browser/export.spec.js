import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from './support/fixtures.js';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('an engine’s export lists its numbers, and a PNG’s zip opens as the same terrain @long', async ({
  demo,
  page,
}) => {
  await demo.openWall({ panel: 'sculpt' });
  const exported = async (format) => {
    await page.selectOption('#export-format', format);
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#export')]);
    return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
  };
  const unity = await exported('unity');
  expect(Object.keys(unzipSync(unity.buffer))).toEqual(['wall-export-unity_129x129.raw', 'README.txt']);
  await page.locator('[data-fact="Terrain Size X"] button').click();
  await demo.idle();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('1000');

  const zip = await exported('png');
  await expect(page.locator('#export-notes dl')).toHaveCount(0);
  await page.setInputFiles('#terrain-file', { ...zip, mimeType: 'application/zip' });
  await expect(page.locator('#terrain-facts')).toContainText('PNG');
  await expect(page.locator('#terrain-facts')).toContainText('101 × 101');
  await expect(page.locator('[role=alert]')).toBeEmpty();
});
