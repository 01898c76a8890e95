import * as B from '@babylonjs/core';
import { attach as attachCopy } from '../../src/adapters/babylon/index.ts?copy';
import { assert } from '../hosts/host.js';
import { loseAndRestore } from '../support/gl-watch.js';
import { checkFrame, DISC, watchReports } from './rig.js';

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
    for (let frame = 0; frame < 2; frame++) await rig.frame(picking);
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
