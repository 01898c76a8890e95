import { Heightfield } from 'depthpick';
import { Figure } from '../figure.js';
import { box, dot, line } from '../shapes.js';
import { aimedRay, along, bump, EYE, eyeShapes, fieldOf, ground, HEIGHT, hills, onPage } from '../side-view.js';

const CELLS = 256;
/** The index holds the low and the high of each block of 8 cells, then of each block of 64, then of the whole. */
const BLOCKS = [8, 64, CELLS].flatMap((cells) =>
  Array.from({ length: CELLS / cells }, (_, i) => ({ first: i * cells, cells })),
);

/** Reports every entry that is read. This is how the figure follows the real cast, which has no time to report. */
function watched(array: Float32Array, onRead: (index: number) => void): Float32Array {
  return new Proxy(array, {
    get(target, key) {
      if (typeof key === 'string' && /^\d/.test(key)) onRead(Number(key));
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

export function pyramid(element: HTMLElement): void {
  const figure = new Figure(element, HEIGHT);
  const plain = fieldOf((x) => hills(x) + 6 * bump(x, 31, 0.9) + 0.4 * Math.sin(2.3 * x), CELLS);
  const [blocksRead, samplesRead] = [new Set<number>(), new Set<number>()];
  const field = new Heightfield({
    heights: watched(plain.heights, (index) => samplesRead.add(index % (CELLS + 1))),
    index: watched(plain.index, (index) => blocksRead.add(index >> 1)),
    columns: plain.columns,
    rows: plain.rows,
    cellSize: plain.cellSize,
    origin: plain.origin,
  });
  const aim = aimedRay(figure, [200, 122], 3);
  const at = (sample: number, height: number): [number, number] => onPage([sample * plain.cellSize[0], height, 0]);

  figure.show(() => {
    const ray = aim();
    for (const read of [blocksRead, samplesRead]) read.clear();
    const hit = field.raycast(ray);
    const boxes = [...blocksRead].map((block) => {
      const { first, cells } = BLOCKS[block];
      const kind = { 8: 'wash violet', 64: 'wash blue' }[cells] ?? 'faint';
      return box(kind, at(first, plain.index[2 * block + 1]), at(first + cells, plain.index[2 * block]));
    });
    return {
      shapes: [
        ground(plain),
        ...boxes,
        ...Array.from(samplesRead, (sample) => line('amber', at(sample, plain.heights[sample]), at(sample, 0))),
        line('', onPage(EYE), onPage(hit?.point ?? along(ray, 70))),
        ...eyeShapes(EYE),
        ...(hit ? [dot('green', onPage(hit.point), 6)] : []),
      ],
      words: `The cast looked at ${boxes.length} ${boxes.length === 1 ? 'box' : 'boxes'} and ${samplesRead.size} of the ${CELLS + 1} heights${hit ? '.' : ', and knows that the ray meets no ground.'}`,
    };
  });
}
