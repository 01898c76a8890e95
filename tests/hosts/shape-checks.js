import { assertClose } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import {
  createCamera,
  GROUND_NORMAL,
  groundAt,
  groundQuad,
  HEIGHT,
  LENSES,
  onGround,
  quadAround,
  WIDTH,
} from './camera.js';
import { assert, assertRejects, combinations, GREY, pixels } from './host.js';
import { CAMERAS, FAR_OFF, RANGES, RENDERERS } from './matrix.js';
import { areaOracle, dashOracle, lineOracle } from './shape-oracle.js';

const RED = [1, 0, 0, 1];
const HALF_RED = [1, 0, 0, 0.5];
const HALF_SIDE = 14;
const inPixels = (width) => ({ width, widthUnits: 'pixels', color: RED });
const level = (...coordinates) => coordinates.flatMap((x, i) => (i % 2 ? [] : [[x, 0, coordinates[i + 1]]]));
const square = (half, x = 0, z = 0) =>
  level(x - half, z - half, x + half, z - half, x + half, z + half, x - half, z + half);

const movedTo = (origin, points) =>
  points.map((point) =>
    Array.isArray(point[0]) ? movedTo(origin, point) : point.map((value, i) => value + origin[i]),
  );

/** Draws the ground, and returns it with its `open` pixels, and the way to tell how much red some shapes leave on each. */
function groundFor(host, camera, storage, half = HALF_SIDE) {
  const scene = host.render(camera, [groundQuad(half)], storage);
  const [left, top, width, height] = camera.options.viewport ?? [0, 0, Infinity, Infinity];
  const isGround = (x, y) => {
    const { point, depth } = onGround(camera, x, y);
    return (
      depth > 2.5 &&
      depth < 14.5 * (camera.lens.near > 0 ? 2.5 : 1) &&
      Math.max(Math.abs(point[0]), Math.abs(point[2])) < half
    );
  };
  const open = [...pixels()].filter(
    ([x, y]) =>
      x > left &&
      y > top &&
      x < left + width &&
      y < top + height &&
      [-3, 3].every((dx) => [-3, 3].every((dy) => isGround(x + dx, y + dy))),
  );
  const redOf = async (shapes) => {
    const moved = shapes.map((shape) => {
      const key = shape.path ? 'path' : 'polygon';
      return { ...shape, [key]: movedTo(camera.origin, shape[key]) };
    });
    const colorAt = await host.drape(scene, [{ shapes: moved }]);
    return (x, y) => (colorAt(x, y)[0] - GREY[0]) / (255 - GREY[0]);
  };
  assert(open.length > 500, `only ${open.length} pixels show the ground`);
  return { camera, open, redOf };
}

/** A tenth of a pixel's width. Returns how much is painted in all. */
async function checkLine({ camera, open, redOf }, line, what, tolerance = 0.1) {
  const [red, expected] = [await redOf([line]), lineOracle(camera, line)];
  for (const [x, y] of open) assertClose(red(x, y), expected(x, y), tolerance, `${what} at ${x}, ${y}`);
  return open.reduce((sum, pixel) => sum + red(...pixel), 0);
}

async function checkArea({ camera, open, redOf }, rings, what) {
  const [red, expected] = [await redOf([{ polygon: rings, color: RED }]), areaOracle(camera, rings)];
  for (const [x, y] of open) {
    const isIn = expected(x, y);
    if (isIn !== undefined) assertClose(red(x, y), Number(isIn), 0, `${what} at ${x}, ${y}`);
  }
  return open.filter((pixel) => red(...pixel) > 0.05 && red(...pixel) < 0.95).length;
}

/** They must tile all that is in view, and so leave one even coat. */
async function checkTiling({ open, redOf }, polygons, what) {
  const red = await redOf(polygons.map((polygon) => ({ polygon, color: HALF_RED })));
  for (const [x, y] of open) assertClose(red(x, y), 0.5, 0.01, `${what} at ${x}, ${y}`);
}

function randomCamera(random, more) {
  const [angle, away] = [random(0, 7), random(5, 12)];
  const eye = [away * Math.cos(angle), random(5, 12), away * Math.sin(angle)];
  return createCamera({ eye, lens: random() < 0.25 ? LENSES.orthographic : LENSES.perspective, ...more });
}

function randomWalk(random, count, step) {
  let [x, z, heading] = [random(-3, 3), random(-3, 3), random(0, 7)];
  return Array.from({ length: count }, () => {
    heading += random(-0.8, 0.8) + (Math.hypot(x, z) > 6 ? 0.5 : 0);
    return [(x += step * Math.cos(heading)), random(-50, 50), (z += step * Math.sin(heading))];
  });
}

/** Draws a roof and the wall under it. `edgeAt` gives the y at which they meet, in the middle of a column of pixels. */
function roofFrom(host, eye, storage) {
  const [roof, wall] = [quadAround([0, 3, -3], [9, 0, 0], [0, 0, 3]), quadAround([0, 0, 0], [9, 0, 0], [0, 3, 0])];
  const scene = host.render(createCamera({ eye, target: [0, 3, 0] }), [roof, wall], storage);
  const [[fromX, fromY], [toX, toY]] = [-1, 1].map((x) => scene.projector.worldToScreen([x, 3, 0]));
  return { scene, edgeAt: (x) => fromY + ((toY - fromY) * (x + 0.5 - fromX)) / (toX - fromX) };
}

const STEPS = [-1, 1, -0.6, 0.6, -0.2, 0.2];
const ZIGZAG = level(-5, -3, -1, 2, 1, -2, 2, 3, 5, 0);

export const shapeChecks = {
  async 'shapes: a line of 1 to 31 pixels measures true at any angle, with an end behind the camera'(host) {
    const random = seededRandom(1);
    for (const width of [1, 1.5, 2, 3, 5, 8, 12, 20, 31]) {
      const ground = groundFor(host, randomCamera(random));
      const [angle, shift] = [random(0, 7), random(-1, 1)];
      const path = level(...[-200, 200].flatMap((t) => [t * Math.cos(angle) + shift, t * Math.sin(angle)]));
      const painted = await checkLine(ground, { path, ...inPixels(width) }, `${width} px`);
      assert(painted > 30 * width, `a line of ${width} px covers only ${painted}`);
    }
  },

  async 'shapes: random paths cover what their definition says'(host) {
    const random = seededRandom(2);
    for (const count of [1, 2, 3, 5, 17, 64, 65, 300]) {
      const ground = groundFor(host, randomCamera(random));
      // Each point twice over is the same path.
      const walk = randomWalk(random, count, 5 / Math.sqrt(count)).flatMap((point) =>
        count === 5 ? [point, point] : [point],
      );
      for (const style of [inPixels(random(1, 9)), { width: random(0.4, 1.5), color: RED }]) {
        const line = { path: walk, closed: count % 2 === 1, ...style };
        assert((await checkLine(ground, line, `${count} points, ${style.widthUnits}`)) > 0, 'nothing is painted');
      }
    }
  },

  async 'shapes: random polygons, holes and a bow-tie are filled by the even-odd rule, with smooth edges'(host) {
    const random = seededRandom(3);
    const cases = {
      'a bow-tie': [level(-4, -3, 4, 3, 4, -3, -4, 3)],
      holes: [square(5), square(3).reverse(), [...square(1), square(1)[0]], []],
      ...Object.fromEntries([3, 7, 40, 257].map((count) => [count, [randomWalk(random, count, 9 / Math.sqrt(count))]])),
    };
    for (const [name, rings] of Object.entries(cases)) {
      const smooth = await checkArea(groundFor(host, randomCamera(random)), rings, name);
      assert(smooth > 20, `${name} has ${smooth} antialiased pixels`);
    }
  },

  async 'shapes: abutting polygons leave no seam and no double coat'(host) {
    const random = seededRandom(4);
    const grid = (side) =>
      Array.from({ length: (30 / side) ** 2 }, (_, i) =>
        square(side / 2, side * ((i % (30 / side)) + 0.5) - 15, side * (Math.floor(i / (30 / side)) + 0.5) - 15),
      ).map((ring, i) => (i % 3 ? ring : ring.reverse()));
    const shore = Array.from({ length: 200 }, (_, i) => [0.2 * i - 20, 0, random(-1, 1)]);
    const cases = {
      parcels: grid(1.5),
      'parcels smaller than a pixel': [
        ...grid(1).map((ring) => ring.map((point) => point.map((v) => v / 16))),
        [square(20), square(15 / 16)],
      ],
      'a hole and its plug': [[square(20), ZIGZAG], ZIGZAG],
      'a bow-tie and the rest': [level(-20, -20, 20, 20, 20, -20, -20, 20), level(-20, -20, 20, 20, -20, 20, 20, -20)],
      'a ragged shore': [
        [...shore, ...level(20, 20, -20, 20)],
        [...level(-20, -20, 20, -20), ...shore.toReversed()],
      ],
    };
    const above = createCamera({ eye: [0, 20, 1e-9], lens: { ...LENSES.orthographic, window: [-12, 12, -8, 8] } });
    for (const camera of [randomCamera(random), randomCamera(random, { origin: FAR_OFF }), above]) {
      const ground = groundFor(host, camera);
      for (const [name, polygons] of Object.entries(cases)) await checkTiling(ground, polygons, name);
    }
  },

  async 'shapes: 6,400 km from the origin, edges of 2,000 km pass within a tenth of a pixel'(host) {
    const random = seededRandom(5);
    // A pixel is about a centimetre wide.
    const lens = { ...LENSES.perspective, window: [-0.06, 0.06, -0.04, 0.04] };
    for (let round = 0; round < 4; round++) {
      const ground = groundFor(host, createCamera({ lens, origin: FAR_OFF, eye: [random(-3, 3), 7, 4] }));
      const angle = random(0, 7);
      const [a, b, c, d] = [0, 2, 1, 3].map((turn) =>
        [Math.cos, () => 0, Math.sin].map((f) => 1e6 * f(angle + (turn * Math.PI) / 2)),
      );
      assert((await checkLine(ground, { path: [a, b], ...inPixels(1) }, 'a long line')) > 50, 'it is missing');
      await checkLine(
        ground,
        { path: randomWalk(random, 30, 0.05).map(([x, , z]) => [x / 8, 0, z / 8]), ...inPixels(1) },
        'a short one',
      );
      assert((await checkArea(ground, [[a, b, c]], 'a huge triangle')) > 40, 'its edge is missing');
      await checkTiling(ground, [[a, c, b, d]], 'a polygon round the camera');
      await checkTiling(
        ground,
        [
          [a, b, c],
          [a, b, d],
        ],
        'its halves',
      );
    }
  },

  async 'shapes: dashes are cut square, and lie where the distance from the first point says'(host) {
    const random = seededRandom(6);
    const paths = [ZIGZAG, randomWalk(random, 150, 0.15), level(-1e6, -3e5, 1e6, 3e5), [[3e6, 0, 1e6], ...ZIGZAG]];
    // The last has one dash of 10 km, which ends beside the camera.
    const cases = [...paths.map((path) => ({ path })), { path: [[-1e4, 0, -3], ...ZIGZAG], dash: [1e4 + 7, 2e4] }];
    for (const { path, dash = [1.7, 1.2] } of cases) {
      const { camera, open, redOf } = groundFor(host, randomCamera(random, { origin: FAR_OFF }));
      const line = { path, width: 1.4, color: RED, dash, dashOffset: random(-3, 3) };
      const [red, isInDash] = [await redOf([line]), dashOracle(line)];
      let inDashes = 0;
      for (const [x, y] of open.filter((_, i) => i % 3 === 0)) {
        const isIn = ({ dx, dy }) => {
          const { point } = onGround(camera, x + dx, y + dy);
          return isInDash([point[0], point[2]]);
        };
        const expected = isIn({ dx: 0, dy: 0 });
        // A bend leaves slivers between dashes, which fewer samples would miss.
        if (combinations({ dx: STEPS, dy: STEPS }).some((step) => isIn(step) !== expected)) continue;
        assertClose(red(x, y), Number(expected), 0.1, `${path.length} points, at ${x}, ${y}`);
        inDashes += expected;
      }
      assert(inDashes > 10, `only ${inDashes} pixels lie in dashes`);
    }
    const { open, redOf } = groundFor(host, createCamera());
    const fine = await redOf([{ path: level(-99, 0, 99, 0), width: 99, color: RED, dash: [0.003, 0.001] }]);
    for (const pixel of open) assertClose(fine(...pixel), 0.75, 0.02, 'dashes far finer than a pixel');
  },

  async 'shapes: each blends once, and later ones lie on top, however many there are'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const random = seededRandom(7);
    const knot = level(-3, -3, 0, 0, 3, 3, 3, -3, 0, 0, -3, 3);
    const shapes = Array.from({ length: 11 }, (_, i) => ({
      color: [random(), random(), random(), random(0.1, 0.4)],
      ...(i % 2 ? { path: knot, width: 2 } : { polygon: square(random(3, 5), random(-1, 1), random(-1, 1)) }),
      // An axis of its own puts it into another tree.
      axis: i % 3 ? undefined : [0.01 * i, 1, 0],
    }));
    const over = (under, { color }) =>
      under.map((byte, i) => byte * (1 - color[3]) + 255 * [...color.slice(0, 3), 1][i] * color[3]);
    assertClose((await host.drape(scene, [{ shapes }]))(48, 32), shapes.reduce(over, GREY), 1);
    const unseen = Array.from({ length: 300 }, () => ({ path: [[0, 0, 0]], width: 1, color: [0, 0, 0, 0] }));
    const under = await host.drape(scene, [{ shapes: [{ polygon: square(1), color: RED }, ...unseen] }]);
    assertClose(under(48, 32), [255, 0, 0, 255], 0, 'under shapes with an alpha of 0');
    const outlined = { polygon: square(4, 4), color: [0, 0, 1, 0.2], outline: { width: 2 } };
    assertClose((await host.drape(scene, [{ shapes: [outlined] }]))(48, 32), [0, 0, 255, 255], 0, 'an outline');
  },

  async 'shapes: walls are spared, and axis, heightBand, maxAngle and mask choose what is painted'(host) {
    const camera = createCamera({ eye: [0, 8, 9], origin: FAR_OFF });
    const [wall, roof] = [
      quadAround([-2, 1.5, 0], [1.5, 0, 0], [0, 2, 0]),
      quadAround([3, 3, 1], [1, 0, 0], [0, 0, 1]),
    ];
    const scene = host.render(camera, [groundQuad(), wall, roof]);
    const places = { wall: [-2, 2, 0], roof: [3, 3, 1], ground: [0, groundAt(0, 3), 3] };
    const paintedBy = async (shape, more) => {
      const key = shape.path ? 'path' : 'polygon';
      const shapes = [{ color: RED, ...shape, [key]: movedTo(FAR_OFF, shape[key]) }];
      const colorAt = await host.drape(scene, [{ shapes, ...more }]);
      const isRed = (point) => colorAt(...scene.projector.worldToScreen(movedTo(FAR_OFF, [point])[0]))[0] > GREY[0];
      return Object.keys(places)
        .filter((name) => isRed(places[name]))
        .join(' ');
    };
    const upright = [
      [-9, -9, 5],
      [9, -9, 5],
      [0, 20, 5],
    ];
    for (const [shape, expected, more] of [
      [{ polygon: square(9) }, 'roof ground'],
      [{ path: level(-9, 0, 9, 0), ...inPixels(2) }, ''],
      [{ polygon: square(9), maxAngle: Math.PI }, 'wall roof ground'],
      [{ polygon: square(9), maxAngle: Math.acos(GROUND_NORMAL[1]) - 0.1 }, 'roof'],
      [{ polygon: square(9), heightBand: 2.9 }, 'ground'],
      [{ polygon: [...square(9), [-9, 2.9, 0]], heightBand: 0.2 }, 'roof'],
      [{ polygon: upright, axis: [0, 0, 2], maxAngle: 1 }, 'wall'],
      [{ polygon: square(9) }, 'ground', { mask: host.mask(8, (u) => [255 * (u < 0.6), 0, 0, 255]) }],
    ]) {
      const painted = await paintedBy(shape, more);
      assert(painted === expected, `${JSON.stringify(shape)} paints "${painted}"`);
    }
  },

  async 'shapes: a wide line behind a roof that is seen from low down leaves the roof alone'(host) {
    const camera = createCamera({ eye: [0, 3.4, 14], target: [0, 3, 0] });
    const scene = host.render(camera, [groundQuad(40), quadAround([0, 3, 7], [3, 0, 0], [0, 0, 2])]);
    const [x, y] = scene.projector.worldToScreen([0, 3, 6.5]);
    const lineAt = (z) => [{ shapes: [{ path: level(-40, z, 40, z), ...inPixels(12) }] }];
    assertClose((await host.drape(scene, lineAt(6)))(x, y), [255, 0, 0, 255], 0, 'a line over the roof');
    for (const z of [0, -8, -15]) assertClose((await host.drape(scene, lineAt(z)))(x, y), GREY, 0, `a line at ${z}`);
  },

  async 'shapes: a wall is spared in 24-bit depth whose steps are a sixth of a pixel'(host) {
    const lens = { window: [-0.012, 0.012, -0.008, 0.008], near: 0.01, far: 2000 };
    const wall = quadAround([0, 0, 0], [9, 0, 0], [0, 9, 0]);
    const scene = host.render(createCamera({ lens, eye: [1, 2, 6.5] }), [wall], { format: 'depth24plus' });
    const colorAt = await host.drape(scene, [{ shapes: [{ polygon: square(20), color: RED }] }]);
    // Mesa rounds such depth by more than a step, which tilts the odd pixel's normal.
    const specks = [...pixels()].filter((pixel) => colorAt(...pixel)[0] !== GREY[0]).length;
    assert(specks < 0.01 * WIDTH * HEIGHT, `${specks} pixels are painted`);
    return `${specks} specks`;
  },

  async 'shapes: no speck of a roof’s paint lies on the wall under its edge'(host) {
    const random = seededRandom(9);
    for (let round = 0; round < 8; round++) {
      const { scene, edgeAt } = roofFrom(host, [random(-2, 2), random(6, 12), 8]);
      const colorAt = await host.drape(scene, [{ shapes: [{ polygon: square(20), color: RED }] }]);
      for (let x = 4; x < WIDTH - 4; x++) {
        const below = Math.ceil(edgeAt(x));
        for (const y of [below, below + 1]) assertClose(colorAt(x, y), GREY, 0, `round ${round}, at ${x}, ${y}`);
      }
    }
  },

  async 'WebGPU: in multisampled depth, shapes and discs end smoothly at a roof’s edge'(host) {
    const { scene, edgeAt } = roofFrom(host, [1.5, 7, 9], { sampleCount: 4 });
    const disc = { center: [0, 3, 0], radius: 20, color: RED, maxAngle: 1.4 };
    for (const call of [{ shapes: [{ polygon: square(20), color: RED }] }, disc]) {
      const colorAt = await host.drape(scene, [call]);
      for (let x = 4; x < WIDTH - 4; x++) {
        const edge = edgeAt(x);
        let end = Math.floor(edge) - 3;
        for (let y = end; y < edge + 3; y++) end += (colorAt(x, y)[0] - GREY[0]) / (255 - GREY[0]);
        // Four samples place an edge to within one of them. One sample may be out by most of a pixel.
        assertClose(end, edge, 0.3, `where the ${call.shapes ? 'shape' : 'disc'} ends in column ${x}`);
      }
    }
  },

  async 'shapes: a style is read in every frame and an array once, and each call keeps its own'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const paint = async (...lists) =>
      (
        await host.drape(
          scene,
          lists.map((shapes) => ({ shapes })),
        )
      )(48, 32);
    const shape = { polygon: square(2), color: [...RED] };
    assertClose(await paint([shape]), [255, 0, 0, 255], 0);
    shape.color[1] = 1;
    shape.polygon.length = 0;
    assertClose(await paint([shape]), [255, 255, 0, 255], 0);
    shape.polygon = square(1, 4);
    assertClose(await paint([shape]), GREY, 0);
    // Enough points that the table is renewed between two calls of one frame.
    const circle = (count) =>
      Array.from({ length: count }, (_, i) => [Math.cos((6.28 * i) / count), 0, Math.sin((6.28 * i) / count)]);
    const lists = Array.from({ length: 6 }, (_, i) => [{ polygon: circle(9000), color: [i % 2, 0, 0, 0.5] }]);
    const red = lists.reduce((under, _, i) => Math.round(under / 2 + 127.5 * (i % 2)), GREY[0]);
    for (let frame = 0; frame < 2; frame++) assertClose((await paint(...lists))[0], red, 1);
    const nothing = [{ path: [], width: 9 }, { path: ZIGZAG, width: 0 }, { polygon: [] }, { polygon: [[]] }];
    assertClose(await paint(nothing, []), GREY, 0);
    await assertRejects(
      () =>
        paint([
          shape,
          {
            path: [
              [0, 0, 0],
              [1, NaN, 0],
            ],
            width: 1,
          },
        ]),
      /shapes\[1\]\.path\[1\] must be 3 finite/,
    );
  },

  async 'WebGPU: shapes that are recorded and held back are drawn as they were, after any number of edits'(host) {
    const scene = host.render(createCamera(), [groundQuad()]);
    const held = host.record(scene, [{ shapes: [{ polygon: square(2), color: RED }] }]);
    const far = () => Array.from({ length: 9000 }, (_, i) => [50 + i, 0, i % 2]);
    for (let edit = 0; edit < 8; edit++) await host.drape(scene, [{ shapes: [{ polygon: far() }] }]);
    assertClose((await held())(48, 32), [255, 0, 0, 255], 0);
  },

  async 'the matrix of depths under shapes'(host) {
    const random = seededRandom(8);
    const isKnown = (row) =>
      host.gl
        ? (row.scale ?? 1) === 1 && !row.flipY && row.layer === undefined
        : row.format !== 'depth32float-stencil8';
    // A variant takes most of a second to compile, so these are a seeded sample of the discs' cases.
    const rows = [CAMERAS, RENDERERS, RANGES].flatMap((all) => {
      const known = all.filter((row) => isKnown(row) && row.format !== 'depth16unorm');
      return Array.from({ length: 8 }, () => known[Math.floor(random(0, known.length))]);
    });
    for (const row of rows) {
      const ground = groundFor(host, createCamera({ ...row, lens: LENSES[row.lens] }), row, 8);
      await checkLine(ground, { path: ZIGZAG, ...inPixels(3) }, JSON.stringify(row), 0.1 / Math.min(row.scale ?? 1, 1));
      await checkArea(ground, [ZIGZAG], JSON.stringify(row));
    }
    return `${rows.length} cases`;
  },
};
