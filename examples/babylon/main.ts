import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { attach } from 'depthpick/babylon';
import { canvas, on, showPoint, start } from '../page.js';
import { createScene } from './scene.js';

start(async () => {
  const engine = new WebGPUEngine(canvas, { antialias: true });
  await engine.initAsync();
  const { scene, tree } = createScene(engine);
  const picking = attach(scene);

  on('pointermove', async (event) => {
    const hit = await picking.pick(event, { normal: true });
    showPoint(hit?.point);
    // Draped along the normal, the ring stays round on a cliff. The band keeps it off the far side.
    const ring = { radius: 0.55, innerRadius: 0.42, heightBand: 0.5, color: [1, 0.69, 0.18, 1] };
    picking.discs = hit ? [{ ...ring, center: hit.point, axis: hit.normal }] : [];
  });
  on('click', async (event) => {
    const hit = await picking.pick(event, { normal: true });
    if (!hit?.normal) return;
    const planted = tree.createInstance('tree');
    planted.position = Vector3.FromArray(hit.point);
    planted.rotationQuaternion = Quaternion.FromUnitVectorsToRef(
      Vector3.Up(),
      Vector3.FromArray(hit.normal),
      new Quaternion(),
    );
  });

  await scene.whenReadyAsync();
  engine.runRenderLoop(() => scene.render());
});
