// picking.cursor, under real pointers. Those that need one are named for it, as not every browser's runner has one.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { DISC, drawFrames, probes } from './rig.js';

export const CURSOR = { radius: 1.5, color: [1, 0.2, 0, 1] };
export const isPainted = ([red, , blue]) => red > 200 && blue < 70;
export const countPainted = ({ data }) =>
  data.filter((_, i) => i % 4 === 0 && isPainted(data.subarray(i, i + 3))).length;

/** `more` is as tests/support/pointer-driver.js takes it, but with a `second` finger in the canvas's pixels too. */
export async function drive(rig, pointerType, action, pixel, { second, ...more } = {}) {
  const onPage = (at) => at && Object.values(rig.eventAt(...at));
  // The driver doesn't wait for a finger's move to reach the page, which may be a frame later.
  const arrival = pointerType === 'touch' && action === 'move' && eventsHeard('pointermove', second ? 2 : 1);
  await window.drive(pointerType, action, ...onPage(pixel), { ...more, second: onPage(second) });
  await arrival;
}

/** Resolves once the page's other listeners have had them too. */
const eventsHeard = (type, count) =>
  new Promise((resolve) => {
    const hear = () => --count === 0 && (removeEventListener(type, hear, true), setTimeout(resolve));
    addEventListener(type, hear, true);
  });

/** The very next frame has the disc round what the engine's own pick finds at a pixel; with none, nowhere. */
async function checkNextFrame(rig, setup, picking, pixel) {
  const picture = await rig.picture(picking);
  const center = pixel && rig.cpuPick(pixel[0] / rig.canvas.width, pixel[1] / rig.canvas.height);
  if (!center) return assert(countPainted(picture) === 0, `a disc shows, with the pointer at ${pixel}`);
  assert(isPainted(picture.at(...pixel)), `no disc at ${pixel}`);
  for (const { x, y, point, footprint } of probes(rig, setup)) {
    const inset = point ? CURSOR.radius - Math.hypot(point[0] - center[0], point[2] - center[2]) : -Infinity;
    if (Math.abs(inset) < 2 * footprint) continue;
    assert(isPainted(picture.at(x, y)) === inset > 0, `${inset} inside at ${x}, ${y}, with the pointer at ${pixel}`);
  }
}

/** Fails a check that reads anything back from the GPU. It picks at the end, to show that a read-back would be seen. */
const withoutReadBack = (check) => async (rig, setup) => {
  const [host, name] = rig.gl
    ? [WebGL2RenderingContext.prototype, 'getBufferSubData']
    : [GPUBuffer.prototype, 'mapAsync'];
  const read = host[name];
  const picking = rig.attach();
  // On WebGL the first frame calibrates, with or without a cursor, which reads back once for the context.
  await rig.frame(picking);
  let reads = 0;
  host[name] = function (...args) {
    // An engine maps buffers to write to them, too.
    reads += Number(Boolean(rig.gl) || args[0] === GPUMapMode.READ);
    return read.apply(this, args);
  };
  try {
    await check(rig, setup, picking);
    assert(reads === 0, `${reads} read-backs`);
    await picking.pick(rig.eventAt(rig.canvas.width / 2, rig.canvas.height / 2));
    assert(reads > 0, `a pick doesn't call ${name}`);
  } finally {
    host[name] = read;
  }
};

const follows = withoutReadBack(async (rig, setup, picking) => {
  picking.cursor = CURSOR;
  await rig.frame(picking);
  const scaled = ([x, y]) => [x, y].map((value) => Math.floor(value * (setup.ratio ?? 1)) + 0.5);
  const path = [
    [96, 80],
    [110, 72],
    [90, 66],
    [96, 18],
    [120, 76],
  ].map(scaled);
  for (const pixel of path) {
    await drive(rig, 'mouse', 'move', pixel);
    await checkNextFrame(rig, setup, picking, pixel);
    rig.moveCamera(0.4);
    await checkNextFrame(rig, setup, picking, pixel);
  }
  await drive(rig, 'mouse', 'move', [rig.canvas.width + 20, 70]);
  await checkNextFrame(rig, setup, picking, null);
});

export const cursorChecks = (on) => ({
  ...Object.fromEntries(
    [
      {},
      { antialias: true, ratio: 2, thumbnail: true },
      { effect: true, viewport: true },
      { viewport: true, second: true, orthographic: true },
    ].map((setup, i) => [
      `a real pointer: the cursor is under it in every frame, ${JSON.stringify(setup)}${i ? ' @long' : ''}`,
      on(setup, follows),
    ]),
  ),

  'a real pointer: pen, finger, scrolling, a cover and pointer lock': on({}, async (rig, setup) => {
    const picking = rig.attach();
    const expectAt = (pixel) => checkNextFrame(rig, setup, picking, pixel);
    const [here, there] = [
      [96.5, 80.5],
      [110.5, 72.5],
    ];
    picking.cursor = CURSOR;
    await drive(rig, 'pen', 'move', here);
    await expectAt(here);
    rig.canvas.style.touchAction = 'none';
    await drive(rig, 'touch', 'down', there);
    await expectAt(there);
    await drive(rig, 'touch', 'move', [90.5, 66.5]);
    await expectAt([90.5, 66.5]);
    await drive(rig, 'touch', 'up', there);
    await expectAt(null);

    Object.assign(document.body.style, { height: '3000px' });
    rig.canvas.style.position = 'absolute';
    await drive(rig, 'mouse', 'move', here);
    scrollBy(0, 9);
    await expectAt([here[0], here[1] + 9]);
    scrollTo(0, 0);

    const cover = document.body.appendChild(document.createElement('div'));
    cover.style.cssText = 'position: fixed; inset: 0';
    await drive(rig, 'mouse', 'move', there);
    await expectAt(null);
    cover.remove();

    const locked = new Promise((resolve) => (rig.canvas.onclick = () => resolve(rig.canvas.requestPointerLock())));
    for (const action of ['move', 'down', 'up']) await drive(rig, 'mouse', action, there);
    await locked;
    await expectAt([rig.canvas.width / 2 + 0.5, rig.canvas.height / 2 + 0.5]);
    document.exitPointerLock();
  }),

  'a real pointer: frames are asked for only on a change, and no event is taken': on({}, async (rig) => {
    let [frames, sent, heard] = [0, 0, 0];
    addEventListener('pointermove', ({ target }) => (sent += Number(target === rig.canvas)), { capture: true });
    const picking = rig.attach({ requestFrame: () => frames++ });
    rig.canvas.addEventListener('pointermove', (event) => (heard += Number(!event.defaultPrevented)));
    const move = (pixel) => () => drive(rig, 'mouse', 'move', pixel);
    const steps = [
      [move([90.5, 70.5]), 0],
      [() => (picking.cursor = CURSOR), 1],
      [() => (picking.cursor = { ...CURSOR }), 0],
      [move([90.7, 70.7]), 0],
      [move([95.5, 70.5]), 1],
      [() => (picking.cursor = { ...CURSOR, radius: 2 }), 1],
      [move([300, 70]), 1],
      [move([310, 70]), 0],
      [move([95.5, 70.5]), 1],
      [() => (picking.cursor = null), 1],
      [() => (picking.cursor = CURSOR), 1],
      [() => picking.destroy(), 1],
      [move([80.5, 70.5]), 0],
    ];
    await drawFrames(rig, 2, picking);
    for (const [i, [step, wanted]] of steps.entries()) {
      frames = 0;
      await step();
      await rig.frame(picking);
      assert(frames === wanted, `${frames} frames were asked for in step ${i}`);
    }
    assert(heard === sent && sent >= 4, `the canvas heard ${heard} of ${sent} moves`);
  }),

  'destroy() removes every listener from the page': on({}, async (rig) => {
    const live = [];
    const { addEventListener, removeEventListener } = EventTarget.prototype;
    window.addEventListener = (...args) => (live.push(args), addEventListener.apply(window, args));
    window.removeEventListener = (type, listener, options) => {
      live.splice(0, Infinity, ...live.filter((one) => one[0] !== type || one[1] !== listener || !options?.capture));
      removeEventListener.call(window, type, listener, options);
    };
    const picking = rig.attach();
    const added = live.length;
    picking.destroy();
    for (const name of ['addEventListener', 'removeEventListener']) delete window[name];
    assert(added > 0 && live.length === 0, `${live.length} of ${added} remain`);
  }),

  'a disc by its pixel counts the canvas’s pixels': on({ effect: true, viewport: true }, async (rig, setup) => {
    const picking = rig.attach();
    await rig.frame(picking);
    picking.discs = [{ ...CURSOR, pixel: [110.5, 72.5] }];
    await checkNextFrame(rig, setup, picking, [110.5, 72.5]);
  }),

  'a radius in pixels counts the canvas’s, at any render scale': on({ effect: true, halfSize: true }, async (rig) => {
    const picking = rig.attach();
    await rig.frame(picking);
    picking.discs = [{ ...CURSOR, pixel: [96, 84], radius: 16, radiusUnits: 'pixels' }];
    const { at } = await rig.picture(picking);
    const across = Array.from({ length: 100 }, (_, x) => at(46 + x, 84)).filter(isPainted).length;
    // The rim fades over a pixel of the target, which is two here, and is blurred as it is scaled up.
    assertClose(across, 29, 3, 'its width');
  }),

  'a bad cursor is refused when it is set': on({}, async (rig) => {
    const picking = rig.attach();
    for (const [cursor, pattern] of [
      [{ radius: -1 }, /cursor\.radius .* got -1/],
      [3, /such as \{ radius: 3 \}/],
      [DISC, /without center/],
    ]) {
      await assertRejects(() => (picking.cursor = cursor), pattern);
    }
    assert(picking.cursor === null, 'it was kept');
  }),

  'WebGPU: 200 discs of alternating images are one compute and one render pass': on(
    { antialias: true },
    async (rig) => {
      const images = ['#f00', '#00f'].map((color) => {
        const canvas = Object.assign(document.createElement('canvas'), { width: 4, height: 4 });
        Object.assign(canvas.getContext('2d'), { fillStyle: color }).fillRect(0, 0, 4, 4);
        return canvas;
      });
      const count = async (picking) => {
        const names = ['beginComputePass', 'beginRenderPass'];
        const [found, counts] = [names.map((name) => GPUCommandEncoder.prototype[name]), [0, 0]];
        names.forEach((name, i) => {
          GPUCommandEncoder.prototype[name] = function (descriptor) {
            counts[i]++;
            return found[i].call(this, descriptor);
          };
        });
        const picture = await rig.picture(picking);
        names.forEach((name, i) => (GPUCommandEncoder.prototype[name] = found[i]));
        return { counts, picture };
      };
      const picking = rig.attach();
      await rig.frame(picking);
      const bare = await count(picking);
      picking.discs = Array.from({ length: 200 }, (_, i) => ({
        center: [i / 200, 0, 0],
        radius: 2,
        image: images[i % 2],
      }));
      const { counts, picture } = await count(picking);
      assertClose(
        counts,
        bare.counts.map((passes) => passes + 1),
        0,
        'passes',
      );
      assertClose(picture.at(100, 66), [0, 0, 255], 1, 'the last disc');
    },
  ),
});
