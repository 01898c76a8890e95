import { PNG } from 'pngjs';
import { assertClose } from '../support/close.js';
import { runChecks } from './support/checks.js';
import { expect, test } from './support/fixtures.js';

test.beforeEach(({ page }) => page.goto(process.env.HOSTS_URL));

/** The checks that sweep many set-ups or every pixel. Each feature also has a check that doesn't. check.spec.js runs all. */
const isSweep = (name) =>
  /^(the matrix|random discs|a disc by its pixel|maxAngle keeps|every pixel’s|shapes: (?!a line|random polygons))/.test(
    name,
  );

test('the library on bare devices', ({ page }) => runChecks(page, (name) => !isSweep(name)));

test('the library under simulated faults of drivers @long', async ({ page, logged }) => {
  await page.goto(`${process.env.HOSTS_URL}?faults`);
  await runChecks(page, () => true, { logged });
});

test.describe(() => {
  test.use({ deviceScaleFactor: 1.25 });

  test('pointerToPixel under scroll, border, padding and uneven scale, with another element as the target', async ({
    page,
  }) => {
    for (const sizing of [
      'box-sizing: content-box; width: 200.5px; height: 100px',
      'box-sizing: border-box; width: 230.5px; height: 122px',
    ]) {
      await page.evaluate((style) => {
        document.body.style.cssText = 'margin: 0; width: 3000px; height: 3000px';
        document.body.innerHTML = `
          <canvas width="401" height="300" style="position: absolute; left: 300px; top: 500px; ${style};
            border: solid; border-width: 4px 4px 8px 12px; padding: 7px 9px 3px 5px;
            transform-origin: 0 0; transform: scale(2, 0.5)"></canvas>
          <div style="position: fixed; inset: 0"></div>`;
        scrollTo(200, 400);
        onpointermove = (event) => (window.pixel = window.pointerToPixel(event, document.querySelector('canvas')));
      }, sizing);
      for (const [x, y] of [
        [134, 105.5],
        [335, 130],
        [535, 155.5],
        [20, 300],
      ]) {
        await page.mouse.move(x, y);
        // The content starts at 100 + 2·17 across and 100 + 11/2 down, and shows at 401 × 50.
        assertClose(await page.evaluate(() => window.pixel), [x - 134, (y - 105.5) * 6], 1e-3);
      }
    }
    await page.evaluate(() => (document.querySelector('canvas').hidden = true));
    await page.mouse.move(200, 120);
    expect(await page.evaluate(() => window.pixel)).toBeNull();
  });
});

/** Paints one pixel of the canvas at a time, and points at where a screenshot shows it. */
test('pointerToPixel finds the pixel that the browser shows, under object-fit, rotation and mirroring', async ({
  page,
}) => {
  for (const [own, parent] of [
    ['object-fit: contain', ''],
    ['object-fit: cover; object-position: 30% bottom; padding: 9px 2px 4px 20px', ''],
    ['object-fit: none; object-position: right 50px top 30px; scale: 2', ''],
    ['object-fit: scale-down; object-position: 25% 40px; border: 7px solid; zoom: 1.5', ''],
    ['transform: rotate(90deg)', ''],
    ['rotate: 31deg; scale: -1 0.7; translate: 20px 5px', ''],
    [
      'transform: scaleX(-1); object-fit: contain',
      'transform: skewX(20deg) rotate(-160deg); transform-origin: 60% 40%',
    ],
    ['rotate: y 180deg', 'rotate: 1 1 0 40deg'],
    ['rotate: y 30deg', 'rotate: y 20deg; transform-style: preserve-3d'],
    ['rotate: 15deg', 'perspective: 300px'],
  ]) {
    await page.evaluate(
      ([own, parent]) => {
        document.body.innerHTML = `<div style="position: absolute; left: 150px; top: 60px; ${parent}"></div>`;
        const shadow = document.body.firstChild.attachShadow({ mode: 'open' });
        shadow.innerHTML = `<canvas width="80" height="60" style="width: 300px; height: 170px; ${own}"></canvas>`;
        const pen = shadow.firstChild.getContext('2d');
        pen.fillStyle = 'red';
        pen.fillRect(20, 36, 6, 6);
        pen.fillStyle = 'blue';
        pen.fillRect(60, 24, 6, 6);
        onpointermove = (event) => (window.pixel = window.pointerToPixel(event, shadow.firstChild));
      },
      [own, parent],
    );
    const { data, width } = PNG.sync.read(await page.screenshot());
    for (const [channel, pixel] of [
      [0, [23, 39]],
      [2, [63, 27]],
    ]) {
      const sum = [0, 0, 0];
      for (let i = 0; i < data.length / 4; i++) {
        const weight = Math.max(0, data[4 * i + channel] - data[4 * i + 1]);
        [(i % width) + 0.5, Math.floor(i / width) + 0.5, 1].forEach((value, k) => (sum[k] += weight * value));
      }
      await page.mouse.move(sum[0] / sum[2], sum[1] / sum[2]);
      assertClose(await page.evaluate(() => window.pixel), pixel, 0.55, `${own} in ${parent}`);
    }
  }
});

test('pointerToPixel gives the centre under pointer lock, and refuses CSS perspective @long', async ({ page }) => {
  await page.evaluate(() => {
    document.body.innerHTML = '<canvas width="401" height="300"></canvas>';
    window.canvas = document.body.firstChild;
    window.locked = new Promise((resolve) => (onclick = () => resolve(window.canvas.requestPointerLock())));
    onpointerdown = (event) => {
      window.pixel = window.pointerToPixel(event, window.canvas);
      // While the lock lasts, a headless page answers its driver ever more slowly.
      document.exitPointerLock();
    };
  });
  await page.mouse.click(30, 40);
  await page.evaluate(() => window.locked);
  await page.mouse.down();
  expect(await page.evaluate(() => window.pixel)).toEqual([200.5, 150]);
  const tilted = page.evaluate(() => {
    window.canvas.style.transform = 'perspective(400px) rotateY(20deg)';
    window.pointerToPixel({ clientX: 0, clientY: 0 }, window.canvas);
  });
  await expect(tilted).rejects.toThrow(/CSS perspective/);
});
