// Controls for three.js's rig, in the terms of orbit-checks.js. All have their damping on.
import CameraControls from 'camera-controls';
import { autoDepth } from 'depthpick/three';
import * as THREE from 'three';
import { MapControls } from 'three/addons/controls/MapControls.js';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

export function threeOrbit({ kind, zoom = 1 }, camera, canvas) {
  Object.assign(camera, { zoom }).updateProjectionMatrix();
  CameraControls.install({ THREE });
  const controls = new { OrbitControls, MapControls, CameraControls }[kind](camera, canvas);
  Object.assign(controls, { enableDamping: true, maxPolarAngle: 1.5 });
  const forward = () => camera.getWorldDirection(new THREE.Vector3());
  const target = () => controls.target ?? controls.getTarget(new THREE.Vector3());
  return {
    controls,
    autoDepth,
    panButton: kind === 'MapControls' ? 'left' : 'right',
    panFingers: kind === 'MapControls' ? 1 : 2,
    settings: () =>
      String(
        ['minDistance', 'zoomToCursor', 'dollyToCursor', 'truckSpeed', 'screenSpacePanning'].map(
          (name) => controls[name],
        ),
      ) + Object.keys(controls).filter((name) => typeof controls[name] === 'function'),
    settle() {
      for (let step = 0; step < 300; step++) controls.update(1 / 60);
    },
    pose: () => ({
      view: [...camera.position, ...forward()],
      distance: target().distanceTo(camera.position),
      height: camera.position.y,
    }),
    /** Settings under which a slide would move the view. Each returns its undoing. */
    obstacles: [
      [
        /camera whose parent/,
        () => {
          const parent = new THREE.Group().add(camera).translateX(2);
          return (parent.updateMatrixWorld(), () => camera.removeFromParent());
        },
      ],
      kind === 'CameraControls' && [
        /colliderMeshes/,
        () => (controls.colliderMeshes.push(new THREE.Mesh()), () => controls.colliderMeshes.pop()),
      ],
    ].filter(Boolean),
    save: () => (controls.saveState(), () => controls.reset()),
    depthOf: (point) => new THREE.Vector3(...point).sub(camera.position).dot(forward()),
  };
}
