import * as THREE from 'three';

/** The demo's camera as docs/links.md describes it, by three.js. Points are true; pixels are of the size given. */
export function cameraOfLink(link, { width, height }) {
  const values = new URLSearchParams(new URL(link).hash.slice(1));
  const [x, y, z, yaw, pitch, focus] = values.get('camera').split(',').map(Number);
  const stretch = new THREE.Vector3(1, Number(values.get('exaggeration')), 1);
  const top = focus * Math.tan(Math.PI / 8);
  const aspect = width / height;
  const camera =
    values.get('projection') === 'orthographic'
      ? new THREE.OrthographicCamera(-top * aspect, top * aspect, top, -top, -1e5, 1e5)
      : new THREE.PerspectiveCamera(45, aspect, 1, 1e5);
  camera.position.set(x, y, z);
  camera.rotation.set(THREE.MathUtils.degToRad(pitch), THREE.MathUtils.degToRad(-yaw), 0, 'YXZ');
  camera.updateMatrixWorld();
  const drawn = (point) => new THREE.Vector3(...point).multiply(stretch);

  return {
    eye: [x, y / stretch.y, z],
    yaw,
    pitch,
    focus,
    project(point) {
      const ndc = drawn(point).project(camera);
      return [((ndc.x + 1) / 2) * width, ((1 - ndc.y) / 2) * height];
    },
    viewDepth: (point) => -drawn(point).applyMatrix4(camera.matrixWorldInverse).z,
    ray(pixelX, pixelY) {
      const [near, next] = [-1, 0].map((depth) =>
        new THREE.Vector3((2 * pixelX) / width - 1, 1 - (2 * pixelY) / height, depth).unproject(camera).divide(stretch),
      );
      return { origin: near.toArray(), direction: next.sub(near).normalize().toArray() };
    },
  };
}
