// `exclude` on three.js: its opaque list is put in order once it has been sorted.
import type { Material, Object3D } from 'three/webgpu';
import { putExcludedLast, solidityOf, type Exclusion, type Hierarchy, type Solidity } from '../core/exclusion.js';

// three.js's own constants. Importing them would load a copy of the engine.
const ALWAYS_DEPTH = 1;
const NO_BLENDING = 0;
const NORMAL_BLENDING = 1;

export interface RenderItem {
  object: Object3D;
  material: Material;
}

export const HIERARCHY: Hierarchy = {
  takes: 'an Object3D',
  isObject: (value) => (value as Object3D).isObject3D === true,
  parentOf: (object) => (object as Object3D).parent,
};

export const testsDepth = ({ depthTest, depthFunc }: Material): boolean => depthTest && depthFunc !== ALWAYS_DEPTH;

export const blends = ({ blending, transparent }: Material): boolean =>
  blending !== NO_BLENDING && (blending !== NORMAL_BLENDING || transparent);

/** It shows what was drawn before it, without blending. */
export const isGlass = (material: Material): boolean =>
  Boolean(
    (material as { transmission?: number }).transmission || (material as { backdropNode?: unknown }).backdropNode,
  );

function solidityOfItem({ material }: RenderItem): Solidity {
  const isPlain = testsDepth(material) && material.colorWrite && !material.stencilWrite;
  return solidityOf(isPlain && !material.transparent && !blends(material) && !isGlass(material), material.depthWrite);
}

export function orderItems(items: RenderItem[], exclusion: Exclusion): void {
  if (!exclusion.isEmpty) putExcludedLast(items, solidityOfItem, ({ object }) => exclusion.has(object));
}
