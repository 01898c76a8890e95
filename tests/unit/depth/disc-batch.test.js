import { mat4d, vec3d, vec4d } from 'wgpu-matrix';
import { expect, test } from 'vitest';
import { manyDiscs } from '../../../src/depth/checked-disc.ts';
import { DepthBuffer } from '../../../src/depth/depth-buffer.ts';
import { DiscBatch, INSTANCE_BYTES, INSTANCES_OFFSET } from '../../../src/depth/disc-batch.ts';
import { pickAll } from '../../../src/depth/pick.ts';
import { Projector } from '../../../src/index.ts';
import { assertClose } from '../../support/close.js';
import { seededRandom } from '../../support/random.js';

const PERSPECTIVE = mat4d.perspective(1, 1.5, 0.1, 500);
const ORTHOGRAPHIC = mat4d.ortho(-9, 9, -6, 6, 0.1, 500);

function bufferOf(eye, projection, { up = [0, 1, 0], width = 300, height = 200 } = {}) {
  const projector = new Projector({ view: mat4d.lookAt(eye, [0, 0, 0], up), projection, width, height });
  return new DepthBuffer({ width, height, flipY: false, step: 0 }, projector);
}

function filled(buffer, discs, batch = new DiscBatch()) {
  return batch.fill(
    buffer,
    manyDiscs(discs, undefined, () => {}),
  )
    ? batch
    : null;
}

const instanceOf = ({ data }) => new Float32Array(data.buffer, INSTANCES_OFFSET, INSTANCE_BYTES / 4);

test('any point of a disc’s prism that is in view lies in its box, and its matrix finds that point again', () => {
  const random = seededRandom(3);
  const spread = (size) => [0, 1, 2].map(() => random(-size, size));
  let [seen, tight] = [0, 0];
  for (let round = 0; round < 1500; round++) {
    // One in five is seen exactly along its axis, by parallel rays.
    const isEndOn = round % 5 === 0;
    const buffer = isEndOn
      ? bufferOf([0, 20, 0], ORTHOGRAPHIC, { up: [0, 0, -1] })
      : bufferOf(spread(12), round % 3 ? PERSPECTIVE : ORTHOGRAPHIC);
    const axis = isEndOn ? [0, 1, 0] : vec3d.normalize(spread(1));
    const [center, top, radius] = [spread(12), spread(1), 0.1 * 150 ** random()];
    const heightBand = round % 2 ? 0.1 * 100 ** random() : undefined;
    const batch = filled(buffer, [{ center, axis, top, radius, heightBand }]);
    const [left, high, right, low] = batch ? instanceOf(batch).subarray(24) : [];
    tight += Number((right - left) * (low - high) < 6000);

    const across = vec3d.normalize(vec3d.cross(top, axis));
    const axes = [across, vec3d.cross(across, axis), axis];
    for (let sample = 0; sample < 60; sample++) {
      const local = [random(-1, 1), random(-1, 1), (random(-1, 1) * (heightBand ?? 100 ** random())) / radius];
      const point = axes.reduce((sum, each, i) => vec3d.addScaled(sum, each, radius * local[i]), center);
      const [x, y, depth] = buffer.projector.worldToScreen(point) ?? [];
      if (!(x > 0 && x < 300 && y > 0 && y < 200 && depth > 0 && depth < 1)) continue;
      expect(x >= left && x <= right && y >= high && y <= low, `round ${round}`).toBe(true);
      const found = vec4d.transformMat4([x, y, 1 - depth, 1], instanceOf(batch));
      assertClose(
        [0, 1, 2].map((i) => found[i] / found[3]),
        local,
        1e-3 * (1 + Math.abs(local[2])),
        `round ${round}`,
      );
      seen++;
    }
  }
  expect([seen > 20_000, tight > 200]).toEqual([true, true]);
});

test('discs of unlike sizes share a few draws, with a bounded share of empty quads', () => {
  const random = seededRandom(5);
  const discs = Array.from({ length: 10_000 }, () => ({ center: [random(-7, 7), 0, random(-7, 7)], radius: 0.06 }));
  const { runs } = filled(bufferOf([4, 9, 14], PERSPECTIVE, { width: 1200, height: 800 }), discs);
  const sum = (part) => runs.reduce((total, run) => total + part(run), 0);
  expect(sum(({ count }) => count)).toBe(10_000);
  expect(sum(({ count, tiles }) => count * tiles)).toBeLessThanOrEqual(
    1.25 * sum(({ neededTiles }) => neededTiles) + 16 * 10_000,
  );
});

test('a batch gives back the room of a large one, but not while the two take turns', () => {
  const [buffer, batch] = [bufferOf([4, 9, 14], PERSPECTIVE), new DiscBatch()];
  const fill = (count) => filled(buffer, Array(count).fill({ center: [0, 0, 0], radius: 1 }), batch).data.buffer;
  const large = fill(2000);
  for (let turn = 0; turn < 40; turn++) expect([fill(1), fill(2000)].every((one) => one === large)).toBe(true);
  for (let turn = 0; turn < 70; turn++) fill(1);
  expect(fill(1).byteLength).toBeLessThanOrEqual(1024);
});

test('a pick’s radius may be 2047 in any frame, and anything in one of up to 4096', async () => {
  /** The side of the search in each dispatch. */
  const sidesFor = async (width, radius, count) => {
    const sides = [];
    const dispatch = async ({ side, values }) => (sides.push(side), new Float32Array((3 * values.length) / 4));
    const buffer = bufferOf([4, 9, 14], PERSPECTIVE, { width, height: width });
    await pickAll(buffer, Array(2 * count).fill(width / 2), { radius }, dispatch);
    return sides;
  };
  expect(await sidesFor(8192, 2047, 1)).toEqual([4095]);
  // Each is as much as one dispatch may search.
  expect(await sidesFor(4096, 1e9, 2)).toEqual([4096, 4096]);
  expect(await sidesFor(4096, 4, 100_000)).toEqual([9]);
  await expect(sidesFor(8192, 2048, 1)).rejects.toThrow(
    /radius must reach across at most 4096 texels.* got 2048 pixels/,
  );
});
