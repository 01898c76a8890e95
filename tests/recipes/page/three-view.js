import { attach } from 'depthpick/three';
import * as THREE from 'three';
import { HEIGHT, pictureOf, WIDTH } from './picture.js';

/** Replaces the page's content with a canvas that picking is attached to. */
export function threeView(scene, { antialias = false } = {}) {
  const renderer = new THREE.WebGLRenderer({ antialias, stencil: true });
  renderer.setSize(WIDTH, HEIGHT);
  document.body.replaceChildren(renderer.domElement);
  const draw = async (camera) => {
    await new Promise(requestAnimationFrame);
    renderer.render(scene, camera);
    return pictureOf(renderer.domElement);
  };
  return { renderer, picking: attach(renderer, scene), draw };
}

/** From the camera through a pixel. */
export function raycasterAt([x, y], camera) {
  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera({ x: (2 * x) / WIDTH - 1, y: 1 - (2 * y) / HEIGHT }, camera);
  return raycaster;
}
