// `exclude` with each kind of object. Every set-up in checks.js excludes a plain box too.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import { drawFrames, HEIGHT, watchReports, WIDTH } from './rig.js';

const isUnit = ([red, green, blue]) => green > 250 && red + blue < 10;

export const excludeChecks = (on) => ({
  'excluded units of each kind look as they did and are looked through, or are reported': on(
    { antialias: true, shadows: true },
    async (rig) => {
      const random = seededRandom(27);
      const units = rig.addUnits([-4, -1.5, 1, 3.5, 6].map((x) => [x, 0.6, random(4, 6)]));
      await drawFrames(rig, 2);
      const [own, state] = [await rig.picture(), units.stateOf()];
      const picking = rig.attach();
      const reports = watchReports();
      await assertRejects(() => (picking.exclude = [units.parent, 'unit']), /exclude\[1\] must be .* got unit/);
      await assertRejects(() => (picking.exclude = [units.material]), /exclude\[0\] must be/);
      // The list is read in every frame.
      picking.exclude = [];
      picking.exclude.push(units.parent, null);
      const plain = await rig.picture(picking);
      assert(plain.draws === own.draws, 'the scene was drawn again');
      assert(
        plain.data.every((byte, i) => byte === own.data[i]),
        'the picture has changed',
      );

      const coats = [];
      for (const grey of [0, 1]) {
        picking.discs = [{ center: [0, 0, 0], radius: 50, color: [grey, grey, grey, 1] }];
        coats.push(await rig.picture(picking));
      }
      const pixels = Array.from({ length: WIDTH * HEIGHT }, (_, i) => [i % WIDTH, Math.floor(i / WIDTH)]);
      const covered = pixels.filter((pixel) => isUnit(own.at(...pixel)));
      assert(covered.length > 600, `the units cover ${covered.length} pixels`);
      for (const pixel of covered) assertClose(coats[1].at(...pixel), own.at(...pixel), 0, `a unit at ${pixel}`);
      // On its outline, a unit and the disc share the pixel's samples.
      const isOutline = (pixel) => {
        const [[, green], [red]] = coats.map(({ at }) => at(...pixel));
        return green > 30 && red > 30 && coats[0].at(...pixel)[0] === 0;
      };
      const outline = pixels.filter(isOutline).length;
      assert(outline > 100, `${outline} pixels of the outlines are antialiased`);

      const ground = covered.flatMap(([x, y], i) => {
        const point = i % 5 === 0 && rig.cpuPick((x + 0.5) / WIDTH, (y + 0.5) / HEIGHT);
        const isOpen = point && Math.abs(point[1]) < 1e-3 && point[2] > 2.5 && Math.max(point[0], point[2]) < 7.5;
        return isOpen ? { event: rig.eventAt(x + 0.5, y + 0.5), point } : [];
      });
      const [events, points] = ['event', 'point'].map((name) => ground.map((one) => one[name]));
      const [through, onto, seen, seenPast] = await Promise.all([
        picking.pickMany(events),
        picking.pickMany(events, { includeExcluded: true }),
        picking.visible(points),
        picking.visible(points, { includeExcluded: true }),
      ]);
      assert(ground.length > 80, `${ground.length} pixels of open ground`);
      points.forEach((point, i) => assertClose(through[i]?.point, point, 0.05, 'through a unit'));
      assert(
        onto.every(({ point }) => point[1] > 0.01),
        'a pick that includes the units found the ground',
      );
      assert(seen.every(Boolean), 'an excluded unit hides a point');
      // Within a pixel or two of an outline, a point may be taken for visible.
      assert(seenPast.filter(Boolean).length < ground.length / 2, 'the units hide too little when they are included');
      assert(units.stateOf() === state && reports.length === 0, `the units have changed, or: ${reports}`);

      const pattern = units.mix();
      await drawFrames(rig, 3, picking);
      assert(reports.length === 1 && pattern.test(reports[0]), `reported: ${reports}`);
    },
  ),
});
