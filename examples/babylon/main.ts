import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { attach } from 'depthpick/babylon';
import { canvas, on, showPoint, start } from '../page.js';
import { createScene } from './scene.js';

start(['WebGPU', 'WebGL 2'], async (isWebGpu) => {
  const engine = isWebGpu ? new WebGPUEngine(canvas, { antialias: true }) : new Engine(canvas, true);
  if (engine instanceof WebGPUEngine) await engine.initAsync();
  const { scene, tree } = createScene(engine);
  const picking = attach(scene);
  // Draped along the normal, the ring stays round on a cliff. The band keeps it off the far side.
  picking.cursor = { radius: 0.55, innerRadius: 0.42, axis: 'normal', heightBand: 0.5, color: [1, 0.69, 0.18, 1] };
  await picking.prepare();

  on('point', async (event) => showPoint((await picking.pick(event))?.point));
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
