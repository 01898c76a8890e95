// In order, on one page.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import { cameraOfLink } from '../browser/support/oracle.js';
import { assertClose, gap } from '../support/close.js';

async function idle(page) {
  await page.waitForSelector('body[data-state=idle], body[data-state=error]', { timeout: 120_000 });
  assert.equal(await page.$eval('[role=alert]', (alert) => alert.textContent), '');
}

const pickOf = (page, method) =>
  page.$eval(`[data-pick=${method}]`, ({ dataset }) => dataset.point.split(' ').map(Number));
const cameraOf = async (page) => cameraOfLink(await page.evaluate(() => location.href), page.viewport());

async function hover(page, x, y) {
  await page.mouse.move(x, y);
  await idle(page);
  const [depth, exact, camera] = [await pickOf(page, 'depth'), await pickOf(page, 'exact'), await cameraOf(page)];
  assertClose(camera.project(depth), [x + 0.5, y + 0.5], 1e-3, 'the depth pick’s pixel');
  assertClose(gap(depth, exact) / gap(exact, camera.eye), 0, 0.01, 'the depth pick against the cast');
  return exact;
}

export const demoChecks = {
  async starts(page, address) {
    await page.goto(address);
    await idle(page);
  },

  async 'picks under the pointer, and drapes the disc there'(page) {
    const colorThere = async () => [
      ...PNG.sync
        .read(Buffer.from(await page.screenshot()))
        .data.subarray(4 * (1000 * 330 + 760))
        .subarray(0, 3),
    ];
    const before = await colorThere();
    await hover(page, 760, 330);
    const after = await colorThere();
    assert(after[0] > before[0] + 20 && after[0] > after[2] + 60, `from ${before} to ${after}`);
  },

  async 'keeps the ground under a drag'(page) {
    const held = await hover(page, 600, 400);
    await page.mouse.down();
    await page.mouse.move(520, 460, { steps: 8 });
    await page.mouse.up();
    await idle(page);
    assertClose((await cameraOf(page)).project(held), [520.5, 460.5], 0.6);
  },

  async 'sculpts, and marks an error in the shader'(page) {
    await page.click('[data-panel=sculpt]');
    const before = await hover(page, 500, 420);
    await page.mouse.down();
    await page.mouse.move(540, 420, { steps: 4 });
    await page.mouse.up();
    await idle(page);
    assert((await hover(page, 500, 420))[1] > before[1] + 1);

    await page.click('[data-panel=shader]');
    await idle(page);
    await page.click('.cm-line:nth-child(8)');
    await page.keyboard.type('oops');
    await idle(page);
    assert.match(await page.$eval('#shader-status', ({ textContent }) => textContent), /^Line 8: /);
    await page.click('[data-panel=shader]');
  },

  async 'opens a file'(page) {
    await (
      await page.$('#terrain-file')
    ).uploadFile(fileURLToPath(new URL('../unit/io/fixtures/float32-zstd.tif', import.meta.url)));
    await page.waitForFunction(() => location.hash.includes('float32-zstd.tif'));
    await hover(page, 500, 300);
  },
};
