// One list of checks for every adapter. The oracle is the engine's own CPU pick.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { seededRandom } from '../support/random.js';
import { changeChecks } from './change-checks.js';
import { costChecks } from './cost-checks.js';
import { cursorChecks } from './cursor-checks.js';
import { excludeChecks } from './exclude-checks.js';
import { faultChecks } from './fault-checks.js';
import { frameChecks } from './frame-checks.js';
import { imageChecks, quarters } from './image-checks.js';
import { orbitChecks } from './orbit-checks.js';
import { shapeChecks } from './shape-checks.js';
import { watchGlObjects } from '../support/gl-watch.js';
import { webGlChecks } from './webgl-checks.js';
import { checkFrame, DISC, HEIGHT, WIDTH, withRig } from './rig.js';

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
  { oldRender: true },
  { anyCamera: true, thumbnail: true },
  { handle: true },
  { handle: true, pane: true, antialias: true },
  { handle: true, pane: true, effect: true },
  { shadows: true },
];
/** Random frames are tried by the hundred in vitest. These only show that an engine reports mixed features rightly. */
const COMBINATIONS = 6;

/** Each feature by the toss of a coin. Of a list, at most one entry. */
function combination(features, seed) {
  const random = seededRandom(seed);
  const chosen = features.flatMap((entry) => {
    if (!Array.isArray(entry)) return random() < 0.5 ? entry : [];
    return entry[Math.floor(random(0, entry.length + 1))]?.split(' ') ?? [];
  });
  return Object.fromEntries(chosen.map((name) => [name, true]));
}

async function checkSetup(rig, setup, canExclude) {
  await rig.picture();
  const own = await rig.picture();
  assert(setup.unseen || own.data.some((byte, i) => i % 4 < 3 && byte > 0), 'the engine drew nothing by itself');
  const picking = rig.attach();
  const isOwn = ({ data }) => setup.jitter || data.every((byte, i) => byte === own.data[i]);
  const { plain, worst } = await checkFrame(rig, setup, picking);
  assert(plain.draws === own.draws, `the scene was drawn ${plain.draws} times, not ${own.draws}`);
  assert(isOwn(plain), 'with no disc, the picture is not the engine’s own');
  rig.resize(240, 112);
  await rig.frame(picking);
  await checkFrame(rig, setup, picking, canExclude);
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

export function checksFor(engine, api) {
  const webgl = api === 'webgl';
  const on = (setup, check) => () => withRig(engine, { ...setup, webgl }, (rig) => check(rig, { ...setup, webgl }));
  const combinations = Array.from({ length: COMBINATIONS }, (_, seed) => combination(engine.FEATURES, seed + 1));
  const drawable = [...COMMON, ...engine.SETUPS, ...combinations].filter(
    (setup) => !engine.cannotDraw?.({ ...setup, webgl }),
  );
  const setups = drawable.map((setup, i) => [
    `${JSON.stringify(setup)}${i > 1 ? ' @long' : ''}`,
    on(setup, (rig, whole) => checkSetup(rig, whole, !engine.cannotExclude?.(whole))),
  ]);
  const refusals = engine.REFUSED.filter(([, , only = api]) => only === api).map(([setup, pattern]) => [
    `refuses ${JSON.stringify(setup)}`,
    on(setup, (rig) =>
      assertRejects(async () => {
        const picking = rig.attach();
        await rig.frame(picking);
        await picking.pick({ clientX: 100, clientY: 100 });
      }, pattern),
    ),
  ]);
  const checks = {
    ...Object.fromEntries([...setups, ...refusals]),
    ...changeChecks(on),
    ...cursorChecks(on),
    ...excludeChecks(on),
    ...shapeChecks(on),
    ...orbitChecks(on, engine.ORBITS),
    ...webGlChecks(on),
    ...frameChecks(on),
    ...imageChecks(on),
    ...engine.ownChecks?.(on),
    ...costChecks(on),
    ...faultChecks(on),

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

    'attaching and destroying again and again leaves nothing behind': on({ overlay: true }, async (rig) => {
      await rig.frame();
      await rig.frame();
      const live = rig.gl ? watchGlObjects(rig.gl) : watchResources(rig.device);
      const functionsOf = (host) =>
        Object.entries(Object.getOwnPropertyDescriptors(host))
          .map(([key, { value }]) => [key, value])
          .filter(([key, value]) => typeof value === 'function' || (key === 'view' && !host.isCamera));
      const prototypes = rig.hosts.map((host) => Object.getPrototypeOf(host));
      const state = () => [
        rig.listeners?.(),
        ...[...rig.hosts, ...prototypes, rig.gl ?? {}].flatMap(functionsOf).flat(),
      ];
      const before = state();
      // Resources are counted one by one, so a leak needs no more rounds to show.
      for (let round = 0; round < 3; round++) {
        // Two at once, which leave in the order they came.
        const pair = [rig.attach(), rig.attach()];
        pair[0].exclude = round ? [rig.unit] : [];
        pair[0].discs = [{ ...DISC, image: quarters() }];
        pair[0].shapes = round === 1 ? [{ path: [DISC.center], width: 1 }] : [];
        await rig.frame(pair[0]);
        assert(await pair[0].pick(rig.eventAt(96, 64)), 'no hit');
        pair[0].destroy();
        assert(await pair[1].pick(rig.eventAt(96, 64)), 'no hit once the other has gone');
        assert(live.size > 0, 'no resource was seen');
        pair[1].destroy();
      }
      // What a frame under way may refer to goes at the end of the task.
      await Promise.resolve();
      assert(live.size === 0, `${[...live].map(({ label }) => label)} remain`);
      const after = state();
      assert(
        after.length === before.length && after.every((value, i) => value === before[i]),
        'the engine has changed',
      );
    }),
  };
  return Object.fromEntries(Object.entries(checks).filter(([name]) => !name.startsWith(webgl ? 'WebGPU' : 'WebGL')));
}
