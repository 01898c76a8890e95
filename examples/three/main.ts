import { attach, autoDepth } from 'depthpick/three';
import { MapControls } from 'three/addons/controls/MapControls.js';
import * as THREE from 'three/webgpu';
import { canvas, on, showError, showPoint, start } from '../page.js';
import { nameLabels } from './labels.js';
import { createScene, groundAt, liftAboveGround } from './scene.js';

start(['WebGPU', 'WebGL 2'], async (isWebGpu) => {
  // It would fall back by itself, but with a warning.
  const renderer = await new THREE.WebGPURenderer({ canvas, antialias: true, forceWebGL: !isWebGpu }).init();
  const { scene, camera, units } = createScene(renderer);
  const picking = attach(renderer, scene);
  const goal = new THREE.Vector3();
  picking.exclude = units.map(({ mesh }) => mesh);
  picking.cursor = { radius: 1, innerRadius: 0.7, color: [1, 1, 1, 0.9] };
  await picking.prepare();

  const controls = Object.assign(new MapControls(camera, canvas), {
    enableDamping: true,
    maxPolarAngle: 1.5,
    maxDistance: 90,
  });
  controls.target.set(0, 1, -3);
  autoDepth(picking, controls);
  const updateLabels = nameLabels(picking, camera, units);

  on('point', async (event) => showPoint((await picking.pick(event))?.point));
  let pressed = { x: 0, y: 0 };
  canvas.addEventListener('pointerdown', (event) => (pressed = event));
  on('click', async (event) => {
    // The end of a drag is no order.
    if (Math.hypot(event.x - pressed.x, event.y - pressed.y) > 5) return;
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
      { center, radius: range, color: [...color, 0.13] },
      { center, radius: range, innerRadius: range - 0.22, color: [...color, 1] },
    ]);
    controls.update();
    liftAboveGround(camera, controls.target);
    renderer.render(scene, camera);
    updateLabels().catch(showError);
  });
});
