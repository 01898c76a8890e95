// What apps do between frames.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { checkFrame, DISC, discColorAt, HEIGHT, MIDDLE, ROUNDING, skip, WIDTH } from './rig.js';

export const changeChecks = (on) => ({
  'with no camera given, it follows a switch of cameras': on({ anyCamera: true }, async (rig, setup) => {
    const picking = rig.attach();
    await checkFrame(rig, setup, picking);
    rig.showOtherCamera();
    await checkFrame(rig, setup, picking);
  }),

  'once another camera is shown, the old frame no longer answers': on({}, async (rig) => {
    if (rig.alwaysAnyCamera) return skip('its attach takes no camera');
    const picking = rig.attach();
    const pick = async () => (await rig.frame(picking), picking.pick(rig.eventAt(...MIDDLE)));
    assert(await pick(), 'no hit');
    rig.showOtherCamera();
    await assertRejects(pick, /another camera.*without a camera/);
  }),

  'once another scene is shown, the old frame no longer answers': on({}, async (rig) => {
    if (!rig.showOtherScene) return skip('an application has one scene');
    const picking = rig.attach();
    const pick = async () => (await rig.frame(picking), picking.pick(rig.eventAt(...MIDDLE)));
    assert(await pick(), 'no hit');
    rig.showOtherScene();
    await assertRejects(pick, /another scene/);
    rig.showOtherScene(true);
    assert((await pick()) === null, 'found something in an empty scene');
  }),

  'a frame from before attach is asked for again, or else refused': on({}, async (rig) => {
    await rig.frame();
    const idle = rig.attach({ requestFrame: () => {} });
    await assertRejects(() => idle.pick(rig.eventAt(...MIDDLE)), /before attach.*requestFrame/);
    idle.destroy();
    let frames = 0;
    const picking = rig.attach({ requestFrame: () => void (frames++, rig.frame()) });
    const { point } = await picking.pick(rig.eventAt(...MIDDLE));
    assertClose(point, rig.cpuPick(MIDDLE[0] / WIDTH, MIDDLE[1] / HEIGHT), 0.02);
    assert(frames === 1, `asked for ${frames} frames`);
  }),

  'a target from before attach is refused': on({ byHand: 'quad', cached: true }, async (rig) => {
    if (!rig.renderer?.backend) return skip('only the rig of a WebGPURenderer draws by hand');
    await rig.frame();
    const picking = rig.attach();
    await rig.frame(picking);
    await assertRejects(() => picking.pick(rig.eventAt(...MIDDLE)), /before attach.*`pass`/);
  }),

  'the very first frame has its disc, also through an effect': on({ effect: true }, async (rig) => {
    await rig.frame();
    const picking = rig.attach();
    picking.discs = [DISC];
    assertClose((await rig.picture(picking)).at(...MIDDLE), discColorAt(rig, DISC.center), ROUNDING);
  }),

  'each of two canvases answers for itself, whenever it was drawn': on({ anyCamera: true }, async (rig) => {
    if (!rig.addCanvas) return skip('only three.js on WebGPU draws to two');
    const second = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
    document.body.append(second);
    second.style.cssText = 'position: fixed; left: 300px; top: 20px';
    const drawSecond = rig.addCanvas(second);
    const picking = rig.attach();
    for (const isLater of [false, true]) {
      await rig.frame(picking);
      if (isLater) await new Promise(requestAnimationFrame);
      drawSecond();
      for (const [canvas, camera] of [
        [rig.canvas, rig.camera],
        [second, rig.other],
      ]) {
        const hit = await picking.pick(rig.eventAt(...MIDDLE, canvas));
        assertClose(hit?.point, rig.cpuPick(MIDDLE[0] / WIDTH, MIDDLE[1] / HEIGHT, camera), 0.02);
      }
    }
  }),

  'the engine’s own mouse event is taken': on({}, async (rig) => {
    if (!rig.ownEvent) return skip('only PlayCanvas has events of its own');
    const picking = rig.attach();
    await rig.frame(picking);
    const event = rig.eventAt(96, 70);
    assertClose((await picking.pick(rig.ownEvent(event))).point, (await picking.pick(event)).point, 0);
  }),

  'WebGPU: with no disc, it adds no pass and stores no colour samples': on({ antialias: true }, async (rig) => {
    const record = async (picking) => {
      const passes = [];
      const { beginRenderPass } = GPUCommandEncoder.prototype;
      GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
        passes.push([...descriptor.colorAttachments].map(({ storeOp }) => storeOp).join());
        return beginRenderPass.call(this, descriptor);
      };
      await rig.frame(picking).finally(() => Object.assign(GPUCommandEncoder.prototype, { beginRenderPass }));
      return passes.join(' ');
    };
    await rig.frame();
    const own = await record();
    const picking = rig.attach();
    for (let frame = 0; frame < 3; frame++) {
      const passes = await record(picking);
      assert(own && passes === own, `${passes}, where the engine has ${own}`);
    }
  }),
});
