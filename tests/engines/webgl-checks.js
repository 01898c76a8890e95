import { assert, assertRejects } from '../hosts/host.js';
import { glChanges, glStateOf, loseAndRestore } from '../support/gl-watch.js';
import { checkFrame, DISC, drawFrames, skip } from './rig.js';

export const webGlChecks = (on) => ({
  'WebGL: a frame with discs and a pick leave the state that the engine alone leaves': on(
    { antialias: true },
    async (rig) => {
      await drawFrames(rig, 2);
      const own = glStateOf(rig.gl);
      const picking = rig.attach();
      picking.discs = [DISC, { pixel: [90, 70], radius: 1, image: Object.assign(document.createElement('canvas')) }];
      await drawFrames(rig, 2, picking);
      assert(await picking.pick(rig.eventAt(96, 70), { radius: 2, normal: true }), 'no hit');
      const changes = glChanges(rig.gl, own);
      assert(changes.length === 0, `${changes} changed`);
    },
  ),

  'WebGL: a lost context rejects picks, and all works once it is restored': on({}, async (rig, setup) => {
    if (rig.renderer?.backend) return skip('a WebGPURenderer never draws again');
    const picking = rig.attach();
    await checkFrame(rig, setup, picking);
    const pick = () => picking.pick(rig.eventAt(96, 70));
    const pending = assertRejects(pick, /context was lost/);
    const restored = rig.restoring?.();
    // Until the pick has gone to the GPU.
    await null;
    await null;
    await loseAndRestore(rig.gl, () => Promise.all([pending, assertRejects(pick, /context was lost/)]));
    await restored;
    await checkFrame(rig, setup, picking);
  }),
});
