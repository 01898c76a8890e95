import { Heightfield, viewshed } from 'depthpick';
import { readHeightmap, writeHeightmap } from 'depthpick/io';
import { PNG } from 'pngjs';
import { afterEach, expect, test, vi } from 'vitest';
import { measure } from '../../../src/demo/features/pins/measure.ts';
import { curvatureOf, curvatureText } from '../../../src/demo/model/curvature.ts';
import { stretchWarning } from '../../../src/demo/model/map-place.ts';
import { assertClose } from '../../support/close.js';

const EQUATOR = 6_378_137;
const EARTH = (7 / 6) * 6_371_000;
const MERCATOR_60 = EQUATOR * Math.asinh(Math.sqrt(3));
/** What an eye 10 m up sees of a level Earth, in square metres. */
const WITHIN_HORIZON = Math.PI * 2 * EARTH * 10;
const count = (marks) => marks.reduce((sum, mark) => sum + mark, 0);

/** A plain of 101 × 101 cells of 800 map metres, with its middle at a northing. */
async function plain(crs, north, options) {
  const field = new Heightfield({
    heights: new Float32Array(101 * 101),
    columns: 101,
    rows: 101,
    cellSize: [800, 800],
  });
  const map = { crs, unit: 'metre', origin: [500_000, north + 40_000], columnStep: [800, 0], rowStep: [0, -800] };
  return readHeightmap((await writeHeightmap({ field, map }, { format: 'geotiff' })).bytes, options);
}
const stateOf = (file, earth = 'curved') => ({ terrain: { file }, settings: { earth } });

/** Sight's worker, run in place. */
async function look({ heights, columns, rows, cellSize }, request) {
  const self = { postMessage: vi.fn() };
  vi.stubGlobal('self', self);
  vi.resetModules();
  await import('../../../src/demo/features/sight/worker.ts');
  self.onmessage({ data: { kind: 'open', grid: { columns, rows, cellSize } } });
  self.onmessage({ data: { kind: 'heights', region: { column: 0, row: 0, columns, rows }, heights } });
  self.onmessage({ data: { kind: 'look', request: { eye: [40_000, 10, 40_000], targetHeight: 0, ...request } } });
  return self.postMessage.mock.lastCall[0];
}
afterEach(() => vi.unstubAllGlobals());

test.each([
  ['EPSG:3857', MERCATOR_60, [0.5, 0.5]],
  ['EPSG:3395', -MERCATOR_60, [0.5, 0.5]],
  ['EPSG:4087', (EQUATOR * Math.PI) / 3, [0.5, 1]],
  ['EPSG:32632', 6_650_000, [1, 1]],
])('%s at 60°: the curve, range, areas and lengths are those of the ground', async (crs, north, [x, z]) => {
  const file = await plain(crs, north);
  const { field, map } = file;
  expect(field.cellSize).toEqual([800, 800]);
  const marks = viewshed(field, { eye: [40_000, 10, 40_000], earthRadius: EARTH, groundScale: map.groundScale });
  assertClose((count(marks) * 800 * x * 800 * z) / WITHIN_HORIZON, 1, 0.1);

  const curvature = curvatureOf(stateOf(file));
  const { visible, inRange } = await look(field, { radius: 18_000, ...curvature });
  assertClose(visible / (count(marks) * 800 * x * 800 * z), 1, 0.01);
  assertClose(inRange / (Math.PI * 18_000 ** 2), 1, 0.01);

  const { straight, level, overGround } = measure(field, [0, 0, 0], [8000, 0, 6000], 2, curvature);
  assertClose([straight, level, overGround], Array(3).fill(Math.hypot(8000 * x, 6000 * z)), 20);
  // Two eyes 2 m up see each other over 10.9 km.
  const blockedAt = (metres) => measure(field, [0, 0, 0], [metres / x, 0, 0], 2, curvature).blockedAt;
  expect([blockedAt(10_500) === null, blockedAt(11_300) === null]).toEqual([true, false]);
  expect(curvatureText(stateOf(file, 'flat')).includes('on the ground')).toBe(x !== 1);
});

test('pins are warned of the scale at the edge of a Web Mercator map, but not near its middle or on UTM', async () => {
  const warningOn = async (crs, ...norths) => {
    const file = await plain(crs, MERCATOR_60);
    const terrain = { file, grid: file.field, high: [80_000, 0, 80_000] };
    return stretchWarning(
      terrain,
      norths.map((north) => [0, 0, 40_000 - north]),
    );
  };
  // At 70°, the scale is cos 70° ÷ cos 60° of the middle's.
  const seventy = EQUATOR * Math.log(Math.tan((80 * Math.PI) / 180)) - MERCATOR_60;
  expect(await warningOn('EPSG:3857', 0, seventy, -1e5)).toMatch(/At 70\.0° N.* 0\.68 times/);
  expect([await warningOn('EPSG:3857', 0, 40_000), await warningOn('EPSG:32632', 0, seventy)]).toEqual(['', '']);
});

test('Sight sees about 3,030 samples of a Web Mercator plain at 60°', async () => {
  const file = await plain('EPSG:3857', MERCATOR_60);
  const { visible } = await look(file.field, { radius: 120_000, ...curvatureOf(stateOf(file)) });
  assertClose(visible / 400 ** 2, 3030, 30);
});

test('cells that are the ground’s already are not scaled again', async () => {
  expect((await plain('EPSG:3857', MERCATOR_60, { cellSize: 400 })).map.groundScale).toBeUndefined();
  const tile = new PNG({ width: 256, height: 256 });
  tile.data.forEach((_, i) => (tile.data[i] = [128, 10, 0, 255][i % 4]));
  const { field, map } = await readHeightmap(PNG.sync.write(tile), { name: '10/540/297.png', encoding: 'terrarium' });
  assertClose(field.cellSize[0], (Math.PI * EQUATOR) / 2 ** 18, 0.5);
  expect([map.crs, map.groundScale]).toEqual(['EPSG:3857', undefined]);
});
