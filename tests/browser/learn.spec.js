import { assertClose } from '../support/close.js';
import { violationsOn } from './support/axe.js';
import { expect, test } from './support/fixtures.js';

const NO_LETTERS = 'svg text { visibility: hidden } .handle { outline: none !important }';
// Text above a figure would put it at a fraction of a pixel that depends on the font.
const PINNED =
  '.stage:has(:focus) { position: fixed; top: 0; left: 0; width: 600px; z-index: 1; background: var(--plate) }';

async function openLearn(page) {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.goto(`${process.env.DEMO_URL}learn/index.html`);
  await page.waitForSelector('body[data-state=idle]');
}

const figureOf = (page, name) => page.locator(`[data-figure=${name}]`);
const wordsOf = (figure) => figure.locator('output').textContent();

async function middleOf(handle) {
  await handle.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await handle.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test('without WebGPU, every figure is drawn and follows the mouse and the keys @long', async ({ page }) => {
  await openLearn(page);
  await expect(page.locator('figure')).toHaveCount(9);
  // The slow one waits until it is near the view.
  expect(await wordsOf(figureOf(page, 'discPass'))).toBe('Drawing…');
  for (const figure of await page.locator('figure').all()) {
    const [name, handle] = [await figure.getAttribute('data-figure'), figure.locator('.handle')];
    await handle.focus();
    await expect(figure.locator('output')).not.toHaveText('Drawing…');
    const picture = await page.screenshot({
      style: NO_LETTERS + PINNED,
      clip: { x: 0, y: 0, width: 600, height: 300 },
    });
    expect.soft(picture).toMatchSnapshot(`learn-${name}.png`);
    const before = await wordsOf(figure);
    const { x, y } = await middleOf(handle);
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 20, y + 30, { steps: 2 });
    await page.mouse.up();
    const dragged = await wordsOf(figure);
    expect(dragged, name).not.toBe(before);
    for (let press = 0; press < 4; press++) for (const key of ['ArrowUp', 'ArrowLeft']) await handle.press(key);
    expect(await wordsOf(figure), name).not.toBe(dragged);
    expect(await wordsOf(figure)).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test('the figures bear out the text', async ({ page }) => {
  await openLearn(page);
  const depth = figureOf(page, 'depthSteps');
  const errorOf = async (figure) => Number(/off by ([\d.]+)/.exec(await wordsOf(figure))[1]);
  assertClose(Number(/depth ([\d.]+\d)/.exec(await wordsOf(depth))[1]), (100 / 96) * (1 - 4 / 66), 1e-4);
  const errors = [await errorOf(depth)];
  for (const label of ['Floating point', 'Reversed']) {
    await depth.getByLabel(label).check();
    errors.push(await errorOf(depth));
  }
  expect(errors.toSorted((a, b) => a - b)).toEqual([errors[2], errors[0], errors[1]]);

  // The pixel is at (277.5, 67.5), the line starts at (190, 190) and runs along (0.96, −0.28), and a metre is 5.
  const lineTest = figureOf(page, 'lineTest');
  expect(await wordsOf(lineTest)).toContain(`${((0.96 * 122.5 - 0.28 * 87.5) / 5).toFixed(1)} m from the nearest`);
  await lineTest.getByLabel('Length').fill('0');
  expect(await wordsOf(lineTest)).toContain(`${(Math.hypot(87.5, 122.5) / 5).toFixed(1)} m from the centre`);

  const unproject = figureOf(page, 'unproject');
  for (const bug of ['flip y', 'divide by w']) {
    expect(await wordsOf(unproject)).toContain('on the ground');
    await unproject.getByLabel(bug).check();
    expect(await errorOf(unproject)).toBeGreaterThan(5);
    await unproject.getByLabel(bug).uncheck();
  }

  const rays = figureOf(page, 'twoRays');
  expect(await wordsOf(rays)).toContain('very same ray');
  await rays.getByLabel('Off-centre').check();
  expect(await wordsOf(rays)).toMatch(/true ray is 3\.\d°/);

  const march = figureOf(page, 'march');
  await march.getByLabel('bisect').check();
  expect(await wordsOf(march)).toContain('right to a millimetre');
  for (let press = 0; press < 6; press++) await march.locator('.handle').press('ArrowDown');
  expect(await wordsOf(march)).toContain('stepped over the ridge');
  expect(await wordsOf(figureOf(page, 'pyramid'))).toMatch(/[1-9]\d? boxes and [1-9]\d? of the 257/);
});

test('at the ends of their ranges the figures say nothing absurd, and Copy is ready again', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-write']);
  await openLearn(page);
  const depth = figureOf(page, 'depthSteps');
  await depth.getByLabel('Reversed').check();
  await page.mouse.move(...Object.values(await middleOf(depth.locator('.handle'))));
  await page.mouse.down();
  await page.mouse.move(799, 200);
  await page.mouse.up();
  const said = [];
  for (let near = 1; near <= 20; near++) {
    await depth.getByLabel('Near plane').fill(String(near));
    said.push(await wordsOf(depth));
  }
  const march = figureOf(page, 'march');
  await march.getByLabel('Step').fill('1');
  for (let press = 0; press < 30; press++) {
    await march.locator('.handle').press('ArrowDown');
    said.push(await wordsOf(march));
  }
  expect(said.filter((words) => /-0\.0+\b|\b0\.0 m/.test(words))).toEqual([]);

  const copy = page.locator('pre + button').first();
  await copy.click();
  for (const label of ['Copied', 'Copy']) await expect(copy).toHaveText(label);
});

for (const colorScheme of ['light', 'dark']) {
  test.describe(() => {
    test.use({
      viewport: { width: 360, height: 740 },
      hasTouch: true,
      isMobile: true,
      colorScheme,
      reducedMotion: 'reduce',
    });
    test(`on a phone in ${colorScheme}, it fits, passes axe and follows a finger @long`, async ({ page }) => {
      await openLearn(page);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      expect(await page.$$eval('pre', (all) => all.filter((code) => code.scrollWidth > code.clientWidth).length)).toBe(
        0,
      );
      expect(await violationsOn(page)).toEqual([]);
      const handle = page.locator('.handle').first();
      const { x, y } = await middleOf(handle);
      const client = await page.context().newCDPSession(page);
      for (const [type, touchPoints] of Object.entries({
        touchStart: [{ x, y }],
        touchMove: [{ x, y: y + 40 }],
        touchEnd: [],
      })) {
        await client.send('Input.dispatchTouchEvent', { type, touchPoints });
      }
      assertClose((await middleOf(handle)).y, y + 40, 1);
    });
  });
}

test('the demo leads to the explainer, and each section back to a view that opens whole @long', async ({
  demo,
  page,
}) => {
  await demo.openWall();
  await page.getByRole('link', { name: 'Learn', exact: true }).click();
  await page.waitForSelector('figure output');
  const links = await page.$$eval('section:has(figure) .to-demo a', (all) => all.map(({ hash }) => hash));
  expect(links).toHaveLength(8);
  await expect(page.locator('.to-demo', { hasText: 'needs WebGPU' })).toHaveCount(8);
  await demo.open('index.html');
  for (const hash of links) {
    await demo.follow(Object.fromEntries(new URLSearchParams(hash.slice(1))));
    expect(await demo.alert(), hash).toBe('');
  }
  const { depth, exact } = await demo.picks();
  expect(depth[1] - exact[1]).toBeGreaterThan(50);
});
