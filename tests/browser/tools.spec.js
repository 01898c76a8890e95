import { readFileSync } from 'node:fs';
import { fromArrayBuffer } from 'geotiff';
import { assertClose } from '../support/close.js';
import { Demo } from './support/demo.js';
import { expect, test } from './support/fixtures.js';
import { FROM, press, riseAt, SCULPT, TO } from './support/sculpting.js';
import { asciiGrid, OVER_THE_WALL, planeAt } from './support/terrains.js';

async function exported(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  const image = await (await fromArrayBuffer(new Uint8Array(readFileSync(await download.path())).buffer)).getImage();
  return { origin: image.getOrigin(), values: (await image.readRasters())[0] };
}

test('a stroke, its undo and redo, the keys, and the export', async ({ demo, page }) => {
  await demo.openWall(SCULPT);
  await page.mouse.move(790, 440);
  await demo.idle();
  const before = await demo.screenshot();
  await demo.drag(FROM, TO);
  expect(await riseAt(demo)).toBeGreaterThan(10);
  expect.soft(await demo.screenshot()).toMatchSnapshot('stroke.png');
  await expect(page.locator('#edited')).toContainText('Links don’t carry edits');

  await expect(page.locator('#edited')).toContainText('not exported');
  const { origin, values } = await exported(page, '#export');
  await expect(page.locator('#edited')).toContainText('and exported');
  expect(origin.slice(0, 2)).toEqual([499995, 4001005]);
  assertClose(Math.max(...values.map((value, i) => (i > 52 * 101 ? value - planeAt(10 * (i % 101)) : 0))), 13.5, 0.5);

  await press(demo, 'Control+z');
  await expect(page.locator('#edited')).toBeHidden();
  await page.mouse.move(790, 440);
  await demo.idle();
  expect((await demo.screenshot()).equals(before)).toBe(true);
  expect.soft(before).toMatchSnapshot('stroke-undone.png');
  await press(demo, 'Control+Shift+z');
  expect(await riseAt(demo)).toBeGreaterThan(10);
  await demo.click('Revert');
  assertClose(await riseAt(demo), 0, 1e-3);

  await page.keyboard.down('Control');
  await demo.drag(FROM, TO);
  await page.keyboard.up('Control');
  expect(await riseAt(demo)).toBeLessThan(-5);
  await press(demo, ']');
  expect(page.url()).toMatch(/radius=1[12]/);
});

test('a pen’s pressure sets the strength, and a finger sculpts @long', async ({ demo, page }) => {
  await demo.openWall(SCULPT);
  const client = await page.context().newCDPSession(page);
  const rises = [];
  for (const force of [1, 0.25]) {
    for (const [type, [x, y]] of Object.entries({ mousePressed: FROM, mouseMoved: TO, mouseReleased: TO })) {
      const pen = { pointerType: 'pen', button: 'left', buttons: type === 'mouseReleased' ? 0 : 1, force };
      await client.send('Input.dispatchMouseEvent', { type, x, y, ...pen });
    }
    await demo.idle();
    rises.push(await riseAt(demo));
    await press(demo, 'Control+z');
  }
  assertClose(rises[1] / rises[0], 0.25, 0.04);
  for (const [type, at] of Object.entries({ touchStart: FROM, touchMove: TO, touchEnd: null })) {
    await client.send('Input.dispatchTouchEvent', { type, touchPoints: at ? [{ x: at[0], y: at[1] }] : [] });
  }
  await demo.idle();
  assertClose(await riseAt(demo), rises[0], 0.5);
});

test('edits outlast a lost device, a reload and other terrain, and reach a second tab @long', async ({
  demo,
  page,
}) => {
  await demo.openWall(SCULPT);
  await demo.drag(FROM, TO);
  const rise = await riseAt(demo);
  await page.evaluate(() => (window.gpu.devices[0].destroy(), window.gpu.devices[0].lost.then(() => {})));
  await demo.idle();
  assertClose(await riseAt(demo), rise, 0);
  await page.reload();
  await demo.idle();
  assertClose(await riseAt(demo), rise, 0);
  await demo.choose(asciiGrid('other.asc', 9, 9, (column) => column));
  await expect(page.locator('#edited')).toBeHidden();
  await page.goBack();
  await expect(page.locator('#edited')).toBeVisible();
  await demo.idle();
  assertClose(await riseAt(demo), rise, 0);

  const other = await Demo.on(await page.context().newPage());
  await other.openWall(SCULPT);
  assertClose(await riseAt(other), rise, 0);
  await other.click('Revert');
  await expect(page.locator('#edited')).toBeHidden();
  await other.openWall({ ...SCULPT, edited: true });
  await expect(other.page.locator('[role=alert]')).toContainText('the ground without them');
});

// People keep their work. This may not be edited to make it pass: add a version and a migration.
test('edits format 1 opens', async ({ demo, page }) => {
  await demo.openWall(SCULPT);
  await page.evaluate(async (key) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const store = (await done(indexedDB.open('depthpick'))).transaction('edits', 'readwrite').objectStore('edits');
    await done(store.put({ format: 1, tile: 2, heights: new Float32Array(64 * 37).fill(77) }, [key, 2]));
  }, '101x101-76aab4a0-204c4da3');
  await page.reload();
  await demo.idle();
  const { values } = await exported(page, '#export');
  expect([values[63 * 101], values[64 * 101], values[100 * 101 + 63], values[100 * 101 + 64]]).toEqual([
    100, 77, 77, 164,
  ]);
});

for (const [store, method, name, words] of [
  ['IDBObjectStore', 'put', 'QuotaExceededError', 'storage is full'],
  ['IDBFactory', 'open', 'SecurityError', 'refused'],
]) {
  test(`a store that fails with ${name} is reported, and the work is kept in memory @long`, async ({ demo, page }) => {
    await page.addInitScript(
      ([store, method, name]) => {
        window[store].prototype[method] = () => {
          throw new DOMException('refused', name);
        };
      },
      [store, method, name],
    );
    await demo.openWall(SCULPT);
    await demo.drag(FROM, TO);
    expect(await demo.alert()).toContain(words);
    await demo.choose(asciiGrid('other.asc', 9, 9, (column) => column));
    await page.goBack();
    await expect(page.locator('#edited')).toContainText('not saved');
    await demo.idle();
    expect(await riseAt(demo)).toBeGreaterThan(10);
    expect(await page.evaluate(() => dispatchEvent(new Event('beforeunload', { cancelable: true })))).toBe(false);
  });
}

test('from south of the wall all of the south is seen and none of the north, until a mound rises', async ({
  demo,
  page,
}) => {
  const view = { camera: OVER_THE_WALL, pins: '1,500,150,900', sightFrom: 1, earth: 'flat', sightRange: 1500 };
  await demo.openWall({ ...view, panel: 'sight' });
  const { values } = await exported(page, '#export-sight');
  expect(values).toHaveLength(101 * 101);
  expect(values.every((value, i) => value === (i >= 50 * 101 ? 1 : 0))).toBe(true);
  await expect(page.locator('#sight-notes')).toContainText('Wrote');
  const [area] = await demo.fact('#sight-facts', 'Visible area');
  assertClose(area, 51 * 101 * 100, 1);
  await demo.follow({ ...view, ...SCULPT });
  await demo.drag(FROM, TO);
  await demo.click('Sight');
  await expect(page.locator('#sight-notes')).toBeEmpty();
  expect((await demo.fact('#sight-facts', 'Visible area'))[0]).toBeLessThan(0.9 * area);
  // The ground is only undone where that can be seen to happen.
  await press(demo, 'Control+z');
  await expect(page.locator('#edited')).toBeVisible();
  await demo.click('Revert');
  expect(await demo.fact('#sight-facts', 'Visible area')).toEqual([area]);
});
