// Points on hills, and three ways to ask about them all. three.js draws, on either API.
import { attach } from 'depthpick/three';
import * as THREE from 'three/webgpu';
import { MeshBVH } from 'three-mesh-bvh';
import { seededRandom } from '../../support/random.js';

window.setUp = async ({ webgl, width, height, cells }) => {
  const hills = new THREE.PlaneGeometry(100, 100, cells, cells).rotateX(-Math.PI / 2);
  const { position } = hills.attributes;
  for (let i = 0; i < position.count; i++) {
    position.setY(i, 4 * Math.sin(0.2 * position.getX(i)) * Math.cos(0.2 * position.getZ(i)));
  }
  const bvh = new MeshBVH(hills);
  const scene = new THREE.Scene().add(new THREE.Mesh(hills, new THREE.MeshBasicMaterial({ side: THREE.DoubleSide })));
  const camera = new THREE.PerspectiveCamera(45, width / height, 1, 400);
  camera.position.set(0, 22, 110);
  camera.lookAt(0, 0, 0);
  const renderer = await new THREE.WebGPURenderer({ forceWebGL: webgl }).init();
  renderer.setSize(width, height);
  document.body.replaceChildren(renderer.domElement);
  const picking = attach(renderer, scene);
  renderer.render(scene, camera);

  const random = seededRandom(1);
  const points = Array.from({ length: 10_000 }, () =>
    new THREE.Vector3().fromBufferAttribute(position, Math.floor(random(0, position.count))),
  );
  const { left, top } = renderer.domElement.getBoundingClientRect();
  const pointers = points.map((point) => {
    const { x, y } = point.clone().project(camera);
    return { clientX: left + ((1 + x) * width) / 2, clientY: top + ((1 - y) * height) / 2 };
  });
  const ray = new THREE.Ray(camera.position);
  const isClear = (point) =>
    !bvh.raycastFirst(ray.lookAt(point), THREE.DoubleSide, 0, camera.position.distanceTo(point) - 0.01);
  const ways = {
    bvh: (count) => points.slice(0, count).map(isClear),
    visible: (count) => picking.visible(points.slice(0, count)),
    pickMany: (count) => picking.pickMany(pointers.slice(0, count)),
    picks: (count) => Promise.all(pointers.slice(0, count).map((pointer) => picking.pick(pointer))),
  };
  window.repeat = async (way, count, times) => {
    for (let i = 0; i < times; i++) await ways[way](count);
  };
  const shown = await ways.visible(points.length);
  const isInView = (point) => ['x', 'y'].every((axis) => Math.abs(point.clone().project(camera)[axis]) < 1);
  const moved = (point, pixels) =>
    point
      .clone()
      .project(camera)
      .add({ x: 0, y: (2 * pixels) / height, z: 0 })
      .unproject(camera);
  const counts = { hidden: 0, lost: 0, extra: 0, deep: 0 };
  points.forEach((point, i) => {
    if (!isInView(point)) return;
    if (isClear(point)) return void (counts.lost += Number(!shown[i]));
    counts.hidden++;
    counts.extra += Number(shown[i]);
    counts.deep += Number(shown[i] && ![-3, 3].some((pixels) => isClear(moved(point, pixels))));
  });
  return counts;
};
