import type { Picking } from 'depthpick/three';
import * as THREE from 'three/webgpu';
import { canvas } from '../page.js';
import type { Unit } from './scene.js';

const ABOVE_HEAD = new THREE.Vector3(0, 2.1, 0);

/** Puts each unit's name over its head. Call what it returns after each frame. */
export function nameLabels(picking: Picking, camera: THREE.Camera, units: Unit[]): () => Promise<void> {
  const elements = units.map(({ name }) =>
    Object.assign(document.createElement('div'), { className: 'label', textContent: name, hidden: true }),
  );
  canvas.after(...elements);
  let isAsking = false;
  return async () => {
    const points = units.map(({ mesh }) => mesh.position.clone().add(ABOVE_HEAD));
    const { left, top, width, height } = canvas.getBoundingClientRect();
    points.forEach((point, i) => {
      const { x, y } = point.clone().project(camera);
      elements[i].style.translate = `${left + ((1 + x) * width) / 2}px ${top + ((1 - y) * height) / 2}px`;
    });
    // One question at a time: on a busy GPU, an answer takes several frames.
    if (isAsking) return;
    isAsking = true;
    const shown = await picking.visible(points).finally(() => (isAsking = false));
    elements.forEach((element, i) => (element.hidden = !shown[i]));
  };
}
