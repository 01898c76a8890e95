import { expect, test } from 'vitest';
import { pointUnder } from '../../../src/demo/model/camera/moves.ts';
import { restingPlace } from '../../../src/demo/model/resting-place.ts';
import { seededRandom } from '../../support/random.js';
import { hills, stateOn, terrainFrom } from './worlds.js';

const state = stateOn(terrainFrom(101, 101, hills));
const PANEL = { left: 400, top: 0, right: 800, bottom: 500 };

test('the latest stop that shows ground stands, and not one on the sky, under a panel or outside', () => {
  const [earlier, later, sky, covered, outside] = [
    [300, 300],
    [320, 260],
    [200, 3],
    [450, 300],
    [-5, 300],
  ];
  expect(restingPlace(state, [earlier, later, sky, covered, outside], [PANEL])).toBe(later);
});

test('with no such stop it finds open ground, wherever the camera looks (seed 6)', () => {
  const random = seededRandom(6);
  let found = 0;
  for (let round = 0; round < 60; round++) {
    const { camera } = state;
    const turned = { ...camera, yaw: camera.yaw + random(-50, 50), pitch: camera.pitch + random(-30, 30) };
    const world = { ...state, camera: turned };
    // Enough ground for a disc, by a search of the uncovered half.
    const pixels = Array.from({ length: 200 }, (_, i) => [20 + 36 * (i % 10), 12 + 25 * Math.floor(i / 10)]);
    if (pixels.filter((pixel) => pointUnder(world, pixel)).length < 6) continue;
    const [x, y] = restingPlace(world, [], [PANEL]);
    expect([x < PANEL.left, pointUnder(world, [Math.floor(x) + 0.5, Math.floor(y) + 0.5]) !== null]).toEqual([
      true,
      true,
    ]);
    found++;
  }
  expect(found).toBeGreaterThan(20);
});
