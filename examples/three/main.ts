import { attach } from 'depthpick/three';
import * as THREE from 'three/webgpu';
import { canvas, hasWebGpu, on, showApi, showPoint, start } from '../page.js';
import { createScene, groundAt } from './scene.js';

start(async () => {
  // It would fall back by itself, but with a warning.
  const renderer = await new THREE.WebGPURenderer({ canvas, antialias: true, forceWebGL: !(await hasWebGpu()) }).init();
  showApi('isWebGPUBackend' in renderer.backend);
  const { scene, camera, units } = createScene(renderer);
  const picking = attach(renderer, scene);
  const goal = new THREE.Vector3();
  picking.cursor = { radius: 1, innerRadius: 0.7, color: [1, 1, 1, 0.9] };
  await picking.prepare();

  on('pointermove', async (event) => showPoint((await picking.pick(event))?.point));
  on('click', async (event) => {
    const hit = await picking.pick(event);
    if (hit) goal.fromArray(hit.point);
  });

  const timer = new THREE.Timer();
  await renderer.setAnimationLoop(() => {
    const stride = 9 * timer.update().getDelta();
    for (const { mesh, offset } of units) {
      const way = goal.clone().add(offset).sub(mesh.position).setY(0);
      mesh.position.add(way.clampLength(0, stride));
      mesh.position.y = groundAt(mesh.position.x, mesh.position.z);
    }
    picking.discs = units.flatMap(({ mesh: { position: center }, range, color }) => [
      { center, radius: range, innerRadius: 0.8, color: [...color, 0.13] },
      { center, radius: range, innerRadius: range - 0.22, color: [...color, 1] },
    ]);
    renderer.render(scene, camera);
  });
});
