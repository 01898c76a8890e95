// The adapters under a simulated driver's fault, and on an engine that lacks a member.
import { assert, assertRejects } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { FRAGILE_DEPTH } from '../support/gl-faults.js';
import { checkFrame, DISC, MIDDLE, skip, watchReports } from './rig.js';

const isSame = (a, b) => a.data.every((byte, i) => byte === b.data[i]);
/** It makes the adapter do all its work, and paints nothing. */
const CLEAR = { ...DISC, color: [0, 0, 0, 0] };

function breakDepth(rig, when) {
  const { antialias, stencil } = rig.gl.getContextAttributes();
  if (!antialias || rig.renderer?.backend) return skip('it antialiases in a framebuffer of its own');
  assert(stencil, 'without stencil, Firefox never copies the canvas');
  FRAGILE_DEPTH[when](rig.gl);
}

export const faultChecks = (on) => ({
  'WebGL: depth that a copy destroys is copied only when the frame is done with it @long': on(
    { antialias: true, stencil: true, handle: true, pane: true, overlay: true },
    async (rig, setup) => {
      await rig.frame();
      const own = await rig.picture();
      const skipped = breakDepth(rig, 'once it has been copied');
      if (skipped) return skipped;
      const picking = rig.attach();
      picking.discs = [CLEAR];
      for (let frame = 0; frame < 2; frame++) assert(isSame(await rig.picture(), own), `frame ${frame} is spoilt`);
      // Here the discs lie over the handle, so it and its pane are left out of the check of colours.
      await checkFrame(rig, { ...setup, handle: false, unseen: true }, picking);
      picking.discs = [DISC];
      assertClose((await rig.picture()).at(80, 80), [255, 51, 0], 2, 'the disc');
    },
  ),

  'WebGL: a frame that needs such depth after a copy, or depth that can’t be copied, is refused and reported @long': on(
    { antialias: true, stencil: true, skyBox: true },
    async (rig) => {
      // Babylon.js's sky box has to be sifted out in mid-frame.
      const when = rig.scene?.getEngine ? 'once it has been copied' : 'once another framebuffer is bound';
      await rig.frame();
      const own = await rig.picture();
      const skipped = breakDepth(rig, when);
      if (skipped) return skipped;
      const reports = watchReports();
      const picking = rig.attach();
      picking.discs = [DISC];
      for (let frame = 0; frame < 2; frame++) assert(isSame(await rig.picture(), own), `frame ${frame} is spoilt`);
      await assertRejects(() => picking.pick(rig.eventAt(...MIDDLE)), /this device.*antialias: false/i);
      assert(reports.length === 1, `${reports.length} reports`);
    },
  ),

  'PlayCanvas’s deprecated postEffects may go @long': on({}, async (rig, setup) => {
    if (!rig.app) return skip('it is another engine');
    Object.defineProperty(rig.camera, 'postEffects', { value: undefined, configurable: true });
    await checkFrame(rig, setup, rig.attach());
    delete rig.camera.postEffects;
  }),
});
