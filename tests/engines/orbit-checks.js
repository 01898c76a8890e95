// onHover, pickRadius, and autoDepth under a real mouse and real fingers. A rig's `orbit(setup)` gives controls that run as it draws.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose, gap } from '../support/close.js';
import { countPainted, CURSOR, drive } from './cursor-checks.js';
import { drawFrames, HEIGHT, MIDDLE, watchReports, WIDTH } from './rig.js';

/** On the floor, well off the view's axis and nearer than its target. */
const START = [68, 84];

async function checkOrbit(rig, setup) {
  const { orthographic } = setup;
  const picking = rig.attach();
  const orbit = rig.orbit(setup);
  const own = orbit.settings();
  const { pick, onHover } = picking;
  let isHoverLate = false;
  picking.onHover = (listener, options) => onHover((hit) => isHoverLate || listener(hit), options);
  // The second takes over, as after a hot reload.
  const [stopFirst, stop] = [0, 1].map(() => orbit.autoDepth(picking, orbit.controls));
  stopFirst();
  const castAt = ([x, y]) => rig.cpuPick((x + 0.5) / WIDTH, (y + 0.5) / HEIGHT);
  /** A pick that is asked for now comes back after those in flight, and a second after any that those set off. */
  const picksDone = async () => {
    for (let i = 0; i < 2; i++) await picking.pick(rig.eventAt(...START));
  };
  const settle = async () => (orbit.settle(), await rig.frame(picking), picksDone());
  const pixelWidthAt = ([x, y]) => gap(castAt([x, y]), castAt([x + 1, y]));

  /** On the near ground, before its pick is back, and then again before hovering has caught up. */
  const wheelAheadOfPicks = async () => {
    const [near, release, { distance }] = [[96, 96], Promise.withResolvers(), orbit.pose()];
    picking.pick = (...given) => release.promise.then(() => pick(...given));
    isHoverLate = true;
    await drive(rig, 'mouse', 'move', near);
    await drive(rig, 'mouse', 'wheel', near, { deltaY: -900 });
    await rig.frame(picking);
    assert(orbit.pose().distance < 0.3 * distance, 'the wheel went by the old depth');
    // The zoom shifts the pixel's centre a little, and only hovering would follow that.
    const aim = castAt(near);
    picking.pick = pick;
    release.resolve();
    await settle();
    await settle();
    assertClose(orbit.pose().distance, orbit.depthOf(aim), 0.05, 'the distance, once the pick is back');
    await drive(rig, 'mouse', 'wheel', near, { deltaY: -100 });
    await settle();
    assertClose(orbit.pose().distance, orbit.depthOf(aim), 0.05, 'the distance, after the next step');
    isHoverLate = false;
  };

  await settle();
  const rewind = orbit.save();
  await wheelAheadOfPicks();
  rewind();
  await settle();
  const before = orbit.pose();
  await drive(rig, 'mouse', 'move', START);
  await settle();
  await settle();
  assertClose(orbit.pose().view, before.view, 1e-5, 'the view, after a slide');
  assertClose(orbit.pose().distance, orbit.depthOf(castAt(START)), 0.05, 'the target’s distance');

  // Over far ground the target lies under the floor. A turn must not take the camera there.
  const far = [96, 52];
  await drive(rig, 'mouse', 'move', far);
  await settle();
  const [restore, button] = [orbit.save(), orbit.panButton === 'left' ? 'right' : 'left'];
  await drive(rig, 'mouse', 'down', far, { button });
  await picksDone();
  for (const y of [50, 48, 0]) await drive(rig, 'mouse', 'move', [96, y]).then(settle);
  await drive(rig, 'mouse', 'up', [96, 0]);
  await settle();
  assert(orbit.pose().height > 0.5, `the camera has turned down to a height of ${orbit.pose().height}`);
  restore();
  await settle();

  await drive(rig, 'mouse', 'move', far);
  await settle();
  await wheelAheadOfPicks();
  restore();
  await drive(rig, 'mouse', 'move', START);
  await settle();

  for (const device of ['mouse', 'touch']) {
    const [from, to] =
      device === 'mouse'
        ? [START, [92, 76]]
        : [
            [108, 80],
            [92, 90],
          ];
    const grabbed = castAt(from);
    // Two fingers pan at their middle. Each has events of its own, so close together they would pinch in every step.
    const spread = device === 'touch' && orbit.panFingers === 2 ? 50 : 0;
    const act = (action, [x, y]) =>
      drive(rig, device, action, [x - spread, y], {
        button: orbit.panButton,
        second: spread ? [x + spread, y] : undefined,
      });
    await act('down', from);
    await picksDone();
    // Babylon.js only starts from the first move of two fingers, and camera-controls takes only one finger’s move in an
    // update. So the first and last steps are small.
    for (const share of [1 / 16, 0.5, 15 / 16, 1]) {
      await act(
        'move',
        from.map((at, axis) => Math.round(at + (to[axis] - at) * share)),
      );
      await settle();
    }
    await act('up', to);
    await settle();
    // Babylon.js 8.0 cuts each step's inertia short, which loses half a pixel. The floor is foreshortened, so a pixel's
    // height covers more of it than its width.
    const pixelHeight = gap(castAt(to), castAt([to[0], to[1] + 1]));
    assertClose(castAt(to), grabbed, 2 * pixelHeight, `the point that the ${device} grabbed`);
  }

  const [pinched, wide] = [castAt(MIDDLE), pixelWidthAt(MIDDLE)];
  const [x, y] = MIDDLE.map(Math.floor);
  for (const [action, reach] of [
    ['down', 12],
    ['move', 24],
    ['move', 35],
    ['move', 36],
    ['up', 36],
  ]) {
    await drive(rig, 'touch', action, [x - reach, y], { second: [x + reach, y] });
    await settle();
  }
  // camera-controls zooms by only a fifth for so short a pinch.
  assert(pixelWidthAt(MIDDLE) < 0.9 * wide, 'a pinch didn’t zoom');
  assertClose(castAt(MIDDLE), pinched, 3 * wide, 'the point between the fingers');

  const pixel = [76, 80];
  await drive(rig, 'mouse', 'move', pixel);
  await settle();
  const [aim, width, depth] = [castAt(pixel), pixelWidthAt(pixel), orbit.depthOf(castAt(pixel))];
  // The second round is enough to pass any target.
  for (const deltaY of orthographic ? [-100] : [-100, -600]) {
    for (let step = 0; step < 30; step++) {
      await drive(rig, 'mouse', 'wheel', pixel, { deltaY });
      orbit.settle();
      // Frames and picks lag behind, as on a busy GPU.
      if (step % 6 === 5) await settle();
    }
    assertClose(castAt(pixel), aim, 1.5 * width, 'the point zoomed to');
    assert(pixelWidthAt(pixel) < 0.3 * width, `30 steps left ${pixelWidthAt(pixel) / width} of the way`);
  }
  const left = orbit.depthOf(aim);
  assert(orthographic || (left > 0.5 && left < 1), `the camera stopped ${left} short, of ${depth}`);
  assertClose((await picking.pick(rig.eventAt(...pixel)))?.point, aim, 1.5 * width, 'what is drawn there');
  stop();
  assert(orbit.settings() === own, `the settings are ${orbit.settings()}, not ${own}`);
}

/** As a button that resets the view would, while the zoom's inertia lasts. */
async function checkReset(rig, setup) {
  const [picking, orbit] = [rig.attach(), rig.orbit(setup)];
  orbit.autoDepth(picking, orbit.controls);
  await rig.frame(picking);
  const [reset, before] = [orbit.save(), orbit.pose()];
  await drive(rig, 'mouse', 'move', START);
  for (let i = 0; i < 2; i++) await picking.pick(rig.eventAt(...START));
  await drive(rig, 'mouse', 'wheel', START, { deltaY: -100 });
  await rig.frame(picking);
  reset();
  orbit.settle();
  // What is left of the zoom may still take the camera along its axis.
  const [forward, position] = [0, 3].map((start) => before.view.slice(start, start + 3));
  const ahead = -orbit.depthOf(position);
  assertClose(orbit.pose().view, [...forward, ...position.map((at, i) => at + ahead * forward[i])], 1e-5, 'the view');
}

async function checkEndings(rig, setup) {
  const [picking, orbit, reports] = [rig.attach(), rig.orbit(setup), watchReports()];
  const own = orbit.settings();
  const start = () => orbit.autoDepth(picking, orbit.controls);
  for (const [pattern, putInTheWay] of orbit.obstacles ?? []) {
    let undo = putInTheWay();
    await assertRejects(start, pattern);
    undo();
    start();
    undo = putInTheWay();
    const { distance } = orbit.pose();
    await rig.frame(picking);
    for (const pixel of [START, MIDDLE]) {
      await drive(rig, 'mouse', 'move', pixel);
      for (let i = 0; i < 2; i++) await picking.pick(rig.eventAt(...pixel));
    }
    assertClose(orbit.pose().distance, distance, 0, 'the target’s distance');
    assert(reports.length === 1 && pattern.test(reports.pop()), `reported: ${reports}`);
    assert(orbit.settings() === own, `after ${pattern}, the settings are ${orbit.settings()}`);
    undo();
  }
  start();
  picking.destroy();
  assert(orbit.settings() === own, `after destroy(), the settings are ${orbit.settings()}`);
  await assertRejects(start, /destroyed/);
}

export const orbitChecks = (on, kinds = []) => ({
  'onHover follows a real pointer and the view and then rests, and pickRadius reaches from it': on({}, async (rig) => {
    let frames = 0;
    const picking = rig.attach({ requestFrame: () => frames++ });
    await rig.frame(picking);
    const told = [];
    let wake;
    const stop = picking.onHover((hit) => (told.push(hit), wake()));
    const expectAfter = async (change, [x, y]) => {
      await Promise.all([new Promise((resolve) => (wake = resolve)), change()]);
      const cast = x < WIDTH && rig.cpuPick((x + 0.5) / WIDTH, (y + 0.5) / HEIGHT);
      if (cast) assertClose(told.at(-1)?.point, cast, 0.02);
      else assert(told.at(-1) === null, 'no null on leaving');
    };
    await expectAfter(() => drive(rig, 'mouse', 'move', START), START);
    await expectAfter(() => (rig.moveCamera(1), rig.frame(picking)), START);
    await drawFrames(rig, 2, picking);
    await picking.pick(rig.eventAt(...START));
    await expectAfter(() => drive(rig, 'mouse', 'move', [WIDTH + 20, 50]), [WIDTH + 20, 50]);
    stop();
    assert(told.length === 3 && frames === 0, `told ${told.length} times, and asked for ${frames} frames`);

    // Over the sky, six pixels from the floor.
    const x = 60;
    const y = Array.from({ length: HEIGHT }).findIndex((_, row) => rig.cpuPick(x / WIDTH, row / HEIGHT)) - 6;
    await drive(rig, 'mouse', 'move', [x, y]);
    const { point } = await picking.pick(rig.eventAt(x, y), { radius: 9 });
    const pictureWith = (settings) => rig.picture(Object.assign(picking, settings));
    const bare = await pictureWith({ cursor: CURSOR });
    const reaching = await pictureWith({ cursor: { ...CURSOR, pickRadius: 9 } });
    const byPick = await pictureWith({ cursor: null, discs: [{ ...CURSOR, center: point }] });
    assert(countPainted(bare) === 0 && countPainted(reaching) > 20, 'pickRadius makes no difference');
    assert(
      reaching.data.every((byte, i) => Math.abs(byte - byPick.data[i]) <= 3),
      'the cursor is not where the pick is',
    );
  }),

  ...Object.fromEntries(
    kinds.map((setup) => [
      // Controls are the same on both APIs.
      `WebGL: autoDepth under a mouse and fingers, ${JSON.stringify(setup)}`,
      on(setup, checkOrbit),
    ]),
  ),
  // Only there is the zoom to the pointer ours.
  ...(kinds.some(({ kind }) => kind === 'arc') && {
    'WebGL: autoDepth doesn’t take the app’s reset for a part of the wheel’s zoom': on({ kind: 'arc' }, checkReset),
  }),
  ...Object.fromEntries(
    [...new Set(kinds.map(({ kind }) => kind))].map((kind) => [
      `WebGL: autoDepth on ${kind} ends with its picking, or where a real pointer would move the view, which is reported`,
      on({ kind }, checkEndings),
    ]),
  ),
});
