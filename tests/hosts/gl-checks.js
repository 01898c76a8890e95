// What only WebGL has: the canvas's own depth, shared state, and a context that comes back.
import { Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgl';
import { assertClose } from '../support/close.js';
import {
  duringCalls,
  glChanges,
  glStateOf,
  loseAndRestore,
  questionsDuring,
  watchGlObjects,
} from '../support/gl-watch.js';
import { createCamera, groundQuad, onGround } from './camera.js';
import { assert, assertRejects } from './host.js';

const DISC = { pixel: [48, 32], radius: 2, color: [1, 0, 0, 1] };
const DOT = { path: [[-4, -0.8, 0]], width: 5, widthUnits: 'pixels', color: [0, 0, 1, 1] };

export async function checkPickAndDisc(host) {
  const camera = createCamera();
  const scene = host.render(camera, [groundQuad()]);
  const [hit, colorAt] = await Promise.all([
    host.picker.pick(scene.depth, scene.projector, 40, 30),
    host.drape(scene, [DISC]),
  ]);
  assertClose(hit?.point, onGround(camera, 40.5, 30.5).point, 0.02);
  assertClose(colorAt(48, 32), [255, 0, 0, 255], 0);
}

async function checkSteadyFrame(host) {
  const scene = host.render(createCamera(), [groundQuad()], { sampleCount: 4 });
  const texture = host.texture(1, () => [255, 255, 255, 255]);
  const frame = (discs) => {
    scene.redraw();
    host.overlay.drawMany(scene.depth, { projector: scene.projector, discs });
    host.shapes.draw(scene.depth, { projector: scene.projector, shapes: [{ ...DOT, path: [...DOT.path] }] });
    // The picker keeps the canvas's depth at the end of the task.
    return new Promise(requestAnimationFrame);
  };
  const discs = [DISC, { center: [0, 0, 0], radius: 1, texture }];
  await frame(discs);
  // The host's own draws ask for their uniforms' places.
  const asked = (await questionsDuring(() => frame(discs))).filter((name) => !name.startsWith('getUniformLocation'));
  assert(asked.length === 0, `it asked ${asked}`);
}

async function checkPrepare(host) {
  const scene = host.render(createCamera(), [groundQuad()], { sampleCount: 4 });
  const options = { projector: scene.projector, ...DISC };
  await Promise.all([host.overlay.prepare(scene.depth, options), host.picker.prepare()]);
  let links = 0;
  await duringCalls(
    WebGL2RenderingContext.prototype,
    ['linkProgram'],
    () => links++,
    async () => {
      assertClose((await host.drape(scene, [DISC]))(48, 32), [255, 0, 0, 255], 0);
      assert(await host.picker.pick(scene.depth, scene.projector, 40, 30, { radius: 2 }), 'no hit');
    },
  );
  assert(links === 0, `${links} programs were linked after prepare()`);
}

export const canvasChecks = {
  'a steady frame asks for nothing but bindings': checkSteadyFrame,
  'after prepare(), a disc and a pick compile nothing': checkPrepare,

  async 'the last frame answers after the canvas has been shown'(host) {
    const camera = createCamera();
    const { projector } = host.render(camera, [groundQuad()]);
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    assertClose((await host.picker.pick(null, projector, 40, 30))?.point, onGround(camera, 40.5, 30.5).point, 0.02);
  },

  async 'a lost context rejects picks, and all works once it is restored'(host) {
    const { projector } = host.render(createCamera(), [groundQuad()]);
    const pick = () => host.picker.pick(null, projector, 40, 30);
    const early = pick();
    const pending = assertRejects(() => early, /context was lost/);
    await loseAndRestore(host.gl, async () => {
      host.overlay.draw(null, { projector, ...DISC });
      await Promise.all([pending, assertRejects(pick, /context was lost/)]);
    });
    host.setUp();
    await checkPickAndDisc(host);
  },
};

export const glChecks = {
  'a steady frame in a framebuffer asks for nothing but bindings': checkSteadyFrame,
  'after prepare(), a disc and a pick in a framebuffer compile nothing': checkPrepare,

  async 'a framebuffer whose depth is replaced or resized is looked at again'(host) {
    const { gl } = host;
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()], { format: 'depth24plus' });
    const pick = () => (scene.redraw(), host.picker.pick(scene.depth, scene.projector, 40, 30));
    const store = (format, width) => gl.renderbufferStorage(gl.RENDERBUFFER, format, width, 64);
    const replace = () => {
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      store(gl.DEPTH_COMPONENT24, 96);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, buffer);
    };
    for (const change of [() => {}, () => store(gl.DEPTH_COMPONENT32F, 96), replace]) {
      change();
      assertClose((await pick())?.point, onGround(camera, 40.5, 30.5).point, 0.02);
    }
    store(gl.DEPTH_COMPONENT24, 50);
    await assertRejects(() => host.picker.pick(scene.depth, scene.projector, 40, 30), /50×64, got 96×64/);
    const texture = gl.createTexture();
    for (const [format, type] of [
      [gl.DEPTH_COMPONENT24, gl.UNSIGNED_INT],
      [gl.DEPTH_COMPONENT32F, gl.FLOAT],
    ]) {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.texImage2D(gl.TEXTURE_2D, 0, format, 96, 64, 0, gl.DEPTH_COMPONENT, type, null);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, texture, 0);
      assertClose((await pick())?.point, onGround(camera, 40.5, 30.5).point, 0.02, 'from a texture');
    }
  },

  async 'any state is left as it was found, and changes nothing'(host) {
    const { gl } = host;
    const camera = createCamera();
    const scene = host.render(camera, [groundQuad()]);
    const texture = host.texture(1, () => [255, 255, 255, 255]);
    const switches = ['BLEND', 'CULL_FACE', 'SCISSOR_TEST', 'STENCIL_TEST', 'RASTERIZER_DISCARD', 'SAMPLE_COVERAGE'];
    for (const name of switches) gl.enable(gl[name]);
    gl.cullFace(gl.FRONT_AND_BACK);
    gl.scissor(1, 2, 3, 4);
    gl.viewport(5, 6, 7, 8);
    gl.colorMask(false, true, false, false);
    gl.blendEquationSeparate(gl.MIN, gl.FUNC_SUBTRACT);
    gl.blendFuncSeparate(gl.ZERO, gl.DST_COLOR, gl.SRC_ALPHA, gl.ONE);
    for (let unit = 0; unit < 7; unit++) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      host.texture(1, () => [0, 0, 0, 0]);
      gl.bindSampler(unit, gl.createSampler());
    }
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
    gl.bufferData(gl.UNIFORM_BUFFER, 1024, gl.STATIC_DRAW);
    for (let index = 0; index < gl.getParameter(gl.MAX_UNIFORM_BUFFER_BINDINGS); index++) {
      if (index % 2) gl.bindBufferBase(gl.UNIFORM_BUFFER, index, buffer);
      else gl.bindBufferRange(gl.UNIFORM_BUFFER, index, buffer, 256, 64);
    }
    for (const target of ['COPY_READ', 'COPY_WRITE']) gl.bindBuffer(gl[`${target}_BUFFER`], buffer);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, host.depthless);
    gl.pixelStorei(gl.PACK_SKIP_PIXELS, 3);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);

    const before = glStateOf(gl);
    host.overlay.draw(scene.depth, { projector: scene.projector, ...DISC, texture, mask: texture });
    host.shapes.draw(scene.depth, { projector: scene.projector, shapes: [DOT], mask: texture });
    const hit = await host.picker.pick(scene.depth, scene.projector, 40, 30, { normal: true });
    const changes = glChanges(gl, before);
    for (const name of switches) gl.disable(gl[name]);
    gl.colorMask(true, true, true, true);
    gl.pixelStorei(gl.PACK_SKIP_PIXELS, 0);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false);
    assert(changes.length === 0, `${changes} changed`);
    assertClose(hit?.point, onGround(camera, 40.5, 30.5).point, 0.02);
    assertClose((await host.drape({ ...scene, redraw() {} }, []))(48, 32), [255, 0, 0, 255], 0);
    assertClose(
      (await host.drape({ ...scene, redraw() {} }, []))(...scene.projector.worldToScreen(DOT.path[0])),
      [0, 0, 255, 255],
      0,
    );
  },

  async 'a 16-bit renderbuffer gives the point, or an error that names it'(host) {
    const camera = createCamera();
    const { depth, projector } = host.render(camera, [groundQuad()], { format: 'depth16unorm', asAsked: true });
    const hit = await host.picker.pick(depth, projector, 40, 30).catch((error) => error);
    if (hit instanceof Error) return (await assertRejects(() => Promise.reject(hit), /DEPTH_COMPONENT16/), 'refused');
    assertClose(hit?.point, onGround(camera, 40.5, 30.5).point, 0.02);
  },

  async 'a pick makes none of the calls that wait for the GPU'(host) {
    const { gl } = host;
    const { depth, projector } = host.render(createCamera(), [groundQuad()]);
    await host.picker.pick(depth, projector, 40, 30);
    const calls = [];
    const names = ['finish', 'readPixels', 'getError', 'clientWaitSync', 'checkFramebufferStatus', 'getBufferSubData'];
    for (const name of names) {
      gl[name] = (...args) => {
        // With an offset in place of an array, readPixels goes to a buffer and doesn't wait.
        if (typeof args[6] !== 'number') calls.push(name);
        return WebGL2RenderingContext.prototype[name].apply(gl, args);
      };
    }
    const pending = host.picker.pick(depth, projector, 40, 30);
    const atOnce = [...calls];
    await pending;
    for (const name of names) delete gl[name];
    assert(atOnce.length === 0 && String(calls) === 'getBufferSubData', `${atOnce} at once, and ${calls} in all`);
  },

  async 'destroy() rejects pending picks, and 50 rounds leave nothing behind'({ gl }) {
    // So that what the host's own tools keep of the canvas is there already.
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    await null;
    const [live, own] = [watchGlObjects(gl), Object.keys(gl)];
    const projector = new Projector(createCamera().options);
    for (let round = 0; round < 50; round++) {
      const [picker, overlay] = [new DepthPicker(gl), new DiscOverlay(gl)];
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
      gl.clear(gl.DEPTH_BUFFER_BIT);
      const pending = picker.pick(null, projector, 40, 30);
      if (round % 10 === 0) overlay.draw(null, { projector, ...DISC });
      assert(live.size > 0, 'no object was seen');
      for (const tool of [picker, overlay]) tool.destroy();
      await assertRejects(() => pending, /destroyed/);
    }
    assert(live.size === 0, `${[...live].map(({ label }) => label)} remain`);
    assert(String(Object.keys(gl)) === String(own), 'the context has changed');
  },

  async 'bad arguments get errors that name the cause'(host) {
    const camera = createCamera();
    const { depth, projector } = host.render(camera, [groundQuad()]);
    const first = document.createElement('canvas').getContext('webgl');
    for (const Tool of [DepthPicker, DiscOverlay]) {
      await assertRejects(() => new Tool(first), /WebGL 2 context.* got WebGL 1/);
      await assertRejects(() => new Tool(null), /WebGL 2 context.* got null/);
    }
    for (const [framebuffer, by, pattern] of [
      [undefined, projector, /WebGLFramebuffer, or null for the canvas, got undefined/],
      [host.depthless, projector, /no depth attachment/],
      [depth, new Projector({ ...camera.options, width: 192 }), /96×64, got 192×64/],
      [null, new Projector({ ...camera.options, width: 192 }), /96×64, got 192×64/],
      [depth, camera, /must be a Projector/],
    ]) {
      await assertRejects(() => host.picker.pick(framebuffer, by, 1, 1), pattern);
      await assertRejects(() => host.overlay.draw(framebuffer, { projector: by, ...DISC }), pattern);
    }
    await assertRejects(() => host.overlay.draw(depth, { projector, ...DISC, texture: new Image() }), /WebGLTexture/);
  },
};
