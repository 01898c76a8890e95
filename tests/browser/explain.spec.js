import { PNG } from 'pngjs';
import { assertClose, gap, median } from '../support/close.js';
import { fragmentOf } from './support/demo.js';
import { expect, test } from './support/fixtures.js';
import { onPlane, OVER_THE_WALL } from './support/terrains.js';

/** One figure alone, at a fixed place and without its text, so that no font can change it. */
function figureShot(page, selector) {
  const style = `main * { visibility: hidden } ${selector}, ${selector} :is(canvas, svg, path, circle) { visibility: visible }`;
  return page.locator(selector).screenshot({ style });
}

/** Where a colour lies on the legend's ramp, from 0 to 1. */
async function rampReader(page) {
  const gradient = await page.locator('#legend .ramp').evaluate((bar) => bar.style.background);
  const stops = [...gradient.matchAll(/rgb\((\d+), (\d+), (\d+)\)/g)].map((match) => match.slice(1).map(Number));
  const ramp = Array.from({ length: 601 }, (_, i) => {
    const stop = Math.min(Math.floor(i / 100), 5);
    return stops[stop].map((value, channel) => value + (i / 100 - stop) * (stops[stop + 1][channel] - value));
  });
  return (color) =>
    ramp.reduce((best, candidate, i) => (gap(candidate, color) < gap(ramp[best], color) ? i : best), 0) / 600;
}

test.describe(() => {
  test.use({ viewport: { width: 1100, height: 620 } });

  test('the observer, the marker, the numbers and the profile', async ({ demo, page }) => {
    await demo.open(fragmentOf({ panel: 'ray', multisample: false }));
    const { exact, depth } = await demo.hover(600, 320);
    expect.soft(await figureShot(page, '#observer')).toMatchSnapshot('observer.png');

    const centerOf = (selector) =>
      page.locator(selector).evaluate((dot) => [dot.cx.baseVal.value, dot.cy.baseVal.value]);
    const { eye } = await demo.camera();
    const inObserver = [];
    for (const marker of [20, 60, 100]) {
      await demo.set('marker', marker);
      assertClose(await centerOf('#annotations .marker'), [600.5, 320.5], 0.01);
      assertClose(await demo.fact('#world-to-screen', 'pixel'), [600.5, 320.5], 1e-6);
      assertClose(gap(await demo.fact('#world-to-screen', 'world'), eye) / gap(exact, eye), marker / 100, 1e-3);
      inObserver.push(gap(await centerOf('#observer .marker'), await centerOf('#observer .hit')));
    }
    expect(inObserver[0]).toBeGreaterThan(inObserver[1] + 10);
    expect(inObserver[2]).toBe(0);

    expect(parseFloat(await page.locator('#ray-gap').getAttribute('data-value'))).toBeLessThan(1e-14);
    const step = (term) => demo.fact('#screen-to-world', term);
    assertClose(await step('NDC'), [1201 / 1100 - 1, 1 - 641 / 620], 1e-12);
    // Reversed, with an infinite far plane and the near plane at 1.
    assertClose(await step('depth'), 1 / (await demo.camera()).viewDepth(depth), 1e-12);
    const [w] = await step('w');
    assertClose(
      (await step('× (PV)⁻¹')).map((value) => value / w),
      depth,
      1e-6,
    );

    await demo.click('Show the march missing a thin ridge');
    const ridge = await demo.picks();
    assertClose(ridge.exact[2], 5760, 8);
    assertClose(ridge.depth, ridge.exact, 0.5);
    expect(Math.min(gap(ridge.march, ridge.exact), gap(ridge.bisect, ridge.exact))).toBeGreaterThan(100);
    const distancesOf = (selector) =>
      page.$$eval(selector, (dots) => dots.map(({ dataset }) => Number(dataset.distance)));
    const samples = await distancesOf('#profile-whole .march');
    expect(samples).toEqual(samples.map((_, i) => 59 * i));
    assertClose(samples.at(-1) + 1, gap(ridge.march, (await demo.camera()).eye), 1e-6);
    assertClose(await distancesOf('#profile-whole .exact'), 9.5 * 59, 8);
    expect((await distancesOf('#profile-close .bisect')).length).toBeGreaterThan(8);
    expect.soft(await figureShot(page, '#profile')).toMatchSnapshot('profile.png');

    await demo.click('Enlarge');
    expect(await page.$eval('#observer canvas', (canvas) => canvas.width)).toBeGreaterThan(700);
  });
});

test('a held ray stays while the pointer moves on @long', async ({ demo, page }) => {
  await demo.openWall({ camera: OVER_THE_WALL });
  await demo.click('Disc');
  const picks = await demo.hover(400, 300);
  // The focus is still on that button.
  await page.keyboard.press('h');
  expect(await demo.hover(450, 330)).toEqual(picks);
  await demo.click('Release');
  expect(await demo.hover(450, 330)).not.toEqual(picks);
});

test('each view mode shows what its legend says @long', async ({ demo, page }) => {
  await demo.openWall({ camera: OVER_THE_WALL, panel: 'depth', opacity: 0, near: 1, multisample: false });
  const camera = await demo.camera();
  const probes = [
    [300, 400],
    [420, 310],
    [500, 260],
    [380, 130],
  ];
  const points = probes.map(([x, y]) => onPlane(camera.ray(x + 0.5, y + 0.5)));
  const ticks = () => page.$$eval('#legend .ticks span', (all) => all.map((tick) => parseFloat(tick.textContent)));

  for (const [view, valueOf] of [
    ['linear', camera.viewDepth],
    ['raw', (point) => 1 / camera.viewDepth(point)],
  ]) {
    await demo.set('view', view);
    const [[low, , high], shareOf, { at }] = [await ticks(), await rampReader(page), await demo.pixels()];
    assertClose(
      probes.map((pixel) => shareOf(at(...pixel))),
      points.map((point) => (valueOf(point) - low) / (high - low)),
      0.012,
      view,
    );
  }

  await demo.set('view', 'position');
  const position = await demo.pixels();
  for (const [x, z] of [
    [325, 825],
    [675, 625],
    [525, 225],
  ]) {
    const shares = [x / 1000, x / 10 / 150, z / 1000];
    assertClose(
      position.at(...camera.project([x, 100 + x / 10, z]).map(Math.floor)),
      shares.map((share) => 255 * (0.2 + 0.7 * share)),
      2,
    );
  }

  await demo.set('view', 'error');
  const medianError = async () => {
    const [shareOf, { at }] = [await rampReader(page), await demo.pixels()];
    const shares = Array.from({ length: 400 }, (_, i) => shareOf(at(330 + 7 * (i % 20), 280 + Math.floor(i / 20))));
    return 1e-5 * 1e6 ** median(shares);
  };
  const reversedFloat = await medianError();
  await demo.set('reversed', false);
  const standardFloat = await medianError();
  await demo.set('format', 'depth16unorm');
  // Rounding to steps of z²/near/65535 is off by a quarter step at the median.
  const quarterStep = camera.viewDepth(onPlane(camera.ray(400, 290))) ** 2 / 65535 / 4;
  assertClose((await medianError()) / quarterStep, 1, 0.25);
  expect(reversedFloat).toBeLessThan(3e-4);
  expect(standardFloat).toBeGreaterThan(20 * reversedFloat);
  expect(standardFloat).toBeLessThan(quarterStep / 20);
});

test('the user’s image becomes the disc, north up @long', async ({ demo }) => {
  await demo.openWall({ camera: '500,900,760,0,-90,800', radius: 200, opacity: 100, panel: 'disc' });
  const image = new PNG({ width: 64, height: 64 });
  const colorAt = (east, south) => [east ? 255 : 0, south ? 255 : 0, 200];
  for (let i = 0; i < 64 * 64; i++) image.data.set([...colorAt(i % 64 >= 32, i >= 32 * 64), 255], 4 * i);
  await demo.choose({ name: 'mine.png', mimeType: 'image/png', buffer: PNG.sync.write(image) }, '#disc-file');
  await demo.choose({ name: 'notes.png', mimeType: 'image/png', buffer: Buffer.from('words') }, '#disc-file');
  expect(await demo.alert()).toMatch(/notes\.png is not an image/);
  await demo.hover(400, 250);
  const { at } = await demo.pixels();
  for (const [east, south] of [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ])
    assertClose(at(350 + 100 * east, 200 + 100 * south), colorAt(east, south), 1);
});

test('the speed panel shows triangles and times', async ({ demo }) => {
  await demo.openWall();
  await demo.click('Speed');
  const [coarse] = await demo.fact('#speed-facts', 'Triangles');
  await demo.set('fullDetail', true);
  // 13 by 13 chunks of 8 cells a side cover the 100 × 100 cells.
  expect(await demo.fact('#speed-facts', 'Triangles')).toEqual([169 * 128]);
  expect(coarse).toBeLessThan(169 * 128);
  for (const term of ['Depth pick', 'Exact cast', 'March', 'Bisect'])
    expect((await demo.fact('#method-times', term))[0]).toBeGreaterThan(0);
  for (const term of ['Scene frame', 'Scene pass', 'Disc pass'])
    expect((await demo.fact('#speed-facts', term))[0]).toBeGreaterThan(0);
});
