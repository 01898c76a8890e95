import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drag, holdAt, orbit, pan, pinch, pivotAt, zoom } from '../../../src/demo/model/camera/moves.ts';
import { viewOf } from '../../../src/demo/model/camera/view.ts';
import { assertClose } from '../../support/close.js';
import { hills, stateOn, terrainFrom } from './worlds.js';

const SEED = 11;
const terrain = terrainFrom(129, 129, (column, row) => 3 * hills(column, row));
const pixel = fc.tuple(fc.integer({ min: 0, max: 800 }), fc.integer({ min: 0, max: 500 }));
const amount = fc.integer({ min: -100, max: 100 });
const moves = fc.array(
  fc.tuple(fc.constantFrom('drag', 'orbit', 'zoom', 'zoom', 'pinch', 'pan'), pixel, pixel, amount),
  { minLength: 30, maxLength: 40 },
);

test.each([
  ['perspective', 1],
  ['perspective', 2.5],
  ['orthographic', 1],
])(
  `%s at ×%s: no run of moves enters the ground or loses the held point (seed ${SEED})`,
  (projection, exaggeration) => {
    let closest = Infinity;
    let held = 0;
    let stuck = 0;
    const property = fc.property(moves, (steps) => {
      const world = stateOn(terrain, { projection, exaggeration });
      for (const [kind, from, to, by] of steps) {
        const hold = holdAt(world, from);
        const before = world.camera;
        world.camera = {
          drag: () => drag(world, hold, to),
          pinch: () => pinch(world, hold, to, 2 ** (by / 50), by),
          orbit: () => orbit(world, pivotAt(world, from), by, (to[1] - 200) / 5),
          zoom: () => zoom(world, from, Math.exp((by - 80) / 60)),
          pan: () => pan(world, by / 300, 0.1),
        }[kind]();
        const { eye, projector } = viewOf(world);
        const clearance = eye[1] - (terrain.field.heightAt(eye[0], eye[2]) ?? -Infinity);
        expect(clearance).toBeGreaterThan(0.2);
        closest = Math.min(closest, clearance);
        if (kind !== 'drag' && kind !== 'pinch') continue;
        // The terrain's side is a sheer cliff, which no tilt gets the camera over.
        const isOnGround = hold.descent > 0 && [0, 2].every((axis) => Math.abs(hold.point[axis] - 640) < 639.99);
        const isPlainHold = isOnGround && hold.reach > 10 && hold.reach < 5000;
        held += Number(isPlainHold);
        // At the end of its range, or with its nose against a cliff, the camera may have to wait.
        if (world.camera === before) stuck += Number(isPlainHold);
        else
          assertClose(
            projector.worldToScreen([hold.point[0], hold.point[1] / exaggeration, hold.point[2]])?.slice(0, 2),
            to,
            1e-4,
          );
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 160, endOnFailure: true });
    expect(closest).toBeLessThan(3);
    expect(stuck).toBeLessThan(held / 50);
  },
);
