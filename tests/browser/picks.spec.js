import { assertClose, gap, median } from '../support/close.js';
import { fragmentOf } from './support/demo.js';
import { expect, test } from './support/fixtures.js';
import { generatedField, onPlane, OVER_THE_WALL } from './support/terrains.js';

/** The eastern slopes, where there is no tower and no bridge. */
const EAST = '4700,900,6900,55,-24,2000';

function* grid(stepX, stepY) {
  for (let y = 21; y < 450; y += stepY) for (let x = 13; x < 800; x += stepX) yield [x, y];
}

test('the depth pick against the exact cast, over a grid of pixels @long', async ({ demo }) => {
  const field = generatedField();
  await demo.open(fragmentOf({ camera: EAST }));
  await demo.hidePanels();
  const camera = await demo.camera();
  const pixelsOffGround = [];
  for (const [x, y] of grid(110, 70)) {
    const { depth, exact } = await demo.hover(x, y);
    const expected = field.raycast(camera.ray(x + 0.5, y + 0.5));
    expect(depth === null, `sky at ${x}, ${y}`).toBe(expected === null);
    if (!expected) continue;
    assertClose(exact, expected.point, 1e-6, 'exact cast');
    assertClose(camera.project(depth), [x + 0.5, y + 0.5], 1e-6, 'the depth pick’s pixel');
    pixelsOffGround.push(
      gap(camera.project([depth[0], field.heightAt(depth[0], depth[2]), depth[2]]), [x + 0.5, y + 0.5]),
    );
  }
  expect(pixelsOffGround.length).toBeGreaterThan(40);
  expect(Math.max(...pixelsOffGround)).toBeLessThanOrEqual(1);

  await demo.follow({ camera: EAST, fullDetail: true, multisample: false });
  const shares = [];
  for (const [x, y] of grid(150, 100)) {
    const { depth, exact } = await demo.hover(x, y);
    if (exact) shares.push(gap(depth, exact) / gap(exact, camera.eye));
  }
  expect(shares.length).toBeGreaterThan(20);
  expect(median(shares)).toBeLessThan(5e-5);
  expect(Math.max(...shares)).toBeLessThan(2e-3);
});

test('the disc’s pixels against a mask from the CPU @long', async ({ demo }) => {
  const field = generatedField();
  const settings = { camera: EAST, fullDetail: true, multisample: false, color: '#ff00ff' };
  await demo.open(fragmentOf({ ...settings, opacity: 0 }));
  await demo.hidePanels();
  const camera = await demo.camera();
  const plain = await demo.pixels();
  await demo.follow({ ...settings, opacity: 100 });
  const { depth: center } = await demo.hover(430, 250);
  const draped = await demo.pixels();

  const reaches = Array.from({ length: 800 * 450 }, (_, i) => {
    const point = field.raycast(camera.ray((i % 800) + 0.5, Math.floor(i / 800) + 0.5))?.point;
    return point ? Math.hypot(point[0] - center[0], point[2] - center[2]) : Infinity;
  });
  const counts = { inside: 0, missing: 0, stray: 0 };
  reaches.forEach((reach, i) => {
    const changed = [0, 1, 2].some((channel) => plain.data[4 * i + channel] !== draped.data[4 * i + channel]);
    if (reach < 299) counts.inside++;
    if (reach < 299 && !changed) counts.missing++;
    if (reach > 301 && changed) counts.stray++;
  });
  // The rasteriser snaps vertices, so a few silhouette pixels show the other surface. A radius 5% off moves thousands.
  expect(counts.inside).toBeGreaterThan(10_000);
  expect(counts.missing + counts.stray).toBeLessThan(counts.inside / 500);
});

test('the picked normal is the exact one, on the plane and on the wall, also when heights are exaggerated @long', async ({
  demo,
}) => {
  await demo.openWall({ camera: OVER_THE_WALL, exaggeration: 1.5, panel: 'depth' });
  await demo.hidePanels();
  const camera = await demo.camera();
  for (const [point, [x, y, z]] of [
    [
      [600, 160, 700],
      [-0.1, 1, 0],
    ],
    [
      [500, 175, 505],
      [-0.1, 1, 5],
    ],
  ]) {
    await demo.hover(...camera.project(point));
    const normals = [
      ...(await demo.fact('#normals', 'From depth')),
      ...(await demo.fact('#normals', 'From the triangle')),
    ];
    const unit = [x, y, z].map((value) => value / Math.hypot(x, y, z));
    assertClose(normals, [...unit, ...unit], 0.005);
  }
});

test('the methods disagree where they should; a hover draws no terrain, and an idle page nothing', async ({
  demo,
  page,
}) => {
  await demo.open();
  await demo.hidePanels();
  const before = await demo.gpu();
  const onTower = await demo.hover(282, 260);
  expect(Math.hypot(onTower.depth[0] - 3820, onTower.depth[2] - 5230)).toBeLessThan(38);
  expect(gap(onTower.depth, onTower.exact)).toBeGreaterThan(100);
  const depthRow = page.locator('[data-pick=depth]');
  expect(await depthRow.textContent()).toContain('on a structure');
  assertClose(onTower.bisect, onTower.exact, 1e-3);
  expect(gap(onTower.march, onTower.exact)).toBeLessThan(59);
  expect(await demo.hover(400, 20)).toEqual({ depth: null, exact: null, march: null, bisect: null });
  expect(await depthRow.textContent()).not.toContain('on a structure');

  const after = await demo.gpu();
  expect(after.submits).toBeGreaterThan(before.submits);
  expect(before.terrainDraws).toBeGreaterThan(0);
  expect(after.terrainDraws).toBe(before.terrainDraws);
  await demo.nextFrames(20);
  expect(await demo.gpu()).toEqual(after);
});

test.describe(() => {
  test.use({ viewport: { width: 320, height: 180 } });

  test('the disc and the picks work with every combination of depth settings @long', async ({ demo }) => {
    const base = { camera: OVER_THE_WALL, near: 20, radius: 150, color: '#ff0000', opacity: 100 };
    await demo.openWall(base);
    await demo.hidePanels();
    await demo.hover(170, 120);
    const lenses = [{ infiniteFar: true }, { infiniteFar: false }, { projection: 'orthographic' }];
    for (const format of ['depth16unorm', 'depth24plus', 'depth32float']) {
      for (const values of lenses.flatMap((lens) =>
        [0, 1, 2, 3].map((bits) => ({ ...lens, format, reversed: bits > 1, multisample: bits % 2 > 0 })),
      )) {
        await demo.follow({ ...base, ...values });
        const what = JSON.stringify(values);
        const camera = await demo.camera();
        const expected = onPlane(camera.ray(170.5, 120.5));
        const { depth, exact, bisect } = await demo.picks();
        assertClose(exact, expected, 1e-6, what);
        assertClose(bisect, expected, 1e-3, what);
        assertClose(depth, expected, format === 'depth16unorm' ? 1 : 0.3, what);

        const { at } = await demo.pixels();
        const isRedAt = (east) => {
          const [red, green] = at(
            ...camera.project([expected[0] + east, expected[1] + east / 10, expected[2]]).map(Math.floor),
          );
          return red > 2 * green;
        };
        expect([-162, -141, 141, 162].map(isRedAt), what).toEqual([false, true, true, false]);
      }
    }
  });
});
