// A tree of boxes, as `nextLeaf` in shape-plane.wgsl reads it. A node is one texel: its centre, its half size, and a link.
// Parents come first, and link to the node after their descendants, so a shader needs no stack. A leaf has -1 - value.

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** The top 16 bits of an f32 that is no less. */
export function shortFloatAbove(value: number): number {
  float[0] = value;
  return value && (floatBits[0] >> 16) + 2;
}

/** The least x and y, and the most. */
export type Bounds = [number, number, number, number];

export interface Leaf {
  bounds: Bounds;
  value: number;
}

export const noBounds = (): Bounds => [Infinity, Infinity, -Infinity, -Infinity];

export function include(bounds: Bounds, x: number, y: number): void {
  if (x < bounds[0]) bounds[0] = x;
  if (y < bounds[1]) bounds[1] = y;
  if (x > bounds[2]) bounds[2] = x;
  if (y > bounds[3]) bounds[3] = y;
}

/** Adds the words of a tree over some leaves to `nodes`, and returns its bounds. It reorders the leaves. */
export function addBoxTree(nodes: number[], leaves: Leaf[], from = 0, to = leaves.length): Bounds {
  const at = nodes.push(0, 0, 0, -1 - leaves[from].value) - 4;
  let { bounds } = leaves[from];
  if (to - from > 1) {
    bounds = noBounds();
    const middle = split(leaves, from, to);
    const cuts = [from, split(leaves, from, middle), middle, split(leaves, middle, to), to];
    const highest = [-1, -1, -1, -1];
    for (let part = 0; part < 4; part++) {
      for (let i = cuts[part]; i < cuts[part + 1]; i++) highest[part] = Math.max(highest[part], leaves[i].value);
    }
    // The highest values first: once a pixel has found the topmost shapes, it can pass over the others.
    for (let most; (most = Math.max(...highest)) >= 0;) {
      const part = highest.indexOf(most);
      highest[part] = -1;
      const child = addBoxTree(nodes, leaves, cuts[part], cuts[part + 1]);
      include(bounds, child[0], child[1]);
      include(bounds, child[2], child[3]);
    }
    nodes[at + 3] = nodes.length / 4;
  }
  for (let axis = 0; axis < 2; axis++) {
    float[0] = (bounds[axis] + bounds[axis + 2]) / 2;
    nodes[at + axis] = floatBits[0];
    nodes[at + 2] |= shortFloatAbove(Math.max(float[0] - bounds[axis], bounds[axis + 2] - float[0])) << (16 * axis);
  }
  return bounds;
}

/** Parts some leaves at the middle of their longer side, which soon sets one that lies far off apart. Returns the cut. */
function split(leaves: Leaf[], from: number, to: number): number {
  if (to - from < 3) return from + 1;
  const centres = noBounds();
  for (let i = from; i < to; i++) {
    const { bounds } = leaves[i];
    include(centres, bounds[0] + bounds[2], bounds[1] + bounds[3]);
  }
  const axis = centres[2] - centres[0] > centres[3] - centres[1] ? 0 : 1;
  const middle = (centres[axis] + centres[axis + 2]) / 2;
  let cut = from;
  for (let i = from; i < to; i++) {
    const leaf = leaves[i];
    if (leaf.bounds[axis] + leaf.bounds[axis + 2] >= middle) continue;
    leaves[i] = leaves[cut];
    leaves[cut++] = leaf;
  }
  return cut > from ? cut : (from + to) >> 1;
}
