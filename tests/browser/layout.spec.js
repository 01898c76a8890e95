import { assertClose, gap } from '../support/close.js';
import { violationsOn } from './support/axe.js';
import { expect, test } from './support/fixtures.js';
import { OVER_THE_WALL } from './support/terrains.js';

/** The visible part of every card. */
const cardBoxes = (page) =>
  page.$$eval('.card', (cards) =>
    cards
      .filter(
        (card) =>
          card.checkVisibility() &&
          (getComputedStyle(card).position === 'fixed' || !card.parentElement.closest('.card')),
      )
      .map((card) => ({
        name: card.id || card.tagName,
        // Under a sheet, the toolbar is a row that is meant to scroll.
        overflows: card.scrollWidth > card.clientWidth && !(card.matches('nav') && innerWidth < 640),
        ...card.getBoundingClientRect().toJSON(),
      })),
  );

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

for (const [width, height, hasTouch, tag] of [
  [1280, 720, false, ''],
  [390, 844, true, ' @long'],
  [1100, 700, false, ' @long'],
  [1920, 1080, false, ' @long'],
]) {
  test.describe(() => {
    test.use({ viewport: { width, height }, hasTouch, isMobile: hasTouch, reducedMotion: 'reduce' });

    test(`at ${width}×${height} every panel fits, opens by keyboard and passes axe${tag}`, async ({ demo, page }) => {
      await demo.openWall({ multisample: false, pins: '1,300,130,600;2,700,170,300' });
      // Scripts wait on this, and their tools take a body with no height for hidden.
      expect(await page.locator('body[data-state=idle]').isVisible()).toBe(true);
      const names = await page.$$eval('[data-panel]', (buttons) => buttons.map(({ dataset }) => dataset.panel));
      expect(names).toContain('help');
      for (const name of names) {
        await page.locator(`[data-panel=${name}]`).press('Enter');
        await demo.idle();
        await expect(page.locator(`#${name}-panel`)).toBeVisible();
        const boxes = await cardBoxes(page);
        expect(boxes.map((box) => box.name)).toContain(`${name}-panel`);
        for (const box of boxes) {
          const what = `${box.name} with ${name} open`;
          expect(
            box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height && !box.overflows,
            what,
          ).toBe(true);
          expect(
            boxes.filter((other) => other !== box && overlap(box, other)),
            what,
          ).toEqual([]);
          // Code is unreadable in a quarter of the width. Its panel may take the right half, and no more.
          const right = (box.name === 'shader-panel' ? 0.5 : 0.75) * width;
          const middle = { left: width / 4, right, top: height / 4, bottom: 0.75 * height };
          // Two columns leave the middle half free from 1280 px up.
          if (width >= 1280) expect(overlap(box, middle), what).toBe(false);
        }
        if (width === 1280 || hasTouch) expect(await violationsOn(page), name).toEqual([]);
      }
      expect(await page.$eval('#reset', (button) => getComputedStyle(button).transitionDuration)).toBe('0s');
    });
  });
}

test.describe(() => {
  const HEIGHT = 640;
  test.use({ viewport: { width: 360, height: HEIGHT }, hasTouch: true, isMobile: true });

  test('on a small phone a tool leaves 60% of the height to the ground, until its sheet is pulled up @long', async ({
    demo,
    page,
  }) => {
    await demo.openWall({ camera: OVER_THE_WALL, pins: '1,300,130,600;2,700,170,300', panel: 'sculpt' });
    await demo.drag([150, 380], [200, 380]);
    await expect(page.locator('#edited')).toBeVisible();
    const freeShare = async () => {
      const boxes = await cardBoxes(page);
      const isFree = (_, y) => boxes.every(({ top, bottom }) => y < top - 4 || y > bottom + 4);
      return Array.from({ length: HEIGHT }).filter(isFree).length / HEIGHT;
    };
    for (const name of ['Sight', 'Pins', 'Sculpt']) {
      await demo.click(name);
      expect(await freeShare(), name).toBeGreaterThanOrEqual(0.6);
    }

    const session = await page.context().newCDPSession(page);
    const grip = page.locator('#sculpt-panel .grip');
    const { y } = await grip.boundingBox();
    for (const [type, up] of [
      ['touchStart', -10],
      ['touchMove', 60],
      ['touchMove', 150],
      ['touchEnd', null],
    ]) {
      await session.send('Input.dispatchTouchEvent', { type, touchPoints: up === null ? [] : [{ x: 180, y: y - up }] });
    }
    await expect(page.locator('#setting-falloff')).toBeInViewport();
    await grip.tap();
    await expect(grip).toHaveAttribute('aria-pressed', 'false');
    expect(await freeShare()).toBeGreaterThanOrEqual(0.6);
  });

  test('on a small phone no figure of the read-out or of the pins is cut, or lies on another @long', async ({
    demo,
    page,
  }) => {
    const pins = ['1,300,130,600', '2,700,170,700', '3,700,170,300'];
    await demo.openWall({ multisample: false });
    for (const [count, more] of [[0], [0, { panel: 'disc' }], [2], [3], [3, { area: true }]]) {
      await demo.follow({
        multisample: false,
        ...(count && { panel: 'pins', pins: pins.slice(0, count).join(';') }),
        ...more,
      });
      const texts = await page.$$eval('[data-pick] > *, #pins-panel :is(dt, dd)', (cells) =>
        cells
          .filter((cell) => cell.checkVisibility())
          .map((cell) => {
            const range = document.createRange();
            range.selectNodeContents(cell);
            const [box, card] = [range, cell.closest('.card')].map((each) => each.getBoundingClientRect().toJSON());
            const isCut = box.bottom > card.bottom || box.right > card.right;
            return { ...box, top: box.top + 2, bottom: box.bottom - 2, text: cell.textContent, isCut };
          }),
      );
      expect(texts.length).toBeGreaterThan(11);
      const spoilt = texts.filter((one) => one.isCut || texts.some((other) => other !== one && overlap(one, other)));
      expect(
        spoilt.map(({ text }) => text),
        `${count} pins`,
      ).toEqual([]);
    }
  });
});

test.describe(() => {
  test.use({ viewport: { width: 1100, height: 620 } });

  test('a mouse that crosses the sky to the toolbar leaves the disc on ground that can be seen', async ({
    demo,
    page,
  }) => {
    await demo.openWall({ camera: '500,400,1400,0,-14,900', multisample: false });
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('What point of the world is under this pixel?');
    const camera = await demo.camera();
    const walk = async (from, to) => {
      await page.mouse.move(...from);
      await page.mouse.move(...to, { steps: Math.ceil(gap(from, to) / 20) });
    };
    // A click is a stop, which the Shader panel then covers.
    await demo.click([700, 370]);
    for (const name of ['shader', 'disc', 'ray']) {
      const { x, y } = await page.locator(`[data-panel=${name}]`).boundingBox();
      await walk([400, 300], [400, 100]);
      expect((await demo.hover(400, 100)).exact).toBeNull();
      await walk([400, 100], [x + 20, y + 20]);
      await demo.click([x + 20, y + 20]);
      const picks = await demo.picks();
      expect(Object.values(picks), name).not.toContain(null);
      const [left, top] = camera.project(picks.depth);
      const disc = { left: left - 20, right: left + 20, top: top - 10, bottom: top + 10 };
      expect(
        (await cardBoxes(page)).filter((box) => overlap(box, disc)),
        name,
      ).toEqual([]);
    }
  });
});

test('each panel has an icon, a group, and a key that its tooltip names', async ({ demo, page }) => {
  await demo.openWall({ multisample: false });
  const buttons = await page.locator('[role=group] > [data-panel]:has(svg)').all();
  expect(buttons).toHaveLength(await page.locator('.panel').count());
  for (const button of buttons) {
    await page.keyboard.press((await button.getAttribute('title')).match(/\((.)\)$/)[1].toLowerCase());
    await expect(button).toHaveAttribute('aria-expanded', 'true');
  }
});

test('on an SRTM tile the read-out gives longitude, latitude and elevation @long', async ({ demo, page }) => {
  const SIDE = 1201;
  const buffer = Buffer.from(
    Int16Array.from({ length: SIDE * SIDE }, (_, i) => (i % SIDE) + 2 * Math.floor(i / SIDE)).buffer,
  ).swap16();
  await page.route('**/S10W072.hgt', (route) => route.fulfill({ body: buffer }));
  await demo.open('?terrain=S10W072.hgt#multisample=false');
  const [x, , z] = (await demo.hover(420, 260)).exact;
  const [column, row] = (await demo.fact('#terrain-facts', 'Cells')).map((cell, axis) => [x, z][axis] / cell);
  const text = await page.locator('#place').textContent();
  const [lon, lat, elevation] = text
    .match(/lon (\S+), lat (\S+?\.\d{6})(\S+) m/)
    .slice(1)
    .map(Number);
  assertClose([lon, lat], [-72 + column / 1200, -9 - row / 1200], 1e-6);
  assertClose(elevation, column + 2 * row, 0.06);
});

test('all round its rim, the disc stands out from the ground of every look @long', async ({ demo }) => {
  const luminance = (color) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => sum + weight * (color[i] / 255) ** 2.2, 0.05);
  const view = { camera: '500,1100,750,0,-90,900', cursor: '0.5,0.5', hold: true, radius: 110, multisample: false };
  await demo.openWall(view);
  for (const look of ['natural', 'relief', 'slope', 'contours']) {
    await demo.follow({ ...view, look, opacity: 0 });
    const plain = await demo.pixels();
    await demo.follow({ ...view, look });
    const draped = await demo.pixels();
    for (let turn = 0; turn < 2 * Math.PI; turn += 0.3) {
      const contrasts = Array.from({ length: 25 }, (_, i) => {
        const pixel = [400 + (45 + i) * Math.cos(turn), 225 + (45 + i) * Math.sin(turn)].map(Math.round);
        const ratio = luminance(plain.at(...pixel)) / luminance(draped.at(...pixel));
        return Math.max(ratio, 1 / ratio);
      });
      // WCAG's floor for graphics.
      expect(Math.max(...contrasts), look).toBeGreaterThan(3);
    }
  }
});

// axe can't judge text over a canvas, and passes it unchecked.
test('text on a card has a contrast of 4.5, even over snow @long', async ({ demo, page }) => {
  await demo.openWall({ multisample: false, panel: 'help' });
  const colorOf = (selector, property) =>
    page.$eval(
      selector,
      (element, name) => {
        const color = getComputedStyle(element)[name];
        return color.match(/[\d.]+/g).map(Number);
      },
      property,
    );
  const luminance = (color) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => sum + weight * ((color[i] / 255 + 0.055) / 1.055) ** 2.4, 0);
  const card = await colorOf('#readout', 'backgroundColor');
  const overWhite = card.map((channel) => 255 + card[3] * (channel - 255));
  for (const selector of ['h1', '#readout .point', '#hint', '#help-panel p', '#help-panel a', 'dt', '#tools-name']) {
    const contrast = (luminance(await colorOf(selector, 'color')) + 0.05) / (luminance(overWhite) + 0.05);
    expect(contrast, selector).toBeGreaterThan(4.5);
  }
});
