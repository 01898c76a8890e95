// `exclude` on Babylon.js. A rendering group draws its depth-only, opaque and alpha-tested lists in turn. For as long as
// it draws, the last two are replaced by one list with the excluded meshes at its end.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { intercept } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { unsupported, within } from '../core/errors.js';
import { putExcludedLast, solidityOf, type Hierarchy, type Solidity } from '../core/exclusion.js';
import { check, GROUP_MEMBERS, type List, type MeshStages, type RenderingGroup, type Sort } from './internals.js';

/** Babylon.js's own constant. */
const ALWAYS = 519;

export const HIERARCHY: Hierarchy = {
  takes: 'a node, a sprite manager or a particle system',
  isObject: (value) => ['getDescendants', 'sprites', 'emitter'].some((member) => member in Object(value)),
  parentOf: (object) => (object as Mesh).parent,
};

const itemsOf = <Item>({ data, length }: List<Item>): Item[] => data.slice(0, length);
const listOf = <Item>(data: Item[]): List<Item> => ({ data, length: data.length });
const sorted = (list: List<SubMesh>, sort: Sort): SubMesh[] => (sort ? itemsOf(list).sort(sort) : itemsOf(list));

function solidityOfPart(part: SubMesh): Solidity {
  const material = part.getMaterial();
  const isPlain = material?.depthFunction !== ALWAYS && !material?.disableColorWrite && !material?.stencil.enabled;
  return solidityOf(isPlain, !material?.disableDepthWrite);
}

/** Stands in the opaque list for a part's turn in the depth-only one. */
function depthOnly(part: SubMesh): SubMesh {
  const engine = part.getMesh().getEngine();
  const render = (): void => {
    engine.setColorWrite(false);
    part.render(false);
    engine.setColorWrite(true);
  };
  return Object.create(part, { render: { value: render }, getMaterial: { value: () => part.getMaterial() } });
}

export class GroupExclusion {
  /** Of what is being drawn. */
  isExcluded = false;
  isMesh = false;
  readonly #scene: Scene;
  readonly #attachment: Attachment;
  readonly #undo: (() => void)[] = [];
  /** For each mesh with instances, until the group has been drawn. */
  readonly #families = new Map<Mesh, boolean>();
  readonly #checkManager = check.once('manager._renderingGroups');
  readonly #checkGroup = check.once(...within('group', GROUP_MEMBERS));
  readonly #checkStages = check.once('_beforeRenderingMeshStage', '_afterRenderingMeshStage');

  constructor(scene: Scene, attachment: Attachment) {
    this.#scene = scene;
    this.#attachment = attachment;
  }

  beginGroup(manager: object, id: number): void {
    this.endGroup();
    const { exclusion } = this.#attachment;
    exclusion.refresh();
    if (exclusion.isEmpty) return;
    this.#checkManager({ manager });
    const group = (manager as { _renderingGroups: RenderingGroup[] })._renderingGroups[id];
    this.#checkGroup({ group });
    this.#reorder(group);
    this.#listenToMeshes();
    const others = [...itemsOf(group._spriteManagers), ...itemsOf(group._particleSystems)];
    for (const other of others.filter((one) => exclusion.has(one))) {
      const [before, after] = [true, false].map((isExcluded) => () => (this.isExcluded = isExcluded));
      this.#undo.push(intercept(other, 'render', { before, after }));
    }
  }

  endGroup(): void {
    for (const undo of this.#undo.splice(0)) undo();
    this.#families.clear();
    this.isExcluded = this.isMesh = false;
  }

  #reorder(group: RenderingGroup): void {
    const { _depthOnlySubMeshes, _opaqueSubMeshes, _alphaTestSubMeshes, _opaqueSortCompareFn } = group;
    const isExcluded = (part: SubMesh): boolean => this.#isExcluded(part.getRenderingMesh());
    const prepass = itemsOf(_depthOnlySubMeshes);
    const parts = [
      ...prepass.filter(isExcluded).map(depthOnly),
      ...sorted(_opaqueSubMeshes, _opaqueSortCompareFn),
      ...sorted(_alphaTestSubMeshes, group._alphaTestSortCompareFn),
    ];
    putExcludedLast(parts, solidityOfPart, isExcluded);
    group._depthOnlySubMeshes = listOf(prepass.filter((part) => !isExcluded(part)));
    group._opaqueSubMeshes = listOf(parts);
    group._alphaTestSubMeshes = listOf([]);
    group._opaqueSortCompareFn = null;
    this.#undo.push(() =>
      Object.assign(group, { _depthOnlySubMeshes, _opaqueSubMeshes, _alphaTestSubMeshes, _opaqueSortCompareFn }),
    );
  }

  /** First and last of the steps round each mesh, so that its outline counts as part of it. */
  #listenToMeshes(): void {
    this.#checkStages(this.#scene);
    const { _beforeRenderingMeshStage: before, _afterRenderingMeshStage: after } = this.#scene as unknown as MeshStages;
    const begin = (mesh: Mesh): void => {
      this.isMesh = true;
      this.isExcluded = this.#isExcluded(mesh);
    };
    const [first, last] = [
      { index: -Infinity, action: begin },
      { index: Infinity, action: () => (this.isExcluded = this.isMesh = false) },
    ];
    before.unshift(first);
    after.push(last);
    this.#undo.push(
      () => before.includes(first) && before.splice(before.indexOf(first), 1),
      () => after.includes(last) && after.splice(after.indexOf(last), 1),
    );
  }

  /** A level of detail is drawn for its mesh, and a mesh together with its instances. */
  #isExcluded(drawn: Mesh): boolean {
    const mesh = (drawn._masterMesh as Mesh | null) ?? drawn;
    if (!mesh.instances?.length) return this.#attachment.exclusion.has(mesh);
    if (!this.#families.has(mesh)) this.#families.set(mesh, this.#isFamilyExcluded(mesh));
    return this.#families.get(mesh) as boolean;
  }

  #isFamilyExcluded(source: Mesh): boolean {
    const { exclusion, report } = this.#attachment;
    if (exclusion.has(source)) return true;
    const shown = [source, ...source.instances].filter((mesh: AbstractMesh) => mesh.isVisible && mesh.isEnabled());
    const count = shown.filter((mesh) => exclusion.has(mesh)).length;
    if (count > 0 && count < shown.length) {
      const what = `exclude on only some instances of “${source.name}”, which are one draw, so all are picked and painted`;
      report(unsupported(what, 'Exclude them all, or use a clone for those that differ.'));
    }
    return count > 0 && count === shown.length;
  }
}
