import { Heightfield, viewshed } from 'depthpick';
import { readHeightmap, writeHeightmap } from 'depthpick/io';
import { PNG } from 'pngjs';
import { afterEach, expect, test, vi } from 'vitest';
import { AreaMeter } from '../../../src/demo/features/pins/area.ts';
import { measure } from '../../../src/demo/features/pins/measure.ts';
import { ViewshedWorker } from '../../../src/demo/features/sight/viewshed-worker.ts';
import { curvatureOf, curvatureText } from '../../../src/demo/model/curvature.ts';
import { scaleOnEllipsoid } from '../../../src/demo/model/terrain/ellipsoid.ts';
import { evenScale } from '../../../src/demo/model/terrain/ground-scale.ts';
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
function terrainOn(file, corrections = {}) {
  const data = { file, grid: file.field, field: file.field, source: { kind: 'file', corrections } };
  return { ...data, scale: scaleOnEllipsoid(data) ?? evenScale(file.map) };
}
const stateOf = (file, earth = 'curved') => ({ terrain: terrainOn(file), settings: { earth } });

/** Sight's worker, run in place. */
async function look(terrain, request) {
  const self = { postMessage: vi.fn() };
  vi.stubGlobal('self', self);
  vi.stubGlobal(
    'Worker',
    class {
      postMessage = (data) => self.onmessage({ data });
    },
  );
  vi.resetModules();
  await import('../../../src/demo/features/sight/worker.ts');
  const { heights, columns, rows } = terrain.field;
  new ViewshedWorker({ ...terrain, heights: { reader: () => null } });
  self.onmessage({ data: { kind: 'heights', region: { column: 0, row: 0, columns, rows }, heights } });
  self.onmessage({ data: { kind: 'look', request: { eye: [40_000, 10, 40_000], targetHeight: 0, ...request } } });
  return self.postMessage.mock.lastCall[0];
}
afterEach(() => vi.unstubAllGlobals());

test.each([
  ['EPSG:3395', -MERCATOR_60, [0.5, 0.5]],
  ['EPSG:4087', (EQUATOR * Math.PI) / 3, [0.5, 1]],
  ['EPSG:32632', 6_650_000, [1, 1]],
])('%s at 60°: the curve, range, areas and lengths are those of the ground', async (crs, north, [x, z]) => {
  const file = await plain(crs, north);
  const { field, map } = file;
  expect(field.cellSize).toEqual([800, 800]);
  const marks = viewshed(field, { eye: [40_000, 10, 40_000], earthRadius: EARTH, groundScale: map.groundScale });
  assertClose((count(marks) * 800 * x * 800 * z) / WITHIN_HORIZON, 1, 0.1);

  const curvature = curvatureOf(stateOf(file), 40_000);
  const { visible, inRange } = await look(terrainOn(file), { radius: 18_000, ...curvature });
  assertClose(visible / (count(marks) * 800 * x * 800 * z), 1, 0.01);
  assertClose(inRange / (Math.PI * 18_000 ** 2), 1, 0.01);

  const { straight, level, overGround } = measure(terrainOn(file), [0, 0, 0], [8000, 0, 6000], 2, curvature);
  assertClose([straight, level, overGround], Array(3).fill(Math.hypot(8000 * x, 6000 * z)), 20);
  // Two eyes 2 m up see each other over 10.9 km.
  const blockedAt = (metres) => measure(terrainOn(file), [0, 0, 0], [metres / x, 0, 0], 2, curvature).blockedAt;
  expect([blockedAt(10_500) === null, blockedAt(11_300) === null]).toEqual([true, false]);
  expect(curvatureText(stateOf(file, 'flat')).includes('only near its middle')).toBe(x !== 1);
});

// The oracle is in closed form: the radius of a parallel, and the area from the equator to one, on WGS 84.
const ECCENTRICITY = 0.081819190842622;
const radians = (degrees) => (degrees * Math.PI) / 180;
const parallelAt = (latitude) =>
  (EQUATOR * Math.cos(radians(latitude))) / Math.sqrt(1 - (ECCENTRICITY * Math.sin(radians(latitude))) ** 2);
function boxArea(degreesWide, south, north) {
  const zone = (latitude) => {
    const e = ECCENTRICITY * Math.sin(radians(latitude));
    return (e / (1 - e * e) + Math.atanh(e)) / ECCENTRICITY;
  };
  return ((EQUATOR ** 2 * (1 - ECCENTRICITY ** 2)) / 2) * radians(degreesWide) * (zone(north) - zone(south));
}

/** Level ground from a north-west corner, with `at(longitude, latitude)` for its points. */
async function inDegrees([west, north], step, [columns, rows], { bodyRadius, ...options } = {}) {
  const line = `${Array(columns).fill(0).join(' ')}\n`;
  const header = `ncols ${columns}\nnrows ${rows}\nxllcenter ${west}\nyllcenter ${north - step * (rows - 1)}\ncellsize ${step}\n`;
  const prj = `GEOGCS["Any",DATUM["Any",SPHEROID["Any",${bodyRadius ?? EQUATOR},0]],UNIT["degree",0.0174532925199433]]`;
  const sideFiles = [{ name: 'a.prj', bytes: Buffer.from(prj) }];
  const file = await readHeightmap(Buffer.from(header + line.repeat(rows)), { name: 'a.asc', sideFiles, ...options });
  const [width, depth] = file.field.cellSize;
  const at = (longitude, latitude) => [((longitude - west) / step) * width, 0, ((north - latitude) / step) * depth];
  return { ...terrainOn(file, options), at };
}

test('on a tile of one degree, lengths from east to west are those of the ellipsoid at every latitude', async () => {
  const tile = await inDegrees([-72, 45], 0.01, [101, 101]);
  for (const latitude of [44, 44.5, 44.8, 45]) {
    const { level, straight, overGround } = measure(tile, tile.at(-71.9, latitude), tile.at(-71.2, latitude), 2);
    const arc = parallelAt(latitude) * radians(0.7);
    assertClose(overGround, arc, 0.01);
    // A geodesic cuts the parallel's bend, by the square of the longitude across the pole.
    const shortest = arc * (1 - (radians(0.7) * Math.sin(radians(latitude))) ** 2 / 24);
    assertClose([level, straight], [shortest, shortest], 0.01);
  }
  expect(tile.scale.words).toContain('WGS 84');
});

test('on a map of the world, areas, Sight and a way over the pole are those of the ellipsoid', async () => {
  const world = await inDegrees([-180, 90], 1, [361, 181]);
  const box = (west, east, south, north) =>
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
    ].map((place) => world.at(...place));
  for (const [west, east, south, north] of [
    [-50, -30, 65, 75],
    [10.2, 10.5, -70.9, -70.6],
    [-180, 180, -90, 90],
  ]) {
    const { level, surface } = new AreaMeter(world).within(box(west, east, south, north));
    assertClose(
      [level, surface].map((area) => area / boxArea(east - west, south, north)),
      [1, 1],
      2e-5,
    );
  }
  const isDetour = (west, east) => measure(world, world.at(west, 50), world.at(east, 50), 2).isDetour;
  expect([isDetour(-150, 150), isDetour(10, 12), isDetour(10, 10)]).toEqual([true, false, false]);
  // A quarter of the meridian.
  assertClose(measure(world, world.at(20, 0), world.at(20, 90), 2).level, 10_001_965.729, 0.01);
  const everything = { eye: world.at(0, 70).with(1, 10), radius: 1e9, earthRadius: Infinity, groundScale: [1, 1] };
  assertClose((await look(world, everything)).visible / boxArea(361, -90, 90), 1, 1e-4);
  assertClose(
    curvatureOf({ terrain: world, settings: {} }, world.at(0, 60)[2]).groundScale[0],
    parallelAt(60) / EQUATOR,
    1e-6,
  );
});

test('Web Mercator is measured on the ellipsoid too, and the Moon on its own sphere', async () => {
  const mercator = terrainOn(await plain('EPSG:3857', MERCATOR_60));
  const latitude = (Math.atan(Math.sinh((MERCATOR_60 + 40_000) / EQUATOR)) * 180) / Math.PI;
  assertClose(measure(mercator, [0, 0, 0], [8000, 0, 0], 2).level, (parallelAt(latitude) * 8000) / EQUATOR, 0.01);
  const moon = await inDegrees([0, 60], 1, [11, 61], { bodyRadius: 1_737_400 });
  assertClose(measure(moon, moon.at(0, 0), moon.at(10, 0), 2).level, 1_737_400 * radians(10), 0.01);
});

test('a cell size that the user has set stands, also in an export', async () => {
  const tile = await inDegrees([-72, 45], 0.01, [101, 101], { cellSize: 10 });
  const exported = terrainOn(await readHeightmap((await writeHeightmap(tile.file, { format: 'geotiff' })).bytes));
  for (const terrain of [tile, exported]) assertClose(measure(terrain, [0, 0, 0], [300, 0, 400], 2).level, 500, 1e-9);
});

test('Sight sees about 3,030 samples of a Web Mercator plain at 60°', async () => {
  const file = await plain('EPSG:3857', MERCATOR_60);
  const { visible } = await look(terrainOn(file), { radius: 120_000, ...curvatureOf(stateOf(file), 40_000) });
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
