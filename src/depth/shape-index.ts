// Finds the rings near a pixel, as shape-plane.wgsl reads it: a tree of boxes for each plane, with a leaf for each ring
// of each part. After the nodes comes a texel of facts for each, and then three texels for each plane.
import { addBoxTree, type Bounds, type Leaf } from './box-tree.js';
import type { ChordTree } from './chord-tree.js';
import type { Outline, Plane } from './shape-outline.js';

export interface ShapeIndex {
  words: Int32Array<ArrayBuffer>;
  nodeCount: number;
  planes: Plane[];
  /** One that serves several parts is listed for each. */
  rings: ChordTree[];
}

/** `margins` has how far each part reaches beyond its points, in world units. */
export function indexOf(outlines: readonly Outline[], margins: ArrayLike<number>): ShapeIndex {
  const [rings, partOfRing]: [ChordTree[], number[]] = [[], []];
  const groups = new Map<string, { plane: Plane; leaves: Leaf[] }>();
  outlines.forEach(({ plane, rings: own }, part) => {
    const margin = margins[part];
    for (const ring of own) {
      const [left, top, right, bottom] = ring.bounds;
      const bounds: Bounds = margin ? [left - margin, top - margin, right + margin, bottom + margin] : ring.bounds;
      if (!groups.has(plane.key)) groups.set(plane.key, { plane, leaves: [] });
      groups.get(plane.key)?.leaves.push({ bounds, value: rings.push(ring) - 1 });
      partOfRing.push(part);
    }
  });
  const nodes: number[] = [];
  const ends = [...groups.values()].map(({ leaves }) => (addBoxTree(nodes, leaves), nodes.length / 4));
  const planes = [...groups.values()].map(({ plane }) => plane);

  const nodeCount = nodes.length / 4;
  const words = new Int32Array(2 * nodes.length + 12 * planes.length);
  words.set(nodes);
  for (let node = 0, plane = 0; node < nodeCount; node++) {
    const [link, facts] = [4 * node + 3, 4 * (nodeCount + node)];
    if (node === ends[plane]) plane++;
    words[facts + 2] = 2 * nodeCount + 3 * plane;
    if (words[link] >= 0) continue;
    words[facts + 1] = -1 - words[link];
    words[facts] = partOfRing[words[facts + 1]];
    // From here on, a leaf's value is its own number.
    words[link] = -1 - node;
  }
  planes.forEach(({ basis }, plane) => {
    const at = 2 * nodes.length + 12 * plane;
    for (let row = 0; row < 3; row++) words.set([...basis.slice(3 * row, 3 * row + 3), ends[plane]], at + 4 * row);
  });
  return { words, nodeCount, planes, rings };
}
