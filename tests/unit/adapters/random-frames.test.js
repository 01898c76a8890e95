import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../support/random.js';
import { replay } from './replay.js';
import {
  ALL,
  cameraAt,
  discsWith,
  HEIGHT,
  LEFT,
  RIGHT,
  Simulator,
  WIDTH,
  wrongDrapes,
  wrongPicks,
} from './simulator.js';

const SEEDS = Number(process.env.FRAME_SEEDS ?? 250);

/** A seeded app: a few views, straight to the canvas or through composers, with thumbnails that are never shown. */
function randomApp(api, seed, excludes = false) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random(0, count));
  const oneOf = (...choices) => choices[below(choices.length)];
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);
  const box = () => [below(WIDTH - 2), below(HEIGHT - 2), 2 + below(WIDTH), 2 + below(HEIGHT)];
  const cameras = [1, 2, 3].map(cameraAt);
  const gpu = new Simulator(api, { only: oneOf(undefined, undefined, cameras[0]) });
  const hidden = [];

  const meshes = () => some(3, () => ({ box: oneOf(undefined, box(), box()), z: random(0.1, 0.9) }));
  /** Only the first view in a picture has a sky: the library looks through a later one's. */
  const draws = (hasSky) =>
    [
      ...meshes(),
      ...some(3, () => ({
        kind: oneOf('mesh', 'glass', 'label', hasSky ? 'sky' : 'mesh'),
        box: box(),
        z: random(0.1, 0.9),
      })),
    ].map((draw) => (excludes ? { ...draw, blends: true, isExcluded: draw.kind !== 'sky' && random() < 0.4 } : draw));
  /** Returns what draws one picture into a target: a first view, and things that are drawn over it. */
  const picture = (viewport, first = oneOf(...cameras)) => {
    const own = draws(true);
    const further = Array.from({ length: below(3) }, () => {
      const [camera, inset, cleared] = [oneOf(...cameras, undefined), oneOf(undefined, box()), oneOf(undefined, box())];
      const [clears, list] = [oneOf('nothing', 'depth', 'both'), camera ? draws(false) : meshes()];
      return (target) => {
        if (clears === 'both') gpu.clear(target, { scissor: inset ?? viewport });
        if (clears === 'depth') gpu.clear(target, { color: false, scissor: cleared });
        gpu.render(target, camera, list, { viewport, scissor: inset });
      };
    });
    return (target) => {
      gpu.clear(target, { scissor: viewport });
      gpu.render(target, first, own, { viewport });
      for (const draw of further) draw(target);
    };
  };

  const shared = gpu.composer({ width: WIDTH / 2, effects: below(3), swaps: oneOf(true, false) });
  const view = (camera) => {
    const [way, half] = [below(4), oneOf(LEFT, RIGHT)];
    if (way === 0) return picture(oneOf(ALL, half, box()), camera).bind(null, gpu.canvas);
    const scene = picture(undefined, camera);
    if (way === 1) return () => shared(scene, { viewport: half });
    const [composer, scissor] = [
      gpu.composer({ effects: below(3), swaps: oneOf(true, false) }),
      oneOf(undefined, half, box()),
    ];
    return () => composer(scene, { scissor });
  };
  const thumbnail = () => {
    hidden.push(gpu.target({ width: 4, height: 4 }));
    return picture().bind(null, hidden.at(-1));
  };
  const steps = [thumbnail(), ...some(3, () => (random() < 0.8 ? view() : thumbnail()))];
  // One view at least is ours, and in sight.
  const last = { box: [0, 0, 2, 2], z: 0.05 };
  steps.push(
    () => (
      gpu.clear(gpu.canvas, { scissor: last.box }),
      gpu.render(gpu.canvas, cameras[0], [last], { viewport: last.box })
    ),
  );
  return { gpu, hidden, pointer: [below(WIDTH), below(HEIGHT)], draw: () => steps.forEach((step) => step()) };
}

describe.each(['webgpu', 'webgl'])('random frames on %s', (api) => {
  test.each([false, true])(
    'every pick and every drape is that of the draw which owns the pixel; excludes: %s',
    async (excludes) => {
      const seen = { hits: 0, cursors: 0, sifted: 0 };
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { gpu, hidden, pointer, draw } = randomApp(api, seed, excludes);
        // Targets take turns, and each has to have been seen.
        for (let frame = 0; frame < 2; frame++) await gpu.frame(draw);
        expect(await wrongPicks(gpu), `seed ${seed}, with no discs`).toEqual([]);
        gpu.picking.discs = discsWith(pointer);
        gpu.requestedFrames = 0;
        for (let frame = 0; frame < 2; frame++) {
          await gpu.frame(draw);
          expect(wrongDrapes(gpu, pointer), `seed ${seed}, frame ${frame}`).toEqual([]);
        }
        expect(await wrongPicks(gpu), `seed ${seed}`).toEqual([]);
        if (excludes) expect(await wrongPicks(gpu, { includeExcluded: true }), `seed ${seed}, included`).toEqual([]);
        expect(
          hidden.flatMap(({ color }) => color.pixels).filter(({ coats }) => coats),
          `seed ${seed}`,
        ).toEqual([]);
        // A picture may begin with an excluded draw, which is rightly reported.
        const reports = gpu.reports.filter((message) => !(excludes && message.includes('before the ground')));
        expect([reports, gpu.requestedFrames], `seed ${seed}`).toEqual([[], 0]);

        seen.hits += gpu.canvas.color.pixels.filter(({ owner }) => owner?.isOurs).length;
        seen.cursors += gpu.canvas.color.pixels.filter(({ cursor }) => cursor).length;
        seen.sifted += gpu.picking.inspect().copies.some((copy) => copy.for.startsWith('sift'));
        gpu.picking.destroy();
        expect(gpu.copies.size, `seed ${seed}: copies left`).toBe(0);
      }
      expect(seen.hits).toBeGreaterThan(20 * SEEDS);
      // Excluded draws cover some of the cursors.
      expect(Math.min(seen.cursors, seen.sifted)).toBeGreaterThan(SEEDS / (excludes ? 8 : 5));
    },
  );

  test('the record alone gives the same renders again', async () => {
    const withoutIds = ({ renders }) =>
      renders.map(({ identity, draws, depth, role, drapes }) => ({ identity, draws, depth, role, drapes }));
    for (let seed = 1; seed <= 50; seed++) {
      const { gpu, pointer, draw } = randomApp(api, seed);
      gpu.picking.discs = discsWith(pointer);
      for (let frame = 0; frame < 4; frame++) await gpu.frame(draw);
      const record = gpu.picking.inspect();
      expect(withoutIds(replay(record)), `seed ${seed}`).toEqual(withoutIds(record));
    }
  });
});
