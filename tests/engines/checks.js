// One list of checks for every adapter. The oracle is the engine's own CPU pick.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose, gap } from '../support/close.js';
import { VIEWPORT } from './scene.js';

const [WIDTH, HEIGHT] = [192, 128];
const CENTER = [1, 0, 3];
const DISC = { center: CENTER, radius: 3.5, color: [1, 0.2, 0, 1] };

const COMMON = [
  {},
  { antialias: true, effect: true, ratio: 1.5, parent: true },
  { antialias: true },
  { ratio: 2, orthographic: true },
  { antialias: true, orthographic: true, parent: true, ratio: 0.75 },
  { viewport: true },
  { viewport: true, antialias: true, second: true },
  { viewport: true, second: true, orthographic: true },
  { effect: true },
  { effect: true, viewport: true },
  { overlay: true },
  { overlay: true, antialias: true },
];

async function withRig({ start }, setup, check) {
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  document.body.replaceChildren(canvas);
  const rig = await start(canvas, setup);
  const resize = (width, height) => {
    rig.resize(width, height, setup.ratio ?? 1);
    canvas.style.cssText = `position: fixed; left: 10px; top: 20px; width: ${width}px; height: ${height}px`;
  };
  /** A WebGPU canvas can be read only in the task that drew it. */
  const picture = async (picking) => {
    const draws = await rig.frame(picking);
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    const at = (x, y) => [...data.subarray(4 * (Math.floor(y) * canvas.width + Math.floor(x))).subarray(0, 3)];
    return { draws, data, at };
  };
  const eventAt = (x, y) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return { clientX: left + (x / canvas.width) * width, clientY: top + (y / canvas.height) * height };
  };
  try {
    if (!setup.webgl && !setup.moved) resize(WIDTH, HEIGHT);
    return await check({ ...rig, canvas, resize, picture, eventAt });
  } finally {
    await rig.dispose();
  }
}

/** Pixels well inside one flat face, or well clear of all. */
function* probes({ canvas: { width, height }, cpuPick }, setup) {
  const [left, bottom, across, up] = setup.viewport ? VIEWPORT : [0, 0, 1, 1];
  const margin = setup.halfSize || setup.jitter || setup.effect ? 3 : 1.5;
  for (let y = 3.5; y < height - 3; y += Math.round(height / 16)) {
    for (let x = 3.5; x < width - 3; x += Math.round(width / 20)) {
      const inset = Math.min(
        x - left * width,
        (left + across) * width - x,
        (1 - bottom) * height - y,
        y - (1 - bottom - up) * height,
      );
      if (inset < -2 && !setup.second) yield { x, y, point: null };
      if (inset < 3) continue;
      const at = (dx, dy) => cpuPick((x + dx * margin) / width, (y + dy * margin) / height);
      const [point, ...around] = [at(0, 0), at(-1, -1), at(1, -1), at(-1, 1), at(1, 1)];
      if (!point && around.every((other) => !other)) yield { x, y, point };
      const face =
        point && [0, 1, 2].find((axis) => around.every((other) => Math.abs(other?.[axis] - point[axis]) < 1e-3));
      if (face >= 0 && point) yield { x, y, point, face, footprint: gap(around[0], around[3]) / margin / 2 };
    }
  }
}

async function checkFrame(rig, setup, picking) {
  picking.discs = [];
  const plain = await rig.picture(picking);
  const all = [...probes(rig, setup)];
  const pickAll = () => Promise.all(all.map(({ x, y }) => picking.pick(rig.eventAt(x, y), { normal: true })));
  const hits = await pickAll();
  picking.discs = [DISC];
  // Temporal anti-aliasing takes a while to let a new colour in.
  for (let frame = 0; setup.jitter && frame < 20; frame++) await rig.frame(picking);
  const draped = await rig.picture(picking);
  assert(plain.draws === 1 && draped.draws === 1, `the scene was drawn ${plain.draws} and ${draped.draws} times`);

  let [worst, inside] = [0, 0];
  for (const results of [hits, await pickAll()]) {
    all.forEach(({ x, y, point, face, footprint }, i) => {
      const hit = results[i];
      if (!point) return assert(hit === null, `found ${hit?.point} at ${x}, ${y}`);
      assertClose(hit?.pixel, [x, y], setup.halfSize ? 1.01 : 0.8, 'pixel');
      const wanted = rig.cpuPick(hit.pixel[0] / rig.canvas.width, hit.pixel[1] / rig.canvas.height);
      // Vertices snap to a sixteenth of a texel, and jitter moves the point along the surface.
      assertClose(hit.point, wanted, footprint * (setup.jitter ? 1 : 0.15), `pick at ${x}, ${y}`);
      assertClose(hit.point[face], point[face], footprint * 0.1, `off the surface at ${x}, ${y}`);
      assertClose(Math.abs(hit.normal[face]), 1, 1e-3, `normal at ${x}, ${y}`);
      worst = Math.max(worst, gap(hit.point, wanted));
    });
  }
  for (const { x, y, point, footprint } of all) {
    const inset = point ? DISC.radius - Math.hypot(point[0] - CENTER[0], point[2] - CENTER[2]) : -Infinity;
    if (inset > 2 * footprint) {
      assertClose(
        draped.at(x, y),
        [255, 51, 0],
        setup.toneMapping || setup.effect || setup.pipeline ? 60 : 2,
        `in the disc at ${x}, ${y}`,
      );
      inside++;
    } else if (!(inset > -3 * footprint)) {
      assertClose(draped.at(x, y), plain.at(x, y), setup.effect ? 12 : 0, `beside the disc at ${x}, ${y}`);
    }
  }
  assert(
    inside >= 3 && hits.filter(Boolean).length > 30,
    `${inside} probes in the disc, of ${hits.filter(Boolean).length}`,
  );
  return { plain, worst };
}

async function checkSetup(rig, setup) {
  await rig.picture();
  const own = await rig.picture();
  assert(
    own.data.some((byte, i) => i % 4 < 3 && byte > 0),
    'the engine drew nothing by itself',
  );
  const picking = rig.attach();
  const isOwn = ({ data }) => setup.jitter || data.every((byte, i) => byte === own.data[i]);
  const { plain, worst } = await checkFrame(rig, setup, picking);
  assert(isOwn(plain), 'with no disc, the picture is not the engine’s own');
  rig.resize(240, 112);
  await rig.frame(picking);
  await checkFrame(rig, setup, picking);
  picking.destroy();
  rig.resize(WIDTH, HEIGHT);
  await rig.picture();
  assert(isOwn(await rig.picture()), 'after destroy(), the picture is not the engine’s own');
  return `at most ${worst.toFixed(4)} off`;
}

/** The buffers and textures that the device has made for us, and that are yet to be destroyed. */
function watchResources(device) {
  const live = new Set();
  for (const name of ['createBuffer', 'createTexture']) {
    device[name] = (descriptor) => {
      const resource = GPUDevice.prototype[name].call(device, descriptor);
      const { destroy } = resource;
      resource.destroy = () => (live.delete(resource), destroy.call(resource));
      if (descriptor.label?.startsWith('depthpick')) live.add(resource);
      return resource;
    };
  }
  return live;
}

function quarters() {
  const canvas = new OffscreenCanvas(8, 8);
  const pen = canvas.getContext('2d');
  ['#f00', '#0f0', '#00f', '#888'].forEach((color, i) => {
    pen.fillStyle = color;
    pen.fillRect(4 * (i & 1), 4 * (i >> 1), 4, 4);
  });
  return canvas;
}

export function checksFor(engine) {
  const on = (setup, check) => () => withRig(engine, setup, (rig) => check(rig, setup));
  const setups = [...COMMON, ...engine.SETUPS].map((setup, i) => [
    `${JSON.stringify(setup)}${i > 1 ? ' @long' : ''}`,
    on(setup, checkSetup),
  ]);
  const refusals = engine.REFUSED.map(([setup, pattern]) => [
    `refuses ${JSON.stringify(setup)}`,
    on(setup, (rig) =>
      assertRejects(async () => {
        const picking = rig.attach();
        await rig.frame(picking);
        await picking.pick({ clientX: 100, clientY: 100 });
      }, pattern),
    ),
  ]);
  return {
    ...Object.fromEntries([...setups, ...refusals]),

    'a pick settles before the first frame, while paused, after a resize and on destroy()': on({}, async (rig) => {
      const picking = rig.attach();
      const pick = () => picking.pick(rig.eventAt(rig.canvas.width / 2, rig.canvas.height / 2));
      assert((await pick()) === null, 'found something before the first frame');
      await rig.frame(picking);
      await rig.frame(picking);
      const first = await pick();
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      assertClose((await pick()).point, first.point, 0);
      assertClose(first.point, [0, 0, 0], 0.3);
      // From within a frame, as a render loop would.
      const within = new Promise((resolve) => rig.duringNextFrame(() => resolve(pick())));
      await rig.frame(picking);
      assertClose((await within)?.point, first.point, 0);
      rig.resize(100, 100);
      assert((await pick()) === null, 'found something on a blank canvas');
      await rig.frame(picking);
      const pending = pick();
      picking.destroy();
      picking.destroy();
      await Promise.all([pending, pick()].map((late) => assertRejects(() => late, /destroyed/)));
    }),

    'an image reads the right way round': on({ effect: true }, async (rig, setup) => {
      const picking = rig.attach();
      // The top of the picture is up the screen, since the camera looks along −z.
      picking.discs = [{ center: [0, 0, 5], radius: 2.5, shape: 'square', image: quarters() }];
      await rig.frame(picking);
      const { at } = await rig.picture(picking);
      const seen = [...probes(rig, setup)].filter(
        ({ point }) =>
          point && [point[0], point[2] - 5].every((value) => Math.abs(Math.abs(value) - 1.25) < 0.8) && point[1] < 0.1,
      );
      assert(seen.length >= 4, `${seen.length} probes`);
      for (const { x, y, point } of seen) {
        const quarter = Number(point[0] > 0 !== Boolean(rig.leftHanded)) + 2 * Number(point[2] > 5);
        assertClose(
          at(x, y),
          [
            [255, 0, 0],
            [0, 255, 0],
            [0, 0, 255],
            [136, 136, 136],
          ][quarter],
          60,
          `at ${point}`,
        );
      }
    }),

    'attaching and destroying 50 times leaves nothing behind': on({ overlay: true }, async (rig) => {
      await rig.frame();
      await rig.frame();
      const live = watchResources(rig.device);
      const functionsOf = (host) =>
        Object.entries(Object.getOwnPropertyDescriptors(host))
          .map(([key, { value }]) => [key, value])
          .filter(([key, value]) => typeof value === 'function' || (key === 'view' && !host.isCamera));
      const prototypes = rig.hosts.map((host) => Object.getPrototypeOf(host));
      const state = () => [rig.listeners?.(), ...[...rig.hosts, ...prototypes].flatMap(functionsOf).flat()];
      const before = state();
      for (let round = 0; round < 25; round++) {
        // Two at once, which leave in the order they came.
        const pair = [rig.attach(), rig.attach()];
        pair[0].discs = [{ ...DISC, image: quarters() }];
        await rig.frame(pair[0]);
        assert(await pair[0].pick(rig.eventAt(96, 64)), 'no hit');
        pair[0].destroy();
        assert(await pair[1].pick(rig.eventAt(96, 64)), 'no hit once the other has gone');
        assert(live.size > 0, 'no resource was seen');
        pair[1].destroy();
      }
      assert(live.size === 0, `${[...live].map(({ label }) => label)} remain`);
      const after = state();
      assert(
        after.length === before.length && after.every((value, i) => value === before[i]),
        'the engine has changed',
      );
    }),
  };
}
