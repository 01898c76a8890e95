// What the meshes just drawn mean for their depth.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { unsupported } from '../core/errors.js';
import type { SceneLayer } from '../core/types.js';

function activeMeshes(scene: Scene): AbstractMesh[] {
  const { data, length } = scene.getActiveMeshes();
  return data.slice(0, length);
}

/** Babylon.js leaves this to each material, and one buffer can't be read both ways. */
export function usesLogDepth(scene: Scene): boolean {
  const examples: (AbstractMesh | undefined)[] = [undefined, undefined];
  for (const mesh of activeMeshes(scene)) {
    if (mesh.infiniteDistance) continue;
    for (const part of mesh.subMeshes ?? []) {
      const material = part.getMaterial();
      if (!material || material.disableDepthWrite) continue;
      if (material.forceDepthWrite || !material.needAlphaBlendingForMesh(mesh))
        examples[Number(material.useLogarithmicDepth === true)] = mesh;
    }
  }
  const [plain, logarithmic] = examples;
  if (plain && logarithmic) {
    throw unsupported(
      `logarithmic depth on “${logarithmic.name}” but not on “${plain.name}”`,
      'Give every material the same useLogarithmicDepth.',
    );
  }
  return logarithmic !== undefined;
}

/** The usual sky box writes depth like any mesh. Whatever is as far off as its walls is taken for it. */
export function skyTestOf(scene: Scene, camera: Camera): SceneLayer['isSky'] {
  const sky = activeMeshes(scene).find((mesh) => mesh.infiniteDistance && !mesh.material?.disableDepthWrite);
  if (!sky) return undefined;
  const reach = 0.98 * Math.min(...sky.getBoundingInfo().boundingBox.extendSizeWorld.asArray());
  const { x, y, z } = camera.globalPosition;
  return (point) => Math.hypot(point[0] - x, point[1] - y, point[2] - z) > reach;
}
