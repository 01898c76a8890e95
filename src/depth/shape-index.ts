// The tree of boxes that finds the rings near a pixel, as shape-plane.wgsl reads it. Nodes are stored parent first, each
// with the number of the node after its descendants, so a shader needs no stack. Each plane has a tree of its own.
import type { ChordTree } from './chord-tree.js';
import type { Outline, Plane } from './shape-outline.js';
import { Words } from './struct-writer.js';

export interface ShapeIndex {
  /** Two texels for each node, and then three for each plane. */
  words: Int32Array<ArrayBuffer>;
  nodeCount: number;
  rings: ChordTree[];
}

interface Leaf {
  part: number;
  ring: number;
  box: ChordTree['box'];
  margin: number;
}

const NODE_WORDS = 8;

/** `margins` has how far each part reaches beyond its points, in world units. */
export function indexOf(outlines: readonly Outline[], margins: ArrayLike<number>): ShapeIndex {
  const rings = new Map<ChordTree, number>();
  const planes = new Map<string, { plane: Plane; leaves: Leaf[] }>();
  let leafCount = 0;
  outlines.forEach(({ plane, rings: own }, part) => {
    for (const ring of own) {
      if (!rings.has(ring)) rings.set(ring, rings.size);
      if (!planes.has(plane.key)) planes.set(plane.key, { plane, leaves: [] });
      const leaf = { part, ring: rings.get(ring) as number, box: ring.box, margin: margins[part] };
      planes.get(plane.key)?.leaves.push(leaf);
      leafCount++;
    }
  });
  const memory = new Words();
  memory.reserve(4 * (2 * leafCount * NODE_WORDS + 12 * planes.size));
  const { floats, integers } = memory;
  let nodeCount = 0;

  /** Returns the index of its first word. A node has up to four children. */
  const addNode = (leaves: Leaf[], from: number, to: number, plane: number): number => {
    const at = NODE_WORDS * nodeCount++;
    for (let side = 0; side < 4; side++) floats[at + side] = side < 2 ? Infinity : -Infinity;
    const include = (side: number, value: number): number =>
      (floats[at + side] = (side < 2 ? Math.min : Math.max)(floats[at + side], value));
    if (to - from === 1) {
      const { box, margin } = leaves[from];
      // Outward by more than f32 rounds.
      box.forEach((value, side) => include(side, value + (side < 2 ? -1 : 1) * (margin + Math.abs(value) * 2e-7)));
    } else {
      const middle = split(leaves, from, to);
      const cuts = [from, split(leaves, from, middle), middle, split(leaves, middle, to), to];
      for (let i = 0; i < 4; i++) {
        if (cuts[i] === cuts[i + 1]) continue;
        const child = addNode(leaves, cuts[i], cuts[i + 1], plane);
        for (let side = 0; side < 4; side++) include(side, floats[child + side]);
      }
    }
    integers[at + 4] = nodeCount;
    integers[at + 5] = plane;
    integers[at + 6] = to - from === 1 ? leaves[from].part : -1;
    integers[at + 7] = leaves[from].ring;
    return at;
  };
  const groups = [...planes.values()];
  groups.forEach(({ leaves }, i) => addNode(leaves, 0, leaves.length, 3 * i));
  for (let node = 0; node < nodeCount; node++) integers[NODE_WORDS * node + 5] += 2 * nodeCount;
  let end = NODE_WORDS * nodeCount;
  for (const { plane } of groups) {
    for (let row = 0; row < 9; row += 3, end += 4) integers.set(plane.basis.slice(row, row + 3), end);
  }
  return { words: integers.slice(0, end), nodeCount, rings: [...rings.keys()] };
}

/** Parts some leaves at the middle of their longer side, which soon sets one that lies far off apart. Returns the cut. */
function split(leaves: Leaf[], from: number, to: number): number {
  if (to - from < 3) return from + 1;
  const centreOf = (i: number, axis: number): number => leaves[i].box[axis] + leaves[i].box[axis + 2];
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let i = from; i < to; i++) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], centreOf(i, axis));
      high[axis] = Math.max(high[axis], centreOf(i, axis));
    }
  }
  const axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
  let cut = from;
  for (let i = from; i < to; i++) {
    if (centreOf(i, axis) >= (low[axis] + high[axis]) / 2) continue;
    const leaf = leaves[i];
    leaves[i] = leaves[cut];
    leaves[cut++] = leaf;
  }
  return cut > from ? cut : (from + to) >> 1;
}
