import * as THREE from 'three/webgpu';

/** An ordinary three.js scene that knows nothing of depthpick. */
export function createScene(aspect: number): { scene: THREE.Scene; camera: THREE.PerspectiveCamera } {
  const scene = new THREE.Scene();
  scene.background = new THREE.Color('#a9c3e2');
  const sun = new THREE.DirectionalLight('#fff1dc', 2.4);
  sun.position.set(-6, 9, 5);
  scene.add(sun, new THREE.HemisphereLight('#c4d9ff', '#4a4436', 1.1));

  const add = (geometry: THREE.BufferGeometry, color: string, x: number, y: number, z: number): void => {
    scene.add(new THREE.Mesh(geometry.translate(x, y, z), new THREE.MeshLambertMaterial({ color })));
  };
  add(new THREE.CylinderGeometry(9, 9, 0.5, 96), '#66727f', 0, -0.25, 0);
  add(new THREE.TorusKnotGeometry(1.1, 0.36, 160, 24), '#3f9e8f', -4.2, 1.9, -1);
  add(new THREE.SphereGeometry(1.7, 64, 32), '#d9d4c7', 0.2, 0.5, 0.6);
  add(new THREE.ConeGeometry(1.2, 3.4, 48), '#5577c4', 0.8, 1.7, -4.6);
  for (let step = 1; step <= 5; step++) {
    add(new THREE.BoxGeometry(2.6, 0.4 * step, 0.8), '#b8695a', 4.4, 0.2 * step, 2.6 - 0.8 * step);
  }

  const camera = new THREE.PerspectiveCamera(40, aspect, 0.5, 100);
  camera.position.set(2, 7.5, 14);
  camera.lookAt(0, 0.4, 0);
  return { scene, camera };
}
