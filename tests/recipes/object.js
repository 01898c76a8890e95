import { Raycaster, Vector3 } from 'three';

export function objectAt(point, camera, objects, tolerance = 0.01) {
  const target = new Vector3(...point);
  const raycaster = new Raycaster();
  raycaster.layers.mask = camera.layers.mask;
  raycaster.setFromCamera(target.clone().project(camera), camera);
  const distance = raycaster.ray.origin.distanceTo(target);
  raycaster.near = distance * (1 - tolerance);
  raycaster.far = distance * (1 + tolerance);
  // Not simply the first: that may be hidden, or cut away here.
  const gap = (found) => Math.abs(found.distance - distance);
  return raycaster.intersectObjects(objects).sort((a, b) => gap(a) - gap(b))[0] ?? null;
}
