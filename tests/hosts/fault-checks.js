// The library on WebGL 2 under simulated faults of drivers and browsers. Each check has a context of its own.
import { Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgl';
import { assertClose } from '../support/close.js';
import * as faults from '../support/gl-faults.js';
import { duringCalls, glChanges, glStateOf, loseAndRestore } from '../support/gl-watch.js';
import { card, createCamera, groundQuad, onGround } from './camera.js';
import { checkPickAndDisc } from './gl-checks.js';
import { createContext, GlHost } from './gl-host.js';
import { assert, assertRejects } from './host.js';

const RED = { pixel: [48, 32], radius: 2, color: [1, 0, 0, 1] };

/** On an antialiased canvas, which has to be calibrated. `prepare` gets the context before the library does. */
const withFault = (prepare, check) => async () => {
  const gl = createContext({ antialias: true, stencil: true });
  const prepared = prepare(gl);
  const host = new GlHost(gl, true);
  await check(host, prepared);
  const error = gl.getError();
  assert(!error, `GL error ${error}`);
  for (const tool of [host.picker, host.overlay]) tool.destroy();
};

/** Within a tenth of a pixel of the centre's point, which a copy with no calibration misses. */
async function checkExactPicks(host) {
  const camera = createCamera();
  const { projector } = host.render(camera, [groundQuad(30)]);
  for (const y of [10, 30, 50]) {
    const { point } = await host.picker.pick(null, projector, 40, y, { radius: 0.1, normal: true });
    const [wanted, beside] = [0.5, 0.6].map((part) => onGround(camera, 40.5, y + part).point);
    assertClose(point, wanted, Math.abs(beside[2] - wanted[2]), `at row ${y}`);
  }
}

export const faultChecks = {
  'picks are exact when transform feedback is broken': withFault(faults.brokenTransformFeedback, checkExactPicks),

  'when reads give noise, a pick rejects and discs are still drawn': withFault(faults.noisyReads, async (host) => {
    const scene = host.render(createCamera(), [groundQuad()]);
    await assertRejects(() => host.picker.pick(null, scene.projector, 40, 30), /garbled.*fingerprinting/);
    assertClose((await host.drape(scene, [RED]))(48, 32), [255, 0, 0, 255], 0);
  }),

  'a pick that the GPU didn’t answer doesn’t get the last one’s answer': withFault(
    faults.failingDraws,
    async (host, fail) => {
      const { projector } = host.render(createCamera(), [groundQuad()]);
      assert(await host.picker.pick(null, projector, 40, 30), 'no hit');
      fail();
      await assertRejects(() => host.picker.pick(null, projector, 50, 30), /garbled/);
    },
  ),

  'no fragment shader has a struct': withFault(faults.failingStructs, async (host) => {
    await checkPickAndDisc(host);
    await checkExactPicks(host);
  }),

  'a slow fence is looked at seldom': withFault(
    (gl) => faults.slowFences(gl, 200),
    async (host, count) => {
      const { projector } = host.render(createCamera(), [groundQuad()]);
      const started = performance.now();
      assert(await host.picker.pick(null, projector, 40, 30), 'no hit');
      // The pauses grow to 16 ms within seven looks.
      const most = 8 + (performance.now() - started) / 16;
      assert(count.looks > 1 && count.looks <= most, `${count.looks} looks, where ${most} would do`);
    },
  ),

  'picks come back in order, though the later fence is seen first': withFault(
    () => {},
    async (host) => {
      const { projector } = host.render(createCamera(), [groundQuad()]);
      await host.picker.pick(null, projector, 40, 30);
      faults.nextFenceSeenLate(host.gl);
      const order = [];
      const pick = (name) => host.picker.pick(null, projector, 40, 30).then(() => order.push(name));
      const first = pick('first');
      // In a task of its own, so that the two share no read-back.
      await new Promise((resolve) => setTimeout(resolve));
      await Promise.all([first, pick('second')]);
      assert(order.join() === 'first,second', `${order}`);
    },
  ),

  'it opens no context of its own': () => {
    const opened = [];
    const check = withFault(() => {}, checkExactPicks);
    const note = (_, [kind]) => opened.push(kind);
    const watch = (host, work) => () => duringCalls(host.prototype, ['getContext'], note, work);
    return watch(HTMLCanvasElement, watch(OffscreenCanvas, check))().then(() =>
      assert(opened.join() === 'webgl2', `${opened}`),
    );
  },

  'calibrating in mid-frame leaves the picture and its depth as they were': async () => {
    const gl = createContext({ antialias: true, stencil: true });
    const host = new GlHost(gl, true);
    for (const tool of [host.picker, host.overlay]) tool.destroy();
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad(12)]);
    const plain = await host.drape(scene, []);
    // Only now is there anyone to listen.
    const [overlay, picker] = [new DiscOverlay(gl), new DepthPicker(gl)];
    overlay.draw(null, { projector: scene.projector, ...RED, color: [0, 0, 0, 0] });
    assert(plain.equals(await host.drape({ ...scene, redraw() {} }, [])), 'the picture has changed');
    assertClose((await picker.pick(null, scene.projector, 2, 63))?.point, onGround(camera, 2.5, 63.5).point, 0.02);
    await checkExactPicks(Object.assign(host, { picker }));
    for (const tool of [picker, overlay]) tool.destroy();
  },

  'state that is set past our listeners is still put back': withFault(
    (gl) => ({ enable: gl.enable.bind(gl), viewport: gl.viewport.bind(gl) }),
    async (host, early) => {
      const { gl } = host;
      early.enable(gl.SAMPLE_COVERAGE);
      const { projector } = host.render(createCamera(), [groundQuad()]);
      for (const left of [1, 2, 3]) {
        early.viewport(left, 6, 7, 8);
        const before = glStateOf(gl);
        host.overlay.draw(null, { projector, ...RED });
        assert(glChanges(gl, before).length === 0, `${glChanges(gl, before)} changed`);
      }
    },
  ),

  'and so is state that only changes past them with a resize': withFault(
    (gl) => (gl.viewport = gl.viewport.bind(gl)),
    async (host, viewport) => {
      const { gl } = host;
      const camera = createCamera();
      host.overlay.draw(null, { projector: host.render(camera, [groundQuad()]).projector, ...RED });
      Object.assign(gl.canvas, { width: 192, height: 128 });
      viewport(0, 0, 192, 128);
      host.overlay.draw(null, { projector: new Projector({ ...camera.options, width: 192, height: 128 }), ...RED });
      assertClose(gl.getParameter(gl.VIEWPORT), [0, 0, 192, 128], 0);
    },
  ),

  'a frame that the app draws as its lost context is restored is seen': withFault(
    (gl) => {
      const app = {};
      gl.canvas.addEventListener('webglcontextrestored', () => app.draw());
      return app;
    },
    async (host, app) => {
      const camera = createCamera();
      // Only a canvas that is shown has its depth cleared.
      document.body.replaceChildren(host.gl.canvas);
      app.draw = () => (host.setUp(), host.render(camera, [groundQuad()]));
      await loseAndRestore(host.gl, () => {});
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      const hit = await host.picker.pick(null, new Projector(camera.options), 40, 30);
      assertClose(hit?.point, onGround(camera, 40.5, 30.5).point, 0.02);
      // The loss itself leaves one.
      host.gl.getError();
    },
  ),

  'depth that is destroyed once it has been copied serves any number of calls, and later draws': withFault(
    faults.FRAGILE_DEPTH['once it has been copied'],
    async (host) => {
      const { gl } = host;
      await checkPickAndDisc(host);
      await checkExactPicks(host);
      const camera = createCamera();
      const scene = host.render(camera, [groundQuad(), card(camera, [10, 10, 30, 30], 7)]);
      host.overlay.draw(null, { projector: scene.projector, ...RED });
      // The ground again, in white and a little nearer. The card has to hide it still.
      gl.uniform1f(gl.getUniformLocation(host.programs[0], 'grey'), 1);
      gl.enable(gl.POLYGON_OFFSET_FILL);
      gl.polygonOffset(-2, -2);
      gl.drawArrays(gl.TRIANGLES, 0, 6);
      const colorAt = await host.drape({ ...scene, redraw() {} }, []);
      assertClose([colorAt(48, 32)[1], colorAt(28, 28)[1]], [255, 102], 0, 'the ground and the card');
    },
  ),

  'depth that is destroyed once another framebuffer is bound is reported, and left alone': withFault(
    faults.FRAGILE_DEPTH['once another framebuffer is bound'],
    async (host) => {
      const scene = host.render(createCamera(), [groundQuad()]);
      assertClose(
        (await host.drape({ ...scene, redraw() {} }, []))(48, 32),
        [102, 102, 102, 255],
        0,
        'the first frame',
      );
      await assertRejects(() => host.picker.pick(null, scene.projector, 40, 30), /discards.*antialias: false/);
      const reports = [];
      addEventListener('error', ({ message }) => reports.push(message));
      assertClose((await host.drape(scene, [RED, RED]))(48, 32), [102, 102, 102, 255], 0, 'under the disc');
      assert(reports.length === 1 && /discards/.test(reports[0]), `${reports}`);
    },
  ),
};
