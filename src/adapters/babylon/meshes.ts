// What the meshes being drawn mean for their depth.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';

/** Babylon.js's own constant. */
const SKYBOX_MODE = 5;

const isInfinite = (node: Node | null): boolean =>
  node !== null && (Boolean((node as Mesh).infiniteDistance) || isInfinite(node.parent));

/** Such a mesh stands for what is infinitely far, so its depth is no place in the world. */
const isSky = (mesh: AbstractMesh): boolean =>
  isInfinite(mesh) || (mesh.material as StandardMaterial | null)?.reflectionTexture?.coordinatesMode === SKYBOX_MODE;

// These two run over thousands of meshes in every frame.

export const skyMeshes = (scene: Scene): Mesh[] =>
  scene.meshes.filter((mesh): mesh is Mesh => isSky(mesh) && 'render' in mesh);

/** The last active mesh that writes depth, logarithmically or plainly. Babylon.js leaves that to each material. */
export function meshWithDepth(scene: Scene, isLogarithmic: boolean): AbstractMesh | undefined {
  const { data, length } = scene.getActiveMeshes();
  let other: Material | null = null;
  for (let i = length - 1; i >= 0; i--) {
    const mesh = data[i];
    for (let part = 0; part < mesh.subMeshes?.length; part++) {
      const material = mesh.subMeshes[part].getMaterial();
      if (!material || material === other) continue;
      if ((material.useLogarithmicDepth === true) !== isLogarithmic || material.disableDepthWrite) other = material;
      else if (!isSky(mesh) && (material.forceDepthWrite || !material.needAlphaBlendingForMesh(mesh))) return mesh;
    }
  }
  return undefined;
}
