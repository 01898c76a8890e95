import * as B from '@babylonjs/core';
import { attach as attachCopy } from '../../src/adapters/babylon/index.ts?copy';
import { assert } from '../hosts/host.js';
import { assertClose } from '../support/close.js';
import { loseAndRestore } from '../support/gl-watch.js';
import { checkFrame, DISC, drawFrames, skip, watchReports } from './rig.js';

const outline = (mesh) =>
  Object.assign(mesh, { renderOutline: true, outlineWidth: 0.3, outlineColor: B.Color3.Black() });

export const babylonChecks = (on) => ({
  'an outlined mesh is picked on its face, and too many are reported once': on({}, async (rig, setup) => {
    const reports = watchReports();
    rig.boxes.slice(1).forEach(outline);
    const picking = rig.attach();
    await checkFrame(rig, { ...setup, unseen: true }, picking);
    assert(reports.length === 0, reports.join());
    for (let i = 0; i < 7; i++) outline(rig.boxes[1].clone());
    await drawFrames(rig, 2, picking);
    assert(reports.length === 1 && /over 8 outlined meshes/.test(reports[0]), `${reports.length} reports`);
  }),

  'WebGL: a lost context in the middle of a frame doesn’t end the loop': on({}, async (rig, setup) => {
    const picking = rig.attach();
    picking.discs = [DISC];
    await rig.frame(picking);
    const restored = rig.restoring();
    await loseAndRestore(
      rig.gl,
      () => {},
      (lose) => {
        rig.scene.onBeforeRenderObservable.addOnce(lose);
        return rig.frame(picking);
      },
    );
    await restored;
    await checkFrame(rig, setup, picking);
  }),

  'WebGL: blending that is set by attachment, as with SSAO, is heard and put back': on(
    { occlusion: true },
    async (rig) => {
      const picking = rig.attach();
      picking.discs = [{ ...DISC, color: [0, 0, 0, 0] }];
      await drawFrames(rig, 2, picking);
      // Only now does the engine blend anything.
      const { gl } = rig;
      if (!gl.blendFuncSeparateIndexed) return skip('this release sets blending for all attachments at once');
      rig.boxes[1].material.alpha = 0.5;
      await drawFrames(rig, 3, picking);
      const draped = await rig.picture(picking);
      picking.destroy();
      rig.scene.getEngine().wipeCaches(true);
      await rig.frame();
      const own = await rig.picture();
      assertClose(
        draped.data.reduce((most, byte, i) => Math.max(most, Math.abs(byte - own.data[i])), 0),
        0,
        2,
        'the largest change',
      );
    },
  ),

  'two copies of the library leave the engine as it was': on({}, async (rig, setup) => {
    const own = await rig.picture();
    const { clear } = rig.scene.getEngine();
    const [first, second] = [rig.attach(), attachCopy(rig.scene)];
    await checkFrame(rig, setup, first);
    first.destroy();
    await checkFrame(rig, setup, second);
    second.destroy();
    const { data } = await rig.picture();
    assert(
      data.every((byte, i) => byte === own.data[i]),
      'the picture is not the engine’s own',
    );
    assert(rig.scene.getEngine().clear === clear, 'a method is still wrapped');
  }),
});
