// What being attached costs, in things that can be counted: questions, passes, compiles and bytes.
import { assert } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { duringCalls, questionsDuring, watchGlObjects } from '../support/gl-watch.js';
import { CURSOR, drive, isPainted } from './cursor-checks.js';
import { DISC, drawFrames, HEIGHT, MIDDLE, skip, WIDTH } from './rig.js';

const DEPTH_BYTES = 4 * WIDTH * HEIGHT;

export async function countDuring(host, names, work, counts = () => true) {
  let count = 0;
  await duringCalls(host.prototype, names, (name, args) => (count += Number(counts(...args))), work);
  return count;
}

const isOurs = (descriptor) => Boolean(descriptor?.label?.startsWith('depthpick'));

/** On WebGL, of programs whose uniforms have the names that naga gives. */
export async function blockingCompilesDuring(rig, work) {
  if (!rig.gl) return countDuring(GPUDevice, ['createRenderPipeline', 'createComputePipeline'], work, isOurs);
  return countDuring(WebGL2RenderingContext, ['shaderSource'], work, (_, source) =>
    source.includes('const bool fromBottom'),
  );
}

function plainImage(side, color) {
  const canvas = new OffscreenCanvas(side, side);
  Object.assign(canvas.getContext('2d'), { fillStyle: color }).fillRect(0, 0, side, side);
  return canvas;
}

/** Tallies our textures and buffers on WebGPU by their labels, and on WebGL all that are made from now on. */
function watchBytes({ gl, device }) {
  const sizes = new Map();
  if (gl) {
    const live = watchGlObjects(gl);
    const note = (name, binding, bytesOf) => {
      gl[name] = (...args) => {
        const bound = gl.getParameter(binding(...args));
        sizes.set(bound, bytesOf(sizes.get(bound) ?? 0, ...args));
        return WebGL2RenderingContext.prototype[name].apply(gl, args);
      };
    };
    const texelBytes = { [gl.RGBA32F]: 16, [gl.RGBA32UI]: 16, [gl.RG32F]: 8 };
    const texture = () => gl.TEXTURE_BINDING_2D;
    note('texStorage2D', texture, (_, __, ___, format, width, height) => (texelBytes[format] ?? 4) * width * height);
    note('texImage2D', texture, (sum, _, __, ___, width, height) => sum + 4 * width * height);
    const bindings = Object.fromEntries(
      ['ARRAY', 'UNIFORM', 'PIXEL_PACK'].map((name) => [gl[`${name}_BUFFER`], gl[`${name}_BUFFER_BINDING`]]),
    );
    note(
      'bufferData',
      (target) => bindings[target] ?? gl.ELEMENT_ARRAY_BUFFER_BINDING,
      (_, __, data) => data.byteLength ?? data,
    );
    return () => [...live].reduce((sum, made) => sum + (sizes.get(made) ?? 0), 0);
  }
  for (const name of ['createBuffer', 'createTexture']) {
    device[name] = (descriptor) => {
      const made = GPUDevice.prototype[name].call(device, descriptor);
      const { size, width, height, format, mipLevelCount, destroy } = made;
      const texels = Array.from({ length: mipLevelCount }, (_, level) => (width >> level) * (height >> level));
      const bytes = size ?? texels.reduce((a, b) => a + b) * ({ rgba32float: 16, rg32float: 8 }[format] ?? 4);
      if (isOurs(descriptor)) sizes.set(made, bytes);
      made.destroy = () => (sizes.delete(made), destroy.call(made));
      return made;
    };
  }
  return () => [...sizes.values()].reduce((a, b) => a + b, 0);
}

const firstCursorFrame = (isBeforeLoop) => async (rig) => {
  await rig.frame();
  const picking = rig.attach();
  // The engine's next frame is the first that the adapter sees.
  if (!isBeforeLoop) await rig.frame();
  picking.cursor = CURSOR;
  picking.discs = isBeforeLoop ? [] : [{ ...DISC, center: [-6, 0, 5], radius: 1, image: plainImage(4, '#00f') }];
  await picking.prepare();
  await drive(rig, 'mouse', 'move', MIDDLE);
  const compiles = await blockingCompilesDuring(rig, async () => {
    assert(isPainted((await rig.picture()).at(...MIDDLE)), 'no cursor');
    assert(await picking.pick(rig.eventAt(...MIDDLE), { radius: 2 }), 'no hit');
  });
  assert(compiles === 0, `${compiles} compiles after prepare()`);
  picking.cursor = { ...CURSOR, maxAngle: 1 };
  assert((await blockingCompilesDuring(rig, () => rig.frame())) > 0, 'a compile isn’t seen');
  const pending = picking.prepare();
  picking.destroy();
  await Promise.all([pending, picking.prepare()]);
};

async function checkViews(rig, { antialias }) {
  if (!rig.drawWith) return skip('only the rigs of three.js draw by hand');
  const { renderer, scene, camera } = rig;
  const picking = rig.attach();
  // With a background, three.js would clear all the same.
  if (antialias) scene.background = null;
  const held = [];
  for (const side of [2, 4]) {
    const [across, down] = [WIDTH / side, HEIGHT / side];
    const boxes = Array.from({ length: side ** 2 }, (_, i) => [
      (i % side) * across,
      Math.floor(i / side) * down,
      across,
      down,
    ]);
    rig.drawWith(() => {
      renderer.autoClear = !antialias;
      renderer.setScissorTest(false);
      if (antialias) renderer.clear();
      renderer.setScissorTest(true);
      for (const box of boxes) {
        renderer.setViewport(...box);
        renderer.setScissor(...box);
        if (antialias) renderer.clearDepth();
        renderer.render(scene, camera);
      }
    });
    await drawFrames(rig, 4);
    held.push(picking.inspect().bytesHeld);
    const [x, y] = [across / 2 + 0.5, down / 2 + 3.5];
    for (const [left, top] of boxes) {
      const hit = await picking.pick(rig.eventAt(left + x, top + y));
      assertClose(hit?.point, rig.cpuPick(x / across, y / down), 0.1, `in the view at ${left}, ${top}`);
    }
  }
  // A copy on WebGPU has two floats a texel, and the second figure has the picks' buffers too.
  assert(Math.max(...held) <= (rig.gl ? 1 : 2) * DEPTH_BYTES + 26_000, `${held} bytes`);
}

export const costChecks = (on) => ({
  'WebGL: a steady frame asks for nothing but bindings': on(
    { antialias: true, handle: true, pane: true },
    async (rig) => {
      await drawFrames(rig, 2);
      const own = await questionsDuring(() => rig.frame());
      const picking = rig.attach();
      for (const discs of [[], [DISC, { ...CURSOR, pixel: MIDDLE, image: plainImage(4, 'red') }]]) {
        picking.discs = discs;
        await drawFrames(rig, 2);
        const asked = await questionsDuring(() => rig.frame());
        assert(asked.join() === own.join(), `with ${discs.length} discs: ${asked}, where the engine asks ${own}`);
      }
    },
  ),

  'a real pointer: after prepare() before any frame, the cursor and a pick compile nothing': on(
    { antialias: true },
    firstCursorFrame(true),
  ),
  'a real pointer: nor do they through an effect, with a label between surfaces @long': on(
    { effect: true, handle: true, pane: true },
    firstCursorFrame(false),
  ),

  'a real pointer: nor under a sky box, with a pass that is broken off and goes on @long': on(
    { skyBox: true, grab: true, pane: true },
    firstCursorFrame(false),
  ),

  'the passes don’t depend on how often labels and surfaces take turns @long': on({}, async (rig) => {
    const [host, name] = rig.gl ? [WebGL2RenderingContext, 'blitFramebuffer'] : [GPUCommandEncoder, 'beginRenderPass'];
    const counts = [];
    let picking, count;
    // From before attach, which takes hold of the methods that it listens to.
    await duringCalls(
      host.prototype,
      [name],
      () => count++,
      async () => {
        picking = rig.attach();
        picking.discs = [{ ...CURSOR, pixel: MIDDLE }];
        for (const pairs of [2, 18]) {
          rig.addCrowd(Array.from({ length: 2 * pairs }, (_, i) => (i % 2 ? 'label' : 'pane')));
          await drawFrames(rig, 3);
          count = 0;
          await rig.frame();
          counts.push(count);
        }
      },
    );
    const runs = picking.inspect().passes.flatMap(({ draws = [] }) => draws);
    assert(runs.length > 30, `they took only ${runs.length} turns`);
    assert(counts[0] === counts[1] && (!rig.gl || counts[1] === 2), `${counts}`);
    return `${counts[1]} ${rig.gl ? 'blits' : 'render passes'}`;
  }),

  // These count on one copy. Without stencil, Firefox needs a twin of the canvas's depth as well.
  'what is held follows what is in use, and inspect() reports it @long': on({ stencil: true }, async (rig) => {
    await drawFrames(rig, 3);
    const tally = watchBytes(rig);
    const picking = rig.attach();
    const held = async (what) => {
      // On WebGPU, what is given back is destroyed a moment later.
      await new Promise(requestAnimationFrame);
      if (what) assertClose(picking.inspect().bytesHeld, tally(), 0, what);
      return picking.inspect().bytesHeld;
    };
    await drawFrames(rig, 2);
    const idle = await held('when idle');
    assert(idle <= DEPTH_BYTES, `${idle} bytes when idle`);

    const pages = Array.from({ length: 12 }, (_, i) => plainImage(64, `rgb(${20 * i} 0 0)`));
    const flip = async () => {
      for (const image of pages) await ((picking.discs = [{ ...DISC, image }]), rig.frame());
    };
    const [host, name] = rig.gl ? [WebGL2RenderingContext, 'texParameteri'] : [GPUQueue, 'writeTexture'];
    assert((await countDuring(host, [name], flip)) >= 12, 'an upload isn’t seen');
    assert((await countDuring(host, [name], flip)) === 0, 'a flipbook was uploaded again');
    assert((await held('with a flipbook')) > idle + 12 * 4 * 64 ** 2, 'its pages aren’t counted');
    picking.discs = [];
    await rig.frame();
    assert((await held('with no discs')) <= DEPTH_BYTES, 'the images are still held');
    // PlayCanvas's depth on WebGPU has to be copied to be read, and a copy may lie idle for two frames.
    await drawFrames(rig, 2);
    assertClose(await held(), idle, 0, 'bytes once the discs have gone');

    const hits = await Promise.all(Array.from({ length: 1500 }, () => picking.pick(rig.eventAt(...MIDDLE))));
    assert(hits.every(Boolean), 'a pick of the burst missed');
    const afterPicks = await held('after a burst of picks');
    assert(afterPicks <= DEPTH_BYTES + 26_000, `${afterPicks} bytes after a burst of picks`);

    for (let step = 7; step >= 0; step--) await (rig.resize(WIDTH + 8 * step, HEIGHT), rig.frame());
    assert((await held()) <= afterPicks, `${await held()} bytes after resizes, and ${afterPicks} before`);
  }),

  'views share one copy of the depth @long': on({ anyCamera: true, stencil: true }, checkViews),
  'and so do antialiased ones that each clear their own depth @long': on(
    { anyCamera: true, antialias: true, stencil: true },
    checkViews,
  ),
});
