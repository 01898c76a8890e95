// `exclude` on PlayCanvas: each layer's list is put in order as the renderer is about to draw it.
import type { AppBase, Batch, GraphNode, MeshInstance } from 'playcanvas';
import { wrap } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import { putExcludedLast, solidityOf, type Hierarchy, type Solidity } from '../core/exclusion.js';
import type { Drawn } from '../core/recorder.js';
import { batchesOf, FUNC_ALWAYS, rendererOf } from './internals.js';

export const HIERARCHY: Hierarchy = {
  takes: 'an entity or a mesh instance',
  isObject: (value) => 'children' in Object(value) || ('node' in Object(value) && 'mesh' in Object(value)),
  parentOf: (object) => (object as GraphNode).parent ?? (object as MeshInstance).node,
};

function solidityOfInstance({ material, stencilFront }: MeshInstance): Solidity {
  if (!material) return 'solid';
  const { depthState, blendState } = material;
  const isPlain = depthState.func !== FUNC_ALWAYS && blendState.redWrite && !blendState.blend;
  return solidityOf(isPlain && !(stencilFront ?? material.stencilFront), depthState.write);
}

/** Keeps `drawn.isExcluded` true to the mesh instance that is being drawn. */
export function followExclusion(app: AppBase, attachment: Attachment, drawn: Drawn): void {
  const { exclusion } = attachment;
  const renderer = rendererOf(app);
  const excludedBatches = new Set<MeshInstance>();
  const isExcluded = (instance: MeshInstance): boolean => exclusion.has(instance) || excludedBatches.has(instance);

  const noteBatch = ({ meshInstance, origMeshInstances: parts }: Batch): void => {
    const count = parts.filter((part) => exclusion.has(part)).length;
    if (count === parts.length) excludedBatches.add(meshInstance);
    if (count === 0 || count === parts.length) return;
    const what = 'exclude on only a part of a batch, which is one draw, so all of it is picked and painted';
    attachment.report(unsupported(what, 'Put the excluded entities in a batch group of their own, or in none.'));
  };
  const inOrder = (instances: MeshInstance[]): MeshInstance[] => {
    excludedBatches.clear();
    batchesOf(app).forEach(noteBatch);
    const ordered = [...instances];
    putExcludedLast(ordered, solidityOfInstance, isExcluded);
    return ordered;
  };

  const stop = wrap(renderer, 'renderForward', (link) => (...args) => {
    try {
      if (link.isOn) exclusion.refresh();
      if (link.isOn && !exclusion.isEmpty) {
        const beforeDraw = args[5];
        args[2] = inOrder(args[2]);
        args[5] = (instance, index) => {
          beforeDraw?.(instance, index);
          drawn.isExcluded = isExcluded(instance);
        };
      }
    } catch (error) {
      attachment.fail(error);
    }
    try {
      return link.next.apply(renderer, args);
    } finally {
      drawn.isExcluded = false;
    }
  });
  attachment.undo.push(stop);
}
