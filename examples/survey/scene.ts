import * as THREE from 'three/webgpu';
import { createLandscape, groundAt } from '../three/scene.js';

/** Each has its x and z, its width, height and depth, and its turn. */
const HOUSES = [
  [-8, 3, 2.6, 1.7, 1.9, 0.2],
  [-1.5, -3, 2, 2.6, 2, -0.1],
  [6, 3.5, 3.4, 1.5, 2, 0.5],
  [9.5, -6, 2.2, 1.6, 1.8, -0.4],
  [-11, -8, 2.4, 1.6, 1.8, 0.7],
];

function createHouse([x, z, width, height, depth, turn]: number[]): THREE.Object3D {
  const paint = (color: string): THREE.Material => new THREE.MeshLambertMaterial({ color, flatShading: true });
  // The walls go on below the ground, which isn't level.
  const walls = new THREE.Mesh(new THREE.BoxGeometry(width, 2 * height, depth), paint('#f1e9da'));
  const roof = new THREE.ConeGeometry(0.8, 0.9, 4).rotateY(Math.PI / 4).scale(width, 1, depth);
  walls.add(new THREE.Mesh(roof.translate(0, height + 0.45, 0), paint('#b5553c')));
  walls.position.set(x, groundAt(x, z), z);
  return walls.rotateY(turn);
}

/** An ordinary three.js scene that knows nothing of depthpick. */
export function createScene(aspect: number): ReturnType<typeof createLandscape> & { buildings: THREE.Group } {
  const { scene, camera } = createLandscape(aspect);
  scene.fog = null;
  camera.position.set(0, 26, 25);
  const buildings = new THREE.Group().add(...HOUSES.map(createHouse));
  return { scene: scene.add(buildings), camera, buildings };
}
