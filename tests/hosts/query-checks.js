// pickMany, visible, and picks and discs among scattered points.
import { vec3d } from 'wgpu-matrix';
import { assertClose, gap } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import { card, createCamera, degreesBetween, groundQuad, HEIGHT, LENSES, onGround, WIDTH } from './camera.js';
import { assert, assertRejects, pixels } from './host.js';
import { FAR_OFF } from './matrix.js';

const KINDS = [
  [{}, { format: 'depth24plus' }],
  [
    { reversed: true, origin: FAR_OFF },
    { sampleCount: 4, flipY: true },
  ],
  [
    { lens: LENSES.orthographic, leftHanded: true },
    { format: 'depth24plus', sampleCount: 4 },
  ],
  [{ logDepth: { far: 1e4 }, viewport: [8, 4, 72, 52] }, {}],
  [{ depthRange: [0.1, 0.9], lens: LENSES['off-centre'] }, { format: 'depth24plus' }],
];

const visibleIn = (host, { depth, projector }, camera, points, options) =>
  host.picker.visible(
    depth,
    projector,
    points.map((point) => vec3d.add(point, camera.origin)),
    options,
  );

/** Counts what a call makes the GPU run and send back. */
async function countWork(host, call) {
  const names = host.gl
    ? [
        [host.gl, 'drawArrays'],
        [host.gl, 'readPixels'],
      ]
    : [
        [GPUComputePassEncoder.prototype, 'dispatchWorkgroups'],
        [GPUBuffer.prototype, 'mapAsync'],
      ];
  const counts = [0, 0];
  const own = names.map(([owner, name]) => owner[name]);
  names.forEach(([owner, name], i) => {
    owner[name] = function (...args) {
      counts[i]++;
      return own[i].apply(this, args);
    };
  });
  await call().finally(() => names.forEach(([owner, name], i) => (owner[name] = own[i])));
  return counts;
}

/** Seeded hills as triangles, each a quad with a corner twice. */
function hills(side, roughness) {
  const random = seededRandom(5);
  const corners = Array.from({ length: (side + 1) ** 2 }, (_, i) => {
    const [x, z] = [i % (side + 1), Math.floor(i / (side + 1))].map((at) => (16 * at) / side - 8);
    return [x, Math.sin(0.8 * x) * Math.cos(0.9 * z) + random(-roughness, roughness), z];
  });
  return Array.from({ length: side * side }, (_, cell) => {
    const i = cell + Math.floor(cell / side);
    return [
      [i, i + 1, i + side + 2],
      [i, i + side + 2, i + side + 1],
    ].map((three) => three.map((at) => corners[at]));
  }).flat();
}

/** How far before `point` the way from `eye` first meets a triangle, by brute force. */
function coverOf(triangles, eye, point) {
  const way = vec3d.subtract(point, eye);
  let first = 1;
  for (const [a, b, c] of triangles) {
    const [ab, ac, toEye] = [b, c, eye].map((corner) => vec3d.subtract(corner, a));
    const [p, q] = [vec3d.cross(way, ac), vec3d.cross(toEye, ab)];
    const [u, v, t] = [vec3d.dot(toEye, p), vec3d.dot(way, q), vec3d.dot(ac, q)].map((one) => one / vec3d.dot(ab, p));
    if (u >= 0 && v >= 0 && u + v <= 1 && t > 0) first = Math.min(first, t);
  }
  return (1 - first) * vec3d.length(way);
}

/** Points of a side in pixels, each at one depth, as a GPU draws them. */
function cloud(camera, count, side) {
  const random = seededRandom(count);
  return Array.from({ length: count }, () => {
    const [x, y] = [WIDTH, HEIGHT].map((size) => Math.floor(random(0, size)));
    return card(camera, [x, y, x + side, y + side], random(6, 14));
  });
}

export const queryChecks = {
  async 'pickMany gives what each pick does, from one dispatch and one read-back'(host) {
    const random = seededRandom(2);
    const places = Array.from({ length: 3000 }, (_, i) =>
      [random(-5, WIDTH + 5), random(-5, HEIGHT + 5)].map((at) => (i % 2 ? at : Math.round(at))),
    );
    for (const [options, storage] of KINDS.slice(0, 2)) {
      const camera = createCamera(options);
      const { depth, projector } = host.render(camera, [groundQuad(), ...cloud(camera, 40, 3)], storage);
      for (const asked of [{}, { radius: 2.5 }, { radius: 2, normal: true }]) {
        const some = places.slice(-150);
        const [all, few, ...each] = await Promise.all([
          host.picker.pickMany(depth, projector, places, asked),
          host.picker.pickMany(depth, projector, some, asked),
          ...some.map((place) => host.picker.pick(depth, projector, ...place, asked)),
        ]);
        assert(each.filter(Boolean).length > 50 && each.includes(null), 'the places are all alike');
        for (const many of [all.slice(-150), few])
          assert(JSON.stringify(many) === JSON.stringify(each), JSON.stringify(asked));
      }
      const points = places.map(([x, y]) => vec3d.add(camera.pointAt(x, y, 9), camera.origin));
      assertClose(await countWork(host, () => host.picker.pickMany(depth, projector, places)), [1, 1], 0);
      assertClose(await countWork(host, () => host.picker.visible(depth, projector, points)), [1, 1], 0);
      assertClose(await countWork(host, () => host.picker.pickMany(depth, projector, [])), [0, 0], 0);
      for (const [call, pattern] of [
        [
          () =>
            host.picker.pickMany(depth, projector, [
              [1, 2],
              [3, NaN],
            ]),
          /pixels\[1\] must be 2 finite numbers, got \[3, NaN\]/,
        ],
        [() => host.picker.pickMany(depth, projector, [1, 2]), /pixels\[0\] must be/],
        [() => host.picker.visible(depth, projector, [[0, 0, 0], { x: 1, y: 2 }]), /points\[1\] must be 3 finite/],
        [() => host.picker.visible(depth, projector, 'all'), /points must be an array/],
        [() => host.picker.visible(depth, projector, [], { tolerance: -1 }), /tolerance .* got -1/],
      ]) {
        await assertRejects(call, pattern);
      }
    }
  },

  async 'a point is visible on a slope at any angle, and hidden behind a surface by more than the tolerance'(host) {
    const random = seededRandom(4);
    const cases = KINDS.flatMap((kind) => [9, 3, 0.3].map((height) => [...kind, height]));
    const checking = cases.map(async ([options, storage, height]) => {
      // The ground is at −0.2 there, so the lowest eye sees it at 3° and less.
      const camera = createCamera({ ...options, eye: [3, height, 8] });
      const name = JSON.stringify([options, height]);
      const scene = host.render(camera, [groundQuad(30), card(camera, [20, 8, 40, 20], 2.5)], storage);
      const [left, top, width, tall] = options.viewport ?? [0, 0, WIDTH, HEIGHT];
      const ground = Array.from({ length: 1500 }, () => [left + random(0, width), top + random(0, tall)])
        .filter(([x, y]) => x < 20 || x > 40 || y > 20)
        .map(([x, y]) => ({ x, y, ...onGround(camera, x, y) }))
        .filter(({ depth, point }) => depth > 2.1 && depth < 39 && Math.max(...point.map(Math.abs)) < 30);
      const along = (x, y, from, distance) =>
        camera.pointAt(x, y, from + distance / gap(camera.pointAt(x, y, 0), camera.pointAt(x, y, 1)));
      const behindCard = [0, 0.45, 0.62].map((distance) => along(35.3, 12.6, 2.5, distance));
      const outOfView = [
        [left - 0.1, 30, 3],
        [48, top + tall + 0.1, 2.2],
        [48, 9, 0.5],
        [48, 9, -3],
        [48, 5, 70],
      ];
      // As far behind the ground as it recedes in two pixels, and one pixel's width more.
      const sunk = ground
        .filter(
          ({ x, y }) =>
            [-3, 3].every((dy) => Math.abs(onGround(camera, x, y + dy).depth - 11) < 8.5) &&
            y > 23 &&
            x > left + 2 &&
            x < left + width - 2 &&
            y < top + tall - 2,
        )
        .map(({ x, y, depth }) =>
          camera.pointAt(x, y, onGround(camera, x, y - 2).depth + (options.lens?.parallel ? 0.19 : depth / 60)),
        );
      const [on, under, strict, lenient, outside] = await Promise.all([
        visibleIn(
          host,
          scene,
          camera,
          ground.map(({ point }) => point),
        ),
        visibleIn(host, scene, camera, sunk),
        visibleIn(host, scene, camera, behindCard),
        visibleIn(host, scene, camera, behindCard, { tolerance: 0.5 }),
        visibleIn(
          host,
          scene,
          camera,
          outOfView.map((at) => camera.pointAt(...at)),
          { tolerance: Infinity },
        ),
      ]);
      assert(
        on.length > 20 && on.every(Boolean),
        `${name}: hidden at ${JSON.stringify(ground[on.indexOf(false)])}, of ${on.length}`,
      );
      assert(
        !under.some(Boolean),
        `${name}: ${under.filter(Boolean).length} of ${under.length} show through the ground`,
      );
      assert(
        `${strict} ${lenient}` === 'true,false,false true,true,false',
        `${name}: ${strict}, and with a tolerance ${lenient}`,
      );
      assert(!outside.some(Boolean), `${name}: ${outside} out of view`);
    });
    await Promise.all(checking);
  },

  async 'on hills, visible agrees with a ray cast but within two pixels of an outline, as the camera moves'(host) {
    const triangles = hills(20, 0.12);
    const quads = triangles.map(([a, b, c]) => [a, b, c, c]);
    const random = seededRandom(6);
    const labels = Array.from({ length: 60 }, () => {
      const [a, b, c] = triangles[Math.floor(random(0, triangles.length))];
      return vec3d.lerp(vec3d.lerp(a, b, random()), c, random());
    });
    const seen = { visible: 0, hidden: 0, unsure: 0 };
    const checking = Array.from({ length: 8 }, async (_, step) => {
      const eye = [0.13 * step, 4 - 0.11 * step, 15];
      const camera = createCamera({ eye });
      const scene = host.render(camera, quads, { format: 'depth24plus', sampleCount: step % 2 ? 4 : 1 });
      const shown = await visibleIn(host, scene, camera, labels);
      labels.forEach((label, i) => {
        const depth = vec3d.dot(vec3d.subtract(label, eye), camera.forward);
        const [x, y] = scene.projector.worldToScreen(label);
        if (!(x >= 0 && x < WIDTH && y < HEIGHT)) return assert(!shown[i], `${label} is out of view`);
        const isClear = coverOf(triangles, eye, label) < 1e-6;
        const isCovered = () =>
          [-2, 0, 2].every((dx) =>
            [-2, 0, 2].every((dy) => coverOf(triangles, eye, camera.pointAt(x + dx, y + dy, depth)) > 0.6),
          );
        const truth = isClear ? 'visible' : isCovered() ? 'hidden' : 'unsure';
        seen[truth]++;
        assert(truth === 'unsure' || shown[i] === isClear, `${label} is ${truth} in step ${step}`);
      });
    });
    await Promise.all(checking);
    assert(seen.visible > 100 && seen.hidden > 30, JSON.stringify(seen));
    return JSON.stringify(seen);
  },

  async 'a disc with a pickRadius is centred as a pick with that radius is'(host) {
    const random = seededRandom(7);
    for (const [options, storage] of KINDS.slice(0, 2)) {
      const camera = createCamera(options);
      const scene = host.render(camera, cloud(camera, 120, 1), storage);
      const style = { radius: 3, axis: 'normal', color: [1, 0, 0, 1] };
      const plain = await host.drape(scene, []);
      const cases = Array.from({ length: 12 }, async () => {
        const pixel = [random(0, WIDTH), random(0, HEIGHT)];
        const hit = await host.picker.pick(scene.depth, scene.projector, ...pixel, { radius: 6, normal: true });
        const [byPixel, byPick] = await Promise.all([
          host.drape(scene, [{ ...style, pixel, pickRadius: 6 }]),
          host.drape(scene, hit ? [{ ...style, center: hit.point, axis: hit.normal }] : []),
        ]);
        assertClose(byPixel.differenceFrom(byPick), 0, 3, `at ${pixel}`);
        return !byPixel.equals(plain);
      });
      assert((await Promise.all(cases)).filter(Boolean).length >= 9, 'too few discs show');
      await assertRejects(
        () => host.drape(scene, [{ ...style, pixel: [1, 1], pickRadius: 101 }]),
        /pickRadius .* 100 pixels, got 101/,
      );
    }
  },

  async 'a normal among scattered points is marked as a guess, and one on rough hills is not'(host) {
    const camera = createCamera();
    const guessesOn = async (quads) => {
      const { depth, projector } = host.render(camera, quads, { format: 'depth24plus' });
      const hits = (await host.picker.pickMany(depth, projector, [...pixels()], { normal: true })).filter(Boolean);
      return { hits, share: hits.filter(({ normalIsGuess }) => normalIsGuess).length / hits.length };
    };
    const shares = [];
    for (const [count, side] of [
      [300, 1],
      [4000, 1],
      [30_000, 1],
      [2000, 2],
      [300, 6],
    ]) {
      const { hits, share } = await guessesOn(cloud(camera, count, side));
      const facing = hits.filter(({ normal }) => degreesBetween(normal, vec3d.negate(camera.forward)) < 1);
      // Random points now and then lie in a plane with their neighbours.
      assert(Math.min(share, facing.length / hits.length) > 0.95, `${share} of ${count} points of ${side} pixels`);
      shares.push(share);
    }
    for (const side of [20, 100]) {
      const { share } = await guessesOn(hills(side, 2.4 / side).map(([a, b, c]) => [a, b, c, c]));
      assert(share < 0.03, `${share} of hills with ${side} cells`);
      shares.push(share);
    }
    return `guesses: ${shares.map((share) => share.toFixed(3)).join(', ')}`;
  },
};
