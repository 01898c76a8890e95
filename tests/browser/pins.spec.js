import { PNG } from 'pngjs';
import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';
import { asciiGrid, onPlane, OVER_THE_WALL, planeAt, WALL_FILE } from './support/terrains.js';

test.use({ viewport: { width: 1100, height: 620 }, permissions: ['clipboard-read', 'clipboard-write'] });

const ground = (x, z) => [x, planeAt(x), z];
const pinsOf = (...points) => points.map((point, i) => [i + 1, ...point]).join(';');

test('pins are placed, copied, dragged, nudged and removed', async ({ demo, page }) => {
  await demo.openWall({ camera: OVER_THE_WALL, multisample: false });
  const camera = await demo.camera();
  await demo.click([500, 420]);
  await demo.click([620, 380]);
  const [first] = await demo.pins();
  assertClose(first, onPlane(camera.ray(500.5, 420.5)), 1e-6);

  await demo.click('Copy pin 1');
  const copied = (await page.evaluate(() => navigator.clipboard.readText())).match(/[\d.]+/g).map(Number);
  assertClose(copied.slice(0, 5), [...first, 500_000 + first[0], 4_001_000 - first[2]], 0.006);

  await demo.drag([500, 420], [430, 460]);
  assertClose((await demo.pins())[0], onPlane(camera.ray(430.5, 460.5)), 1e-6);
  expect((await demo.camera()).eye).toEqual(camera.eye);

  await page.getByRole('button', { name: /^Pin 1/ }).press('ArrowRight');
  await demo.idle();
  assertClose((await demo.pins())[0], onPlane(camera.ray(436.5, 460.5)), 1e-6);
  await page.keyboard.press('Delete');
  await demo.idle();
  await demo.click('Remove pin 2');
  expect(await demo.pins()).toEqual([]);
});

test('measurements on a plane and over a wall, true under exaggeration', async ({ demo, page }) => {
  const read = async (...terms) => (await Promise.all(terms.map((term) => demo.fact('#measurement', term)))).flat();
  const view = { camera: '900,500,1100,-35,-32,800', panel: 'pins', radius: 40 };
  await demo.openWall({ ...view, pins: pinsOf(ground(300, 600), ground(700, 900)) });
  const onThePlane = [Math.hypot(500, 40), 500, Math.hypot(500, 40), 40, (Math.atan(40 / 500) * 180) / Math.PI];
  assertClose(await read('Straight', 'Level', 'Over the ground', 'Rise', 'Slope'), onThePlane, 1e-6);
  await expect(page.locator('[data-fact="Line of sight"]')).toHaveText('clear');

  for (const exaggeration of [3, 1]) {
    await demo.follow({
      ...view,
      exaggeration,
      camera: `900,${360 + 140 * exaggeration},1100,-35,-32,800`,
      pins: pinsOf(ground(405, 800), ground(405, 300)),
    });
    assertClose(await read('Straight', 'Over the ground'), [500, 480 + 2 * Math.hypot(10, 50)], 1e-6);
    // Eyes 2 m up meet the wall's face, which rises 5 in 1 from z = 510.
    const obstacle = [405, planeAt(405) + 2, 509.6];
    assertClose(await read('Line of sight'), obstacle, 1e-4);
    const mark = await page
      .locator('#annotations .obstacle')
      .evaluate((dot) => [dot.cx.baseVal.value, dot.cy.baseVal.value]);
    assertClose(mark, (await demo.camera()).project(obstacle), 0.02);
  }
  const style = 'main > :not(#view, #annotations, #pin-heads), text { visibility: hidden } .pin { color: transparent }';
  expect
    .soft(await page.screenshot({ style, clip: { x: 150, y: 120, width: 700, height: 400 } }))
    .toMatchSnapshot('pins.png');
  await demo.set('eyeHeight', 51);
  await expect(page.locator('[data-fact="Line of sight"]')).toHaveText('clear');
});

test('the wall hides the line between pins, and three pins close into an area that the link keeps @long', async ({
  demo,
  page,
}) => {
  const corners = [ground(300, 700), ground(700, 700), ground(700, 300)];
  await demo.openWall({
    camera: '500,300,1100,0,-18,800',
    panel: 'pins',
    cursor: '0.01,0.01',
    pins: pinsOf(...corners),
  });
  const camera = await demo.camera();
  const colorAt = async (point) => {
    const [x, y] = camera.project(point).map(Math.floor);
    const style = 'main > :not(#view) { visibility: hidden }';
    return [
      ...PNG.sync.read(await page.screenshot({ style, clip: { x, y, width: 1, height: 1 } })).data.subarray(0, 3),
    ];
  };
  const isWhite = async (point) => Math.min(...(await colorAt(point))) > 235;
  expect([await isWhite(ground(700, 600)), await isWhite(ground(700, 400))]).toEqual([true, false]);

  const before = await colorAt(ground(600, 650));
  await page.getByLabel('Close into an area').check();
  await demo.idle();
  await page.goto(await page.evaluate(() => location.href));
  await page.reload();
  await demo.idle();
  expect((await colorAt(ground(600, 650)))[2]).toBeGreaterThan(before[2] + 20);
  // The wall crosses the triangle where it is 200 m wide on average.
  const surface = 76_000 * Math.hypot(1, 0.1) + 4000 * Math.hypot(1, 0.1, 5);
  assertClose(
    [await demo.fact('#area', 'Level area'), await demo.fact('#area', 'Surface area')].flat(),
    [80_000, surface],
    0.01,
  );
});

test('on a map in degrees, pins measure on the ellipsoid @long', async ({ demo, page }) => {
  await demo.openWall();
  await demo.choose(
    asciiGrid('world.asc', 360, 161, (column) => column, 'xllcenter -179.5\nyllcenter -80\ncellsize 1'),
  );
  const [width, depth] = await demo.fact('#terrain-facts', 'Cells');
  await demo.follow({
    file: 'world.asc',
    panel: 'pins',
    pins: pinsOf(...[90, 91].map((x) => [x * width, x, 20 * depth])),
  });
  // A degree of longitude at 60°.
  assertClose(await demo.fact('#measurement', 'Level'), 55_799.5, 0.1);
  await expect(page.locator('#pins-curvature')).toContainText('WGS 84');
});

test('the address brings back the same picture, settings and pins @long', async ({ demo, page }) => {
  await demo.openWall({ multisample: false });
  await demo.drag([550, 350], [600, 300], { button: 'right' });
  await demo.click([560, 380]);
  await demo.click('Disc');
  await demo.set('radius', 77);
  await demo.set('color', '#00ffcc');
  await demo.hover(520, 330);
  const [link, pins, picture] = [await page.evaluate(() => location.href), await demo.pins(), await demo.screenshot()];
  expect(link).toContain('#v=1&');

  await page.goto('about:blank');
  await page.goto(link);
  await demo.idle();
  await demo.hover(520, 330);
  expect([await demo.pins(), await demo.alert()]).toEqual([pins, '']);
  expect((await demo.screenshot()).equals(picture)).toBe(true);

  await demo.follow({ camera: '1,2,NaN', radius: '1e99', '<b>': 1, opacity: 40, multisample: false });
  expect(await demo.alert()).toMatch(/“radius”, “camera”, “<b>”/);
  await expect(page.locator('#setting-opacity')).toHaveValue('40');
  await expect(page.locator('#setting-radius')).toHaveValue('63');
});

test('a link to a file on disk waits for that file @long', async ({ demo, page }) => {
  await demo.open(`#v=1&file=wall.asc&camera=${OVER_THE_WALL}&pins=${pinsOf(ground(300, 600))}`);
  expect(await demo.alert()).toContain('wall.asc');
  await demo.click('Terrain');
  expect(await page.evaluate(() => location.hash)).toContain('file=wall.asc');
  await demo.choose(WALL_FILE);
  expect([await demo.pins(), (await demo.camera()).eye, await demo.alert()]).toEqual([
    [ground(300, 600)],
    [500, 700, 1250],
    '',
  ]);
});

test('Back brings back the terrain that another replaced, with its pins @long', async ({ demo, page }) => {
  await demo.openWall({ camera: OVER_THE_WALL, pins: pinsOf(ground(300, 600)), multisample: false });
  await demo.choose({ ...WALL_FILE, name: 'other.asc' });
  expect(await demo.pins()).toEqual([]);
  await page.goBack();
  await expect(page.locator('[data-fact=Source]')).toContainText('wall.asc');
  await demo.idle();
  expect([await demo.pins(), await demo.alert()]).toEqual([[ground(300, 600)], '']);
  await page.goForward();
  await expect(page.locator('[data-fact=Source]')).toContainText('other.asc');

  // The address now holds the file's content, so another file at that address is told apart.
  await page.goBack();
  await expect(page.locator('[data-fact=Source]')).toContainText('wall.asc');
  await demo.idle();
  await page.route('**/wall.asc', (route) => route.fulfill({ body: asciiGrid('', 101, 101, () => 950).buffer }));
  await page.reload();
  await demo.idle();
  expect([await demo.pins(), await demo.alert()]).toEqual([
    [[300, 950, 600]],
    expect.stringContaining('different wall.asc'),
  ]);
});
