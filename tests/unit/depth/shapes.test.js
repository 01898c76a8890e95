import { describe, expect, test } from 'vitest';
import { CheckedDisc } from '../../../src/depth/checked-disc.ts';
import { ShapeReader } from '../../../src/depth/shape-list.ts';
import { MOST_POINTS } from '../../../src/depth/shape-parts.ts';
import { ShapeTable, TABLE_WIDTH } from '../../../src/depth/shape-table.ts';
import { seededRandom } from '../../support/random.js';
import { meander } from '../../support/shape-scenes.js';

const pathOf = (segments, seed = 1) => ({ path: meander(seed, segments, [1000, 0, 1000]), width: 1 });
const TRIANGLE = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 0, 1],
];

/** A table whose texture is an array. It throws if a texel is written twice. */
function tableInMemory() {
  const [table, reader] = [new ShapeTable(), new ShapeReader()];
  let [words, written, uploaded] = [new Uint32Array(0), 0, 0];
  const texture = {
    renew(rows, keptRows) {
      const kept = words.subarray(0, 4 * TABLE_WIDTH * keptRows);
      (words = new Uint32Array(4 * TABLE_WIDTH * rows)).set(kept);
      written = 0;
    },
    write(x, y, width, height, data) {
      const at = y * TABLE_WIDTH + x;
      const isRectangle = x + width <= TABLE_WIDTH && (height === 1 || width === TABLE_WIDTH);
      if (at < written || !isRectangle || data.length !== 4 * width * height) throw new Error('a bad write');
      words.set(data, 4 * at);
      written = at + width * height;
      uploaded += data.byteLength;
    },
  };
  /** Checks that the texture holds the list where the addresses say, and returns the bytes uploaded. */
  const draw = (shapes) => {
    const [list, before] = [reader.read(shapes), uploaded];
    const [parts, index, rings] = table.place(texture, list);
    const ringAddresses = list.index.rings.map((_, i) => words[4 * (rings + i)]);
    [list.parts, list.index, ...list.index.rings].forEach((block, i) => {
      const found = Buffer.from(words.buffer, 16 * [parts, index, ...ringAddresses][i], block.words.byteLength);
      if (!found.equals(Buffer.from(block.words.buffer))) throw new Error(`block ${i} is not at its address`);
    });
    return uploaded - before;
  };
  return { table, draw };
}

describe('the table of shapes', () => {
  test('what stays is neither read nor uploaded again, through 400 edits beside it', () => {
    const { table, draw } = tableInMemory();
    let reads = 0;
    const long = pathOf(100_000);
    long.path = new Proxy(long.path, { get: (points, key) => ((reads += Number(key !== 'length')), points[key]) });
    expect(draw([long])).toBeGreaterThan(3e6);
    const [held, readsAtFirst] = [table.bytes, reads];
    expect(draw([{ ...long }])).toBe(0);
    const uploads = Array.from({ length: 400 }, (_, i) => draw([pathOf(1000, i), long]));
    expect(Math.max(...uploads)).toBeLessThan(45_000);
    expect([reads, table.bytes]).toEqual([readsAtFirst, held]);
  });

  test('a shape that comes after the edited one is moved once, and then stays', () => {
    const { draw } = tableInMemory();
    const long = pathOf(20_000);
    const uploads = Array.from({ length: 200 }, (_, i) => draw([pathOf(1000, i), long]));
    expect(uploads.filter((bytes) => bytes > 45_000).length).toBe(2);
  });

  test('lists that take turns settle, and a texture that is far too large is given up', () => {
    const { table, draw } = tableInMemory();
    const lists = [30_000, 10, 30_000, 5000].map((segments) => [pathOf(segments)]);
    const rounds = Array.from({ length: 40 }, () => lists.reduce((sum, list) => sum + draw(list), 0));
    expect(rounds.slice(8).filter(Boolean)).toEqual([]);
    for (let frame = 0; frame < 130; frame++) draw(lists[1]);
    expect(table.bytes).toBe(2 ** 19);
  });

  test('every draw finds its shapes, whatever is added, restyled and removed (seed 1)', () => {
    const { draw } = tableInMemory();
    const random = seededRandom(1);
    let shapes = [];
    const uploads = Array.from({ length: 500 }, (_, step) => {
      shapes = [...shapes.filter(() => random() > 0.15), pathOf(Math.floor(6000 ** random()), step)];
      if (random() < 0.3) shapes.push({ ...shapes[0], width: random(1, 9) });
      return draw(shapes);
    });
    expect(Math.min(...uploads)).toBeGreaterThan(0);
  });
});

describe('reading shapes', () => {
  test('a ring that is replaced within the same array of rings is seen', () => {
    const [reader, polygon] = [new ShapeReader(), [TRIANGLE, TRIANGLE]];
    reader.read([{ polygon }]);
    polygon[1] = TRIANGLE.map(([x, y, z]) => ({ x: x + 5, y, z }));
    expect(reader.read([{ polygon }]).index.rings.map(({ bounds }) => bounds[0])).toEqual([0, 5]);
  });

  test('a pick that has hit a shape can still be spread into a disc', () => {
    const hit = { point: [1, 2, 3], pixel: [4, 5], depth: 0.5, shape: { polygon: TRIANGLE } };
    const disc = new CheckedDisc().read({ ...hit, center: hit.point, radius: 1 }, undefined, '');
    expect([[...disc.place], disc.isSquare]).toEqual([hit.point, false]);
  });

  test('an outline or a dash may be switched off with false', () => {
    const shapes = [
      { polygon: TRIANGLE, outline: false },
      { path: TRIANGLE, width: 1, dash: false },
    ];
    expect(new ShapeReader().read(shapes)).toMatchObject({ shapes, constants: { dashed: false } });
  });

  test.each([
    [null, /^shapes\[1\] must have a path or a polygon, and has neither/],
    [{ path: TRIANGLE, polygon: TRIANGLE }, /^shapes\[1\] must have a path or a polygon, and has both/],
    [{ path: new Float32Array(6), width: 1 }, /^shapes\[1\]\.path must be an array of points/],
    [{ path: [0, 0, 0], width: 1 }, /^shapes\[1\]\.path\[0\] must be 3 finite numbers, got 0/],
    [
      {
        polygon: [
          TRIANGLE,
          [
            [0, 0, 0],
            [1, 2],
          ],
        ],
      },
      /^shapes\[1\]\.polygon\[1\]\[1\] must be 3 finite numbers, got \[1, 2\]/,
    ],
    [{ polygon: [TRIANGLE, null] }, /^shapes\[1\]\.polygon\[1\] must be an array of points, got null/],
    [{ polygon: [[null, 0, 0], ...TRIANGLE] }, /^shapes\[1\]\.polygon\[0\] must be 3 finite/],
    [{ polygon: [{ x: 0, y: NaN, z: 0 }] }, /^shapes\[1\]\.polygon\[0\] must be 3 finite/],
    [{ polygon: [[2e8, 0, 0]] }, /^shapes\[1\]\.polygon\[0\] must lie within 100000000/],
    [{ path: TRIANGLE }, /^shapes\[1\]\.width must be a finite number/],
    [{ path: TRIANGLE, width: 1, widthUnits: 'px' }, /widthUnits must be "world" or "pixels", got "px"/],
    [{ path: TRIANGLE, width: 1, dash: [1, -1] }, /dash must be \[on, off\]/],
    [{ path: TRIANGLE, width: 1, closed: 1 }, /closed must be true or false/],
    [{ polygon: TRIANGLE, outline: { width: -1 } }, /^shapes\[1\]\.outline\.width must/],
    [{ polygon: TRIANGLE, axis: [0, 0, 0] }, /axis must have a direction/],
    [{ polygon: TRIANGLE, color: 'red' }, /color must be 4 finite numbers/],
    [{ polygon: TRIANGLE, color: [255, 128, 0, 255] }, /color must be RGBA from 0 to 1, got \[255, 128/],
    [{ polygon: TRIANGLE, maxAngle: 45 }, /maxAngle must be in radians/],
    [{ polygon: TRIANGLE, heightBand: -1 }, /heightBand must be/],
  ])('%j is named, and left out whole', (bad, pattern) => {
    const shapes = [{ polygon: TRIANGLE }, bad, pathOf(2)];
    expect(() => new ShapeReader().read(shapes)).toThrow(pattern);
    const messages = [];
    expect(new ShapeReader().read(shapes, ({ message }) => messages.push(message)).shapes).toEqual([
      shapes[0],
      shapes[2],
    ]);
    expect(messages).toEqual([expect.stringMatching(pattern)]);
  });

  test('a shape that goes past the limit is refused before any point of it is read', () => {
    // Its points are all missing, which would be another error.
    const shapes = [{ polygon: TRIANGLE }, { path: new Array(MOST_POINTS - 2), width: 1 }];
    expect(() => new ShapeReader().read(shapes)).toThrow(/^shapes\[1\]\.path is past the limit of 4000000 points/);
  });
});
