// What the record of a frame is good for, and what must not get into the engine's frame, on every engine.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { countPainted, CURSOR, drive, isPainted } from './cursor-checks.js';
import { checkFrame, DISC, drawFrames, HEIGHT, MIDDLE, skip, watchReports, WIDTH } from './rig.js';

export const frameChecks = (on) => ({
  'inspect() gives the last frame as plain JSON': on({ effect: true }, async (rig) => {
    const picking = rig.attach();
    assert(picking.inspect().passes.length === 0, 'a pass before the first frame');
    await drawFrames(rig, 3, picking);
    const { passes, renders, shown, copies, bytesHeld, refusals } = picking.inspect();
    const pictures = renders.filter(({ role }) => role === 'picture');
    assert(pictures.length === 1 && pictures[0].draws === 3, JSON.stringify(renders));
    const { via, area } = shown.find(({ render }) => render === pictures[0].id);
    assert(via.at(-1) === 'canvas 1' && area.join() === '0,0,1,1', JSON.stringify(shown));
    const last = passes.findLast(({ kind }) => kind === 'effect');
    assert(last.target.color === 'canvas 1' && last.reads.length > 0, JSON.stringify(last));
    assert(refusals.length === 0, refusals.join());
    // WebGL's depth has to be copied, and Babylon.js draws the canvas's into a texture of ours.
    assert(copies.length === (rig.gl ? 1 : 0), JSON.stringify(copies));
    assert(rig.gl ? bytesHeld >= 4 * WIDTH * HEIGHT : bytesHeld <= 4 * WIDTH * HEIGHT, `${bytesHeld} bytes`);
    passes.length = 0;
    assert(picking.inspect().passes.length > 0, 'it handed out its own record');
  }),

  'a bad disc is reported once and left out, and the others stay': on({}, async (rig) => {
    const reports = watchReports();
    const picking = rig.attach();
    const moving = { center: [NaN, 0, 0], radius: 1 };
    for (let frame = 0; frame < 3; frame++) {
      moving.center[1] = frame;
      picking.discs = [
        moving,
        { center: [0, 0, 0], radius: 0 },
        { center: [0, 0, 0], radius: 1, top: [0, 0, 0] },
        { center: [0, 0, 0], radius: 1, image: new Image() },
        { pixel: [frame, NaN], radius: 1 },
        DISC,
        { ...CURSOR, pixel: [130, 66] },
      ];
      const { at } = await rig.picture(picking);
      assert(isPainted(at(...MIDDLE)) && isPainted(at(130, 66)), `the good ones are missing in frame ${frame}`);
    }
    const named = reports.map((message) => message.split(' ')[0]);
    assert(named.join() === 'discs[0].center,discs[2].top,discs[3].image,discs[4].pixel', reports.join('\n'));
    assert(picking.inspect().refusals.join() === reports.join(), 'inspect() doesn’t list them');
  }),

  'an error of ours is reported and goes to that frame’s picks, not into the engine’s frame': on({}, async (rig) => {
    const reports = watchReports();
    const picking = rig.attach();
    picking.discs = [DISC];
    await rig.frame(picking);
    // The first thing that is read in a frame, by whichever listener comes first.
    let isBroken = true;
    const { timeline } = document;
    Object.defineProperty(document, 'timeline', {
      configurable: true,
      get: () => (isBroken && ((isBroken = false), assert(false, 'a listener’s fault')), timeline),
    });
    assert((await rig.frame(picking)) > 0, 'the engine didn’t draw');
    await assertRejects(() => picking.pick(rig.eventAt(...MIDDLE)), /a listener’s fault/);
    await rig.frame(picking);
    assert(await picking.pick(rig.eventAt(...MIDDLE)), 'no hit in the next frame');
    assert(reports.length === 1, `${reports.length} reports`);
  }),

  'a touch event is taken, and a canvas that has left the page is refused': on({}, async (rig) => {
    const picking = rig.attach();
    await rig.frame(picking);
    const event = rig.eventAt(...MIDDLE);
    const { point } = await picking.pick(event);
    // Of the desktop browsers, only Chromium lets a script make a touch.
    const end = navigator.userAgent.includes('Chrome')
      ? new TouchEvent('touchend', { changedTouches: [new Touch({ ...event, identifier: 1, target: rig.canvas })] })
      : { changedTouches: [event] };
    assertClose((await picking.pick(end))?.point, point, 0);
    rig.canvas.remove();
    await rig.frame(picking);
    await assertRejects(() => picking.pick(event), /a canvas that isn’t on a page/);
  }),

  'a real pointer: the cursor shows under the eventSource, and under no other cover': on({}, async (rig) => {
    await assertRejects(() => rig.attach({ eventSource: '#id' }), /eventSource must be an element, got #id/);
    const [eventSource, dialog] = [0, 1].map(() => document.body.appendChild(document.createElement('div')));
    eventSource.innerHTML = '<div style="position: fixed; inset: 0"></div>';
    const picking = rig.attach({ eventSource });
    picking.cursor = CURSOR;
    await drive(rig, 'mouse', 'move', MIDDLE);
    assert(isPainted((await rig.picture(picking)).at(...MIDDLE)), 'no cursor');
    dialog.style.cssText = 'position: fixed; inset: 0';
    await drive(rig, 'mouse', 'move', [100.5, 80.5]);
    assert(countPainted(await rig.picture(picking)) === 0, 'a cursor under another element');
  }),

  'a depth range is found, whether it was set before attach or after': on({}, async (rig, setup) => {
    const setRange = rig.gl ? (...range) => rig.gl.depthRange(...range) : rig.setDepthRange;
    if (!setRange) return skip('it has no way to set one on WebGPU');
    setRange(0, 0.99);
    const picking = rig.attach();
    await checkFrame(rig, setup, picking);
    setRange(0.25, 0.75);
    await checkFrame(rig, setup, picking);
  }),
});
