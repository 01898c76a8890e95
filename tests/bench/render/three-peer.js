import * as THREE from 'three/webgpu';

/** The full grid as one indexed mesh with a plain lit material, from the demo's camera. */
export async function threeFrame({ terrain, camera: { eye, yaw, pitch }, width, height }, antialias) {
  const { heights, columns, rows } = terrain.grid;
  const geometry = new THREE.PlaneGeometry(terrain.high[0], terrain.high[2], columns - 1, rows - 1)
    .rotateX(-Math.PI / 2)
    .translate(terrain.high[0] / 2, 0, terrain.high[2] / 2)
    .deleteAttribute('uv');
  heights.forEach((level, i) => geometry.attributes.position.setY(i, level));
  geometry.computeVertexNormals();
  const scene = new THREE.Scene().add(
    new THREE.Mesh(geometry, new THREE.MeshLambertMaterial()),
    new THREE.DirectionalLight(),
  );
  const camera = new THREE.PerspectiveCamera(45, width / height, 1, 1e5);
  camera.position.set(...eye);
  camera.rotation.set(THREE.MathUtils.degToRad(pitch), THREE.MathUtils.degToRad(-yaw), 0, 'YXZ');

  const renderer = await new THREE.WebGPURenderer({ antialias }).init();
  if (!renderer.backend.isWebGPUBackend) throw new Error('three.js fell back to WebGL');
  renderer.setSize(width, height, false);
  return async () => {
    renderer.render(scene, camera);
    await renderer.backend.device.queue.onSubmittedWorkDone();
    return geometry.index.count / 3;
  };
}
