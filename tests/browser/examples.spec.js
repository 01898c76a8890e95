import * as THREE from 'three';
import { createScene } from '../../examples/three/scene.ts';
import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';

test.use({ viewport: { width: 992, height: 760 } });

/** Follows the demo's link, and puts the canvas in the page's corner. */
async function openExample(demo, name) {
  await demo.openWall({ panel: 'help', multisample: false });
  await demo.page.getByRole('link', { name }).click();
  await demo.page.waitForURL(/examples/);
  await demo.page.addStyleTag({ content: 'canvas { position: fixed; top: 0; left: 0; width: 960px }' });
  await demo.idle();
}

test('on three.js, picks agree with its Raycaster', async ({ demo, page }) => {
  await openExample(demo, 'three.js');
  const { scene, camera } = createScene(960 / 540);
  camera.updateMatrixWorld();
  const raycaster = new THREE.Raycaster();
  const hitAt = (x, y) => {
    raycaster.setFromCamera(new THREE.Vector2(x / 480 - 1, 1 - y / 270), camera);
    return raycaster.intersectObjects(scene.children)[0];
  };
  const objectsSeen = new Set();
  for (const [x, y] of [
    [20, 20],
    [480, 450],
    [140, 330],
    [300, 170],
    [490, 250],
    [530, 130],
    [720, 290],
    [690, 215],
  ]) {
    const { depth } = await demo.hover(x, y);
    const hit = hitAt(x + 0.5, y + 0.5);
    objectsSeen.add(hit?.object);
    if (hit) assertClose(depth, hit.point.toArray(), 0.01, `at ${x}, ${y}`);
    else expect(depth).toBeNull();
  }
  expect(objectsSeen.size).toBeGreaterThanOrEqual(6);
  await demo.hover(600, 330);
  expect(await page.locator('#view').screenshot()).toMatchSnapshot('three.png');
});

test('on raw WebGPU, picks lie on the hills', async ({ demo, page }) => {
  await openExample(demo, 'raw WebGPU');
  for (const pixel of [
    [300, 250],
    [640, 330],
    [480, 240],
  ]) {
    const [x, y, z] = (await demo.hover(...pixel)).depth;
    assertClose(y, Math.sin(0.7 * x) * Math.cos(0.7 * z), 0.02);
  }
  expect(await page.locator('#view').screenshot()).toMatchSnapshot('raw.png');
});
