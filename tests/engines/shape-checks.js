// `shapes` and `hit.shape` on an engine. What a shape covers, pixel by pixel, is checked in tests/hosts.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { blockingCompilesDuring, countDuring } from './cost-checks.js';
import { drive } from './cursor-checks.js';
import { DISC, discColorAt, drawFrames, MIDDLE, probes, ROUNDING, watchReports } from './rig.js';

const boxOf = (left, top, right, bottom) =>
  [left, right, right, left].map((x, i) => ({ x, y: 0, z: i < 2 ? top : bottom }));
const isUnit = ([x, y, z]) => y > 0.01 && x < 0 && z > -1;

/** Two parcels over the floor, one of them under a band, with the unit excluded. */
async function checkParcels(rig, setup) {
  await rig.frame();
  const picking = rig.attach();
  picking.exclude = [rig.unit];
  const plain = await rig.picture();
  const [west, east] = [boxOf(-9, -9, 0, 9), boxOf(0, -9, 9, 9)].map((polygon, i) => ({
    polygon,
    color: i ? DISC.color : [0, 0, 1, 1],
  }));
  const band = {
    path: [
      [0, 0, 5],
      [9, 0, 5],
    ],
    width: 3,
    color: [0, 1, 0, 1],
  };
  picking.shapes = [west, east, band];
  await picking.prepare();
  const all = [...probes(rig, setup)];
  const events = all.map(({ x, y }) => rig.eventAt(x, y));
  let draped, through, onto;
  const compiles = await blockingCompilesDuring(rig, async () => {
    draped = await rig.picture();
    [through, onto] = await Promise.all([
      picking.pickMany(events),
      picking.pickMany(events, { includeExcluded: true }),
    ]);
  });
  assert(
    compiles === 0 && draped.draws === plain.draws,
    `${compiles} compiles, and ${draped.draws} draws of the scene`,
  );

  const seen = new Set();
  all.forEach(({ x, y, point, face, footprint }, i) => {
    const where = `at ${x}, ${y}`;
    if (!point) return assertClose(draped.at(x, y), plain.at(x, y), ROUNDING, `the sky ${where}`);
    const toBand = Math.hypot(Math.min(point[0], 0), point[2] - 5) - 1.5;
    if (Math.min(Math.abs(point[0]), Math.abs(toBand)) < 2 * footprint) return;
    const shape = face !== 1 || isUnit(point) ? undefined : toBand < 0 ? band : point[0] < 0 ? west : east;
    const color = shape === east ? discColorAt(rig, point) : shape?.color.slice(0, 3).map((value) => 255 * value);
    assertClose(draped.at(x, y), color ?? plain.at(x, y), ROUNDING, where);
    assert(onto[i].shape === shape, `with what is excluded, the pick ${where} has the wrong shape`);
    assert(through[i].shape === (isUnit(point) ? west : shape), `the pick ${where} has the wrong shape`);
    seen.add(shape);
  });
  assert(seen.size === 4, `the probes met only ${seen.size} of the three shapes and none`);
}

const uploadsDuring = (rig, work) =>
  rig.gl
    ? countDuring(WebGL2RenderingContext, ['texSubImage2D'], work, (...args) => args[6] === rig.gl.RGBA_INTEGER)
    : countDuring(GPUQueue, ['writeTexture'], work, ({ texture }) => texture.label.startsWith('depthpick'));

export const shapeChecks = (on) => ({
  'shapes lie on the floor and the roofs, spare walls and what is excluded, and are picked': on(
    { antialias: true },
    checkParcels,
  ),
  'shapes through an effect, at another pixel ratio @long': on({ effect: true, ratio: 1.5 }, checkParcels),

  'shapes are edited, hovered and let go of, and a bad one is reported @long': on({ ratio: 2 }, async (rig) => {
    const picking = rig.attach();
    const reports = watchReports();
    await assertRejects(() => (picking.shapes = { path: [] }), /shapes must be an array/);
    const middle = MIDDLE.map((value) => 2 * value);
    const [x, , z] = (await rig.frame(), rig.cpuPick(middle[0] / rig.canvas.width, middle[1] / rig.canvas.height));
    const line = {
      path: [
        [x - 2, 0, z],
        [x + 2, 0, z],
      ],
      width: 9,
      widthUnits: 'pixels',
      color: [0, 1, 0, 1],
    };
    const area = { polygon: boxOf(-9, -9, 9, 9), color: [0, 0, 1, 1] };
    picking.shapes = [
      area,
      {
        path: [
          [0, 0, 0],
          [0, 0],
        ],
        width: 1,
      },
      line,
    ];
    const { at } = await rig.picture();
    const green = Array.from({ length: 21 }, (_, i) => at(middle[0], middle[1] + i - 10)).filter(
      (color) => color[1] > color[2],
    );
    assertClose(green.length, 9, 1, 'the line’s width in the canvas’s pixels');
    assert((await uploadsDuring(rig, () => drawFrames(rig, 3))) === 0, 'shapes that stay are uploaded again');
    assert(reports.length === 1 && /^shapes\[1\]\.path\[1\] must be 3 finite/.test(reports[0]), `reported: ${reports}`);

    let tell;
    const nextShape = () => new Promise((resolve) => (tell = resolve));
    const stopHovering = picking.onHover((hit) => tell(hit?.shape));
    assert(
      (await Promise.all([nextShape(), drive(rig, 'mouse', 'move', middle)]))[0] === line,
      'the line isn’t hovered',
    );
    // The point under the pointer stays as it is.
    line.path = line.path.map(([east]) => [east, 0, z + 3]);
    const hovered = nextShape();
    assert(
      (await uploadsDuring(rig, async () => assertClose((await rig.picture()).at(...middle), [0, 0, 255], 0))) > 0,
      'no upload',
    );
    assert((await hovered) === area, 'the area isn’t hovered');
    // Or a pick could be in flight when the rig destroys its device.
    stopHovering();
    picking.discs = [{ ...DISC, center: [x, 0, z], color: [1, 0, 0, 1] }];
    assertClose((await rig.picture()).at(...middle), [255, 0, 0], 0, 'a disc over a shape');

    const faint = { path: [[x, 0, z]], width: 0.3, widthUnits: 'pixels' };
    picking.shapes = [area, ...Array(300).fill(faint)];
    await rig.frame();
    assert((await picking.pick(rig.eventAt(...middle))).shape === area, 'lines that only graze a pixel hide its area');

    const held = picking.inspect().bytesHeld;
    picking.shapes = [];
    await drawFrames(rig, 2);
    assert(held - picking.inspect().bytesHeld > 2 ** 19, 'the shapes’ memory is kept');
    assert(!('shape' in (await picking.pick(rig.eventAt(...middle)))), 'a shape that has gone is picked');
  }),
});
