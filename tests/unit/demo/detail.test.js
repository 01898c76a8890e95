import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aboveGround } from '../../../src/demo/model/camera/clearance.ts';
import { viewOf } from '../../../src/demo/model/camera/view.ts';
import { ChunkSelection } from '../../../src/demo/renderer/chunk-selection.ts';
import { chunkIndices } from '../../../src/demo/renderer/terrain-resources.ts';
import { CHUNK_CELLS } from '../../../src/demo/model/terrain/chunk-tree.ts';
import { gap } from '../../support/close.js';
import { hills, stateOn, terrainFrom } from './worlds.js';

const SEED = 7;
const [COLUMNS, ROWS] = [300, 203];
const terrain = terrainFrom(
  COLUMNS,
  ROWS,
  (column, row) => hills(column / 3, row / 3) + (column === 140 && row < 90 ? 25 : 0),
);

/** The triangles that the chunks stand for, as columns and rows, stitched by the rule in terrain.wgsl. */
function trianglesOf({ chunks, count }) {
  const indices = chunkIndices();
  const triangles = [];
  for (let chunk = 0; chunk < count; chunk++) {
    const [left, top, stride, sides] = chunks.subarray(4 * chunk, 4 * chunk + 4);
    const along = (first, own, other, last, before, after) => {
      const at = first + own * stride;
      const shift = other === 0 && before && at < last ? -1 : other === CHUNK_CELLS && after ? 1 : 0;
      return Math.min(at + shift * (own % 2) * stride, last);
    };
    const corners = Array.from(indices, (index) => {
      const [x, z] = [index % (CHUNK_CELLS + 1), Math.floor(index / (CHUNK_CELLS + 1))];
      return [along(left, x, z, COLUMNS - 1, sides & 1, sides & 4), along(top, z, x, ROWS - 1, sides & 2, sides & 8)];
    });
    for (let i = 0; i < corners.length; i += 3) triangles.push(corners.slice(i, i + 3));
  }
  return triangles.filter((corners) => new Set(corners.map(String)).size === 3);
}

const side = (a, b, p) => (b[1] - a[1]) * (p[0] - a[0]) - (b[0] - a[0]) * (p[1] - a[1]);
const heightOf = ([column, row]) => terrain.grid.heights[row * COLUMNS + column];

const views = fc
  .record({
    eye: fc.tuple(
      fc.integer({ min: -300, max: 3300 }),
      fc.integer({ min: 0, max: 1500 }),
      fc.integer({ min: 500, max: 2600 }),
    ),
    yaw: fc.integer({ min: -40, max: 40 }),
    pitch: fc.integer({ min: -90, max: -5 }),
    exaggeration: fc.constantFrom(1, 3),
    projection: fc.constantFrom('perspective', 'perspective', 'orthographic'),
  })
  .map(({ exaggeration, projection, ...camera }) => {
    const state = stateOn(terrain, { exaggeration, projection });
    return viewOf({ ...state, camera: aboveGround(state, { ...camera, focus: 1500 }) });
  });

test(`every sample in view is drawn within a pixel of its place, with no crack (seed ${SEED})`, () => {
  const strides = new Set();
  const property = fc.property(views, (view) => {
    const selection = new ChunkSelection(terrain.chunks);
    selection.select(view, 1);
    for (let chunk = 0; chunk < selection.count; chunk++) strides.add(selection.chunks[4 * chunk + 2]);
    const pixelOf = ([column, row], height) =>
      view.projector.worldToScreen([10 * column, height, 10 * row])?.slice(0, 2);
    const inView = (sample) => {
      const [x, y] = pixelOf(sample, heightOf(sample)) ?? [-1, -1];
      return x >= 0 && y >= 0 && x <= view.width && y <= view.height;
    };

    const covered = new Uint8Array(COLUMNS * ROWS);
    const unpaired = new Map();
    let worst = 0;
    for (const corners of trianglesOf(selection)) {
      corners.forEach((from, i) => {
        const to = corners[(i + 1) % 3];
        if (!unpaired.delete(`${to} ${from}`)) unpaired.set(`${from} ${to}`, [from, to]);
      });
      const area = side(...corners);
      const [columns, rows] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
      for (let row = Math.min(...rows); row <= Math.max(...rows) && area > 0; row++) {
        for (let column = Math.min(...columns); column <= Math.max(...columns); column++) {
          const sample = [column, row];
          const weights = corners.map((_, i) => side(corners[(i + 1) % 3], corners[(i + 2) % 3], sample) / area);
          if (weights.some((weight) => weight < 0)) continue;
          covered[row * COLUMNS + column] = 1;
          if (weights.includes(1) || !inView(sample)) continue;
          const drawn = weights.reduce((sum, weight, i) => sum + weight * heightOf(corners[i]), 0);
          worst = Math.max(worst, gap(pixelOf(sample, drawn), pixelOf(sample, heightOf(sample))));
        }
      }
    }
    const onBorder = ([from, to]) =>
      [0, 1].some((axis) => from[axis] === to[axis] && [0, [COLUMNS, ROWS][axis] - 1].includes(from[axis]));
    expect(worst).toBeLessThanOrEqual(1);
    expect([...unpaired.values()].filter((edge) => !onBorder(edge) && edge.some(inView))).toEqual([]);
    expect(covered.findIndex((done, i) => !done && inView([i % COLUMNS, Math.floor(i / COLUMNS)]))).toBe(-1);
  });
  fc.assert(property, { seed: SEED, numRuns: 25, endOnFailure: true });
  expect(strides.size).toBeGreaterThan(2);
});

test('a single hole in a flat plain is kept at full detail, and the rest is not', () => {
  const plain = terrainFrom(257, 257, (column, row) => (column === 101 && row === 203 ? NaN : 0));
  const selection = new ChunkSelection(plain.chunks);
  selection.select(viewOf(stateOn(plain)), 1);
  const chunks = Array.from({ length: selection.count }, (_, i) => [...selection.chunks.subarray(4 * i, 4 * i + 3)]);
  expect(chunks).toContainEqual([96, 192, 1]);
  expect(chunks.length).toBeLessThan(50);
});

test(`ground that is left out as hidden is ground that no pixel's ray reaches (seed ${SEED})`, () => {
  const rough = terrainFrom(257, 257, (column, row) => 3 * hills(column, row));
  const [selection, totals] = [new ChunkSelection(rough.chunks), [0, 0]];
  const place = fc.integer({ min: 100, max: 2400 });
  const cameras = fc.tuple(place, place, fc.integer({ min: 3, max: 200 }), fc.integer({ min: -180, max: 180 }));
  const property = fc.property(cameras, ([x, z, above, yaw]) => {
    const eye = [x, rough.field.heightAt(x, z) + above, z];
    const view = viewOf({ ...stateOn(rough), camera: { eye, yaw, pitch: -10, focus: 1 } });
    for (const isSolid of [false, true]) {
      selection.select(view, 0, isSolid);
      totals[Number(isSolid)] += selection.count;
    }
    const drawn = new Set(
      Array.from({ length: selection.count }, (_, i) => String(selection.chunks.subarray(4 * i, 4 * i + 2))),
    );
    for (let pixel = 0; pixel < 800 * 500; pixel += 37) {
      const point = rough.field.raycast(view.projector.ray((pixel % 800) + 0.5, pixel / 800))?.point;
      const chunk = point && String([point[0], point[2]].map((at) => CHUNK_CELLS * Math.floor(at / 10 / CHUNK_CELLS)));
      if (chunk && !drawn.has(chunk)) throw new Error(`chunk ${chunk} is seen and not drawn`);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 30, endOnFailure: true });
  expect(totals[1]).toBeLessThan(0.8 * totals[0]);
});
