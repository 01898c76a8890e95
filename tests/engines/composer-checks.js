// Frames that a WebGLRenderer's user puts together by hand, with scissors, masks and composers.
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { ClearMaskPass, MaskPass } from 'three/addons/postprocessing/MaskPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { countPainted, CURSOR, drive, isPainted } from './cursor-checks.js';
import { checkFrame, DISC, HEIGHT, MIDDLE, ROUNDING, watchReports, WIDTH } from './rig.js';

const HALVES = [0, 1].map((half) => [(half * WIDTH) / 2, 0, WIDTH / 2, HEIGHT]);

function composerOf(renderer, passes, { width = WIDTH, ...options } = {}) {
  const target = new THREE.WebGLRenderTarget(width, HEIGHT, { type: THREE.HalfFloatType, ...options });
  const composer = new EffectComposer(renderer, target);
  for (const pass of passes) composer.addPass(pass);
  return composer;
}

function scissor(renderer, box) {
  renderer.setScissorTest(Boolean(box));
  if (box) renderer.setScissor(...box);
}

async function assertPick(rig, picking, [x, y], wanted) {
  assertClose((await picking.pick(rig.eventAt(x, y)))?.point, wanted, 0.03, `pick at ${x}, ${y}`);
}

/** The cursor is under the pointer in each of a few frames, as targets take turns, and nowhere far from it. */
async function assertOneCursor(rig, picking, pixel) {
  await drive(rig, 'mouse', 'move', pixel);
  for (let frame = 0; frame < 3; frame++) {
    const { at } = await rig.picture(picking);
    assert(isPainted(at(...pixel)), `no cursor at ${pixel} in frame ${frame}`);
    for (let i = 0; i < WIDTH * HEIGHT; i++) {
      const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)];
      assert(Math.abs(x - pixel[0]) < 30 || !isPainted(at(x, y)), `a second cursor at ${x}, ${y}`);
    }
  }
}

export const composerChecks = (on) => ({
  ...Object.fromEntries(
    [{}, { preserve: true }].map((setup) => [
      `a renderer that never clears, ${JSON.stringify(setup)}`,
      on(setup, async (rig) => {
        rig.renderer.autoClear = false;
        rig.scene.background = null;
        const picking = rig.attach();
        picking.discs = [DISC];
        for (let frame = 0; frame < 3; frame++) {
          assertClose((await rig.picture(picking)).at(...MIDDLE), [255, 51, 0], ROUNDING, `frame ${frame}`);
          await assertPick(rig, picking, MIDDLE, rig.cpuPick(MIDDLE[0] / WIDTH, MIDDLE[1] / HEIGHT));
          // Where the browser clears, no depth of the last frame may be taken for this one's.
          if (!setup.preserve && frame > 0) rig.moveCamera(0.5);
        }
      }),
    ]),
  ),

  'a MaskPass, whose clears and draws have their masks locked': on({ effect: true }, async (rig, setup) => {
    const { renderer, scene, camera } = rig;
    const mask = new THREE.Scene().add(new THREE.Mesh(new THREE.SphereGeometry(3)));
    const copy = () => new ShaderPass(CopyShader);
    const passes = [
      new RenderPass(scene, camera),
      copy(),
      new MaskPass(mask, camera),
      copy(),
      new ClearMaskPass(),
      new OutputPass(),
    ];
    const composer = composerOf(renderer, passes, { stencilBuffer: true });
    rig.drawWith(() => composer.render());
    await checkFrame(rig, setup, rig.attach());
  }),

  'a scissored depth clear, then a second camera over the whole view': on({ anyCamera: true }, async (rig) => {
    const { renderer, scene, camera, other } = rig;
    // It is further from everything, so that it loses wherever the first camera's depth is left.
    other.position.multiplyScalar(1.6);
    // A background colour would have every render clear.
    scene.background = null;
    rig.drawWith(() => {
      renderer.autoClear = true;
      renderer.render(scene, camera);
      renderer.autoClear = false;
      scissor(renderer, HALVES[1]);
      renderer.clearDepth();
      scissor(renderer, null);
      renderer.render(scene, other);
    });
    const picking = rig.attach();
    await rig.frame(picking);
    for (const [x, by] of [
      [84.5, camera],
      [108.5, other],
    ]) {
      await assertPick(rig, picking, [x, 74.5], rig.cpuPick(x / WIDTH, 74.5 / HEIGHT, by));
    }
  }),

  'a real pointer: split screen through one composer has one cursor': on({ anyCamera: true }, async (rig) => {
    const { renderer, scene, camera, other } = rig;
    const pass = new RenderPass(scene, camera);
    const output = Object.assign(new OutputPass(), { needsSwap: false });
    const composer = composerOf(renderer, [pass, output], { width: WIDTH / 2 });
    rig.drawWith(() =>
      [camera, other].forEach((by, half) => {
        pass.camera = by;
        renderer.setViewport(...HALVES[half]);
        scissor(renderer, HALVES[half]);
        composer.render();
      }),
    );
    const picking = rig.attach();
    picking.cursor = CURSOR;
    await rig.frame(picking);
    for (const x of [48.5, 144.5]) await assertOneCursor(rig, picking, [x, 80.5]);
    await assertPick(rig, picking, [144.5, 80.5], rig.cpuPick(48.5 / (WIDTH / 2), 80.5 / HEIGHT, other));
  }),

  'a real pointer: two composers of one camera, scissored to halves, both have the cursor': on({}, async (rig) => {
    const { renderer, scene, camera } = rig;
    const composers = [[], [new ShaderPass(CopyShader)]].map((extra) =>
      composerOf(renderer, [new RenderPass(scene, camera), ...extra, new OutputPass()]),
    );
    rig.drawWith(() => composers.forEach((composer, half) => (scissor(renderer, HALVES[half]), composer.render())));
    const picking = rig.attach();
    picking.cursor = CURSOR;
    await rig.frame(picking);
    for (const x of [76.5, 120.5]) await assertOneCursor(rig, picking, [x, 80.5]);
  }),

  'a selective bloom has its disc in the lit scene alone': on({}, async (rig) => {
    const { renderer, scene, camera, boxes } = rig;
    const dark = Object.assign(composerOf(renderer, [new RenderPass(scene, camera)]), { renderToScreen: false });
    const add = new ShaderPass({
      uniforms: { tDiffuse: {}, glow: {} },
      vertexShader: CopyShader.vertexShader,
      fragmentShader: `uniform sampler2D tDiffuse, glow;
        varying vec2 vUv;
        void main() { gl_FragColor = vec4(texture2D(tDiffuse, vUv).rgb + texture2D(glow, vUv).rgb, 1.0); }`,
    });
    add.uniforms.glow.value = dark.readBuffer.texture;
    const lit = composerOf(renderer, [new RenderPass(scene, camera), add, new OutputPass()]);
    const [own, black] = [boxes.map(({ material }) => material), new THREE.MeshBasicMaterial({ color: 0 })];
    rig.drawWith(() => {
      for (const box of boxes) box.material = black;
      dark.render();
      boxes.forEach((box, i) => (box.material = own[i]));
      lit.render();
    });
    const picking = rig.attach();
    await rig.frame(picking);
    picking.discs = [DISC];
    // Twice the light would be 255, 73, 0.
    assertClose((await rig.picture(picking)).at(...MIDDLE), [255, 51, 0], ROUNDING);
  }),

  '36 viewports, of which only the last is attached': on({}, async (rig) => {
    const { renderer, scene, camera, other } = rig;
    const [across, down] = [WIDTH / 6, 21];
    rig.drawWith(() => {
      for (let view = 0; view < 36; view++) {
        const box = [(view % 6) * across, Math.floor(view / 6) * down, across, down];
        renderer.setViewport(...box);
        scissor(renderer, box);
        renderer.render(scene, view === 35 ? camera : other);
      }
    });
    const picking = rig.attach();
    await rig.frame(picking);
    const { point } = await picking.pick(rig.eventAt(5 * across + 16.5, HEIGHT - 6 * down + 14.5));
    // A pixel here spans most of a unit.
    assertClose(point, rig.cpuPick(16.5 / across, 14.5 / down), 0.15);
    assert((await picking.pick(rig.eventAt(16.5, HEIGHT - 6.5))) === null, 'another camera’s view answered');
    assert(picking.inspect().copies.length === 1, 'other cameras’ depth was copied');
  }),

  'an XR session is refused, and reported once': on({}, async (rig) => {
    const reports = watchReports();
    const picking = rig.attach();
    picking.discs = [DISC];
    // No browser here has a headset. This is the flag that a session sets.
    rig.renderer.xr.isPresenting = true;
    for (let frame = 0; frame < 2; frame++) assert(countPainted(await rig.picture(picking)) === 0, 'a disc was draped');
    await assertRejects(() => picking.pick(rig.eventAt(...MIDDLE)), /an XR session/);
    rig.renderer.xr.isPresenting = false;
    assert(reports.length === 1, `${reports.length} reports`);
  }),
});
