import * as THREE from 'three';
import { radiusAt } from '../../examples/babylon/scene.ts';
import { createScene, groundAt } from '../../examples/three/scene.ts';
import { assertClose, gap } from '../support/close.js';
import { expect, test } from './support/fixtures.js';

test.use({ viewport: { width: 992, height: 760 } });

async function openExample(demo, name) {
  await demo.openWall({ panel: 'help', multisample: false });
  await follow(demo, name);
}

/** Follows the demo's link, and puts the canvas in the page's corner. */
async function follow(demo, name) {
  await demo.page.getByRole('link', { name }).click();
  await demo.page.waitForURL(/examples/);
  await demo.page.addStyleTag({ content: 'canvas { position: fixed; top: 0; left: 0; width: 960px }' });
  await demo.idle();
}

/** Without labels, whose font is the machine's. */
const matches = async (page, name) =>
  expect(await page.locator('#view').screenshot({ style: '.label { opacity: 0 }' })).toMatchSnapshot(`${name}.png`);

test('on three.js, picks agree with its Raycaster, and a click sends the units @long', async ({ demo, page }) => {
  await openExample(demo, 'three.js');
  const { scene, camera } = createScene({ domElement: { width: 960, height: 540 } });
  camera.updateMatrixWorld();
  const raycaster = new THREE.Raycaster();
  const hitAt = (x, y) => {
    raycaster.setFromCamera(new THREE.Vector2((x + 0.5) / 480 - 1, 1 - (y + 0.5) / 270), camera);
    return raycaster.intersectObject(scene.children[0])[0]?.point;
  };
  expect((await demo.hover(400, 10)).depth).toBeNull();
  for (const pixel of [
    [140, 100],
    [800, 480],
    [480, 450],
  ]) {
    assertClose((await demo.hover(...pixel)).depth, hitAt(...pixel).toArray(), 0.02, `at ${pixel}`);
  }
  await matches(page, 'three');

  // The blue unit keeps 1 east and 3 north of the goal, and its name stands over its head.
  await demo.click([640, 230]);
  const { x, z } = hitAt(640, 230).add(new THREE.Vector3(1, 0, -3));
  const pixelOf = (height) => {
    const ndc = new THREE.Vector3(x, groundAt(x, z) + height, z).project(camera);
    return [Math.floor(480 * (ndc.x + 1)), Math.floor(270 * (1 - ndc.y))];
  };
  const scout = page.getByText('Scout');
  const gapToLabel = async () => {
    const box = await scout.boundingBox();
    return gap([box.x + box.width / 2, box.y + box.height], pixelOf(2.1));
  };
  await expect.poll(gapToLabel).toBeLessThan(1.5);
  assertClose((await demo.hover(...pixelOf(1.4))).depth, hitAt(...pixelOf(1.4)).toArray(), 0.03, 'through the unit');

  // The wheel zooms to the ground under the pointer, and leaves the units out of view.
  const aim = (await demo.hover(140, 400)).depth;
  await page.mouse.wheel(0, -3000);
  await expect(scout).toBeHidden();
  await page.mouse.move(0, 0);
  assertClose((await demo.hover(140, 400)).depth, aim, 0.05, 'the point zoomed to');
});

test('in the survey, features are drawn, dragged and selected @long', async ({ demo, page }) => {
  await openExample(demo, 'a site survey');
  const status = page.getByRole('status');
  const press = (name) => page.getByRole('button', { name }).press('Enter');
  const selects = async (pixel, text) => {
    await demo.click(pixel);
    await expect(status).toContainText(text);
  };
  await selects([600, 400], 'Parcel 3');
  await matches(page, 'survey');
  await selects([480, 10], 'Nothing');

  await press('Draw a parcel');
  // With no wait between them, so that their picks overlap.
  for (const pixel of [
    [800, 200],
    [900, 200],
    [900, 280],
  ])
    await page.mouse.click(...pixel);
  await expect(status).toContainText('Parcel 4. Corners: 3');
  await press('Finish');
  await selects([820, 270], 'Nothing');
  await selects([880, 220], 'Parcel 4');
  await demo.drag([800, 200], [760, 300]);
  await selects([480, 10], 'Nothing');
  await selects([820, 270], 'Parcel 4');

  await press('Draw a route');
  for (const pixel of [
    [100, 500],
    [300, 500],
  ])
    await demo.click(pixel);
  await press('Finish');
  await selects([100, 400], 'Nothing');
  await selects([100, 500], 'Route 2. Corners: 2');
});

test('on Babylon.js, a click plants a tree on the planet @long', async ({ demo, page }) => {
  await openExample(demo, 'Babylon.js');
  const heightAt = async (pixel) => {
    const point = new THREE.Vector3(...(await demo.hover(...pixel)).depth);
    return point.length() - radiusAt(point.normalize());
  };
  assertClose(await heightAt([455, 250]), 0, 0.03);
  await demo.click([455, 250]);
  expect(await heightAt([455, 249])).toBeGreaterThan(0.15);
  await demo.hover(380, 200);
  await matches(page, 'babylon');
});

test('on PlayCanvas, a click leaves a decal @long', async ({ demo, page }) => {
  await openExample(demo, 'PlayCanvas');
  assertClose((await demo.hover(400, 480)).depth[1], 0, 0.005);
  await demo.click([400, 480]);
  await demo.click([575, 190]);
  assertClose((await demo.hover(735, 390)).depth[1], 0.6, 0.005);
  await matches(page, 'playcanvas');
});

for (const [api, name, tag] of [
  ['raw WebGPU', 'raw', ' @long'],
  ['raw WebGL 2', 'webgl', ''],
]) {
  test(`on ${api}, picks lie on the hills${tag}`, async ({ demo, page }) => {
    await openExample(demo, api);
    for (const pixel of [
      [300, 250],
      [640, 330],
      [480, 240],
    ]) {
      const [x, y, z] = (await demo.hover(...pixel)).depth;
      assertClose(y, Math.sin(0.7 * x) * Math.cos(0.7 * z), 0.02);
    }
    await matches(page, name);
  });
}

for (const [engine, name, pixel] of [
  ['three.js', 'three', [480, 450]],
  ['Babylon.js', 'babylon', [380, 200]],
  ['PlayCanvas', 'playcanvas', [735, 390]],
]) {
  test(`without WebGPU, the demo leads to ${engine} on WebGL 2, with the same picks @long`, async ({ demo, page }) => {
    await openExample(demo, engine);
    await expect(page.locator('[data-api]')).toHaveText('WebGPU');
    const onWebGpu = (await demo.hover(...pixel)).depth;
    await page.mouse.move(0, 0);
    await page.addInitScript(() => delete Navigator.prototype.gpu);
    await page.goto(process.env.DEMO_URL);
    await follow(demo, engine);
    await expect(page.locator('[data-api]')).toHaveText('WebGL 2');
    assertClose((await demo.hover(...pixel)).depth, onWebGpu, 0.01);
    await matches(page, `${name}-webgl`);
  });
}
