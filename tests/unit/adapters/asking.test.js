// exclude, batched picks, visible and onHover, on the simulator.
import { describe, expect, test, vi } from 'vitest';
import { Exclusion, putExcludedLast } from '../../../src/adapters/core/exclusion.ts';
import { seededRandom } from '../../support/random.js';
import {
  cameraAt,
  discsWith,
  HEIGHT,
  pixelsIn,
  RIGHT,
  Simulator,
  WIDTH,
  wrongDrapes,
  wrongPicks,
} from './simulator.js';

const [A, B] = [1, 2].map(cameraAt);
const FLOOR = { box: [0, 2, 12, 6], z: 0.6 };
const UNIT = { box: [4, 1, 4, 4], z: 0.4, isExcluded: true };
const show = (gpu, draws) => gpu.frame(() => (gpu.clear(gpu.canvas), gpu.render(gpu.canvas, A, draws)));
const at = (x, y) => ({ clientX: x + 0.5, clientY: y + 0.5 });
/** The point that a camera sees at a pixel and a depth. */
const pointAt = ({ place }, x, y, z) => [100 * place + (2 * x + 1) / WIDTH - 1, 1 - (2 * y + 1) / HEIGHT, -z];

test('putting the excluded last changes no pixel, and leaves no surface after one unless a fixed draw is between', () => {
  const random = seededRandom(1);
  const paint = (draws) =>
    [0, 1, 2, 3].map((pixel) =>
      draws
        .filter(({ covers }) => covers & (1 << pixel))
        .reduce(
          (seen, { solidity, z, id }) => (solidity === 'fixed' ? { ...seen, id } : z < seen.z ? { z, id } : seen),
          { z: 1 },
        ),
    );
  let moved = 0;
  for (let round = 0; round < 2000; round++) {
    const draws = Array.from({ length: Math.floor(random(0, 9)) }, (_, id) => ({
      id,
      z: random(),
      covers: Math.floor(random(0, 16)),
      solidity: random() < 0.15 ? 'fixed' : 'solid',
      isExcluded: random() < 0.4,
    }));
    const ordered = [...draws];
    putExcludedLast(
      ordered,
      ({ solidity }) => solidity,
      ({ isExcluded }) => isExcluded,
    );
    expect(paint(ordered)).toEqual(paint(draws));
    expect(ordered.toSorted((a, b) => a.id - b.id)).toEqual(draws);
    expect(
      ordered.map(({ solidity, isExcluded }) => (solidity === 'fixed' ? '|' : isExcluded ? 'x' : 's')).join(''),
    ).not.toContain('xs');
    moved += ordered.some(({ id }, i) => id !== i);
  }
  expect(moved).toBeGreaterThan(500);
});

test('a list that is changed in place is read again, with descendants, and a bad entry is reported', () => {
  const onError = vi.fn();
  const exclusion = new Exclusion(
    { takes: 'a node', isObject: (value) => value.isNode, parentOf: ({ parent }) => parent },
    onError,
  );
  const root = { isNode: true };
  const leaf = { isNode: true, parent: { isNode: true, parent: root } };
  const list = [];
  exclusion.set(list);
  const excluded = () => (exclusion.refresh(), [root, leaf].map((node) => exclusion.has(node)));
  expect(excluded()).toEqual([false, false]);
  list.push(leaf.parent, undefined);
  expect([...excluded(), exclusion.reachesInto(root)]).toEqual([false, true, true]);
  list.splice(0, 2, 7, root);
  expect(excluded()).toEqual([true, true]);
  expect(onError.mock.calls.map(String)).toEqual(['TypeError: exclude[0] must be a node, got 7']);
  expect(() => exclusion.set(root)).toThrow(/exclude must be an array/);
});

test('setting the list asks for a frame only if its entries are new', () => {
  const gpu = new Simulator('webgpu');
  const unit = {};
  for (let frame = 0; frame < 3; frame++) {
    gpu.picking.exclude = [unit];
    gpu.attachment.exclusion.refresh();
  }
  expect(gpu.requestedFrames).toBe(1);
});

describe.each(['webgpu', 'webgl'])('on %s', (api) => {
  test('units that are drawn after the ground cost one sift, however many they are', async () => {
    const gpu = new Simulator(api);
    gpu.picking.discs = discsWith([5, 3]);
    await show(gpu, [FLOOR, UNIT, { ...UNIT, box: [9, 5, 2, 2] }]);
    expect(gpu.picking.inspect().copies.length).toBe({ webgpu: 1, webgl: 3 }[api]);
    expect([await wrongPicks(gpu), await wrongPicks(gpu, { includeExcluded: true }), wrongDrapes(gpu, [5, 3])]).toEqual(
      [[], [], []],
    );
  });

  test('with nothing but excluded objects in view, picks find nothing and no frame is asked for', async () => {
    const gpu = new Simulator(api);
    const composer = gpu.composer({ swaps: false });
    gpu.picking.discs = discsWith([5, 3]);
    gpu.requestedFrames = 0;
    for (let i = 0; i < 6; i++)
      await gpu.frame(() => composer((target) => (gpu.clear(target), gpu.render(target, A, [UNIT]))));
    expect([await wrongPicks(gpu), await wrongPicks(gpu, { includeExcluded: true })]).toEqual([[], []]);
    expect([gpu.reports, gpu.requestedFrames]).toEqual([[], 0]);
  });

  test('what can’t be separated is reported once, or refused', async () => {
    const turns = Array(9).fill([UNIT, { ...FLOOR, blends: true }]);
    for (const [draws, pattern] of [
      [[FLOOR, UNIT, FLOOR], /drawn before the ground/],
      [[UNIT, { ...FLOOR, blends: true }], /drawn before the ground/],
      [[FLOOR, ...turns.flat()], /over 8 turns/],
    ]) {
      const gpu = new Simulator(api);
      for (let i = 0; i < 2; i++) await show(gpu, draws);
      expect(gpu.reports).toEqual([expect.stringMatching(pattern)]);
    }
    const gpu = new Simulator(api);
    gpu.canvas.isUnbreakable = () => true;
    await show(gpu, [FLOOR, UNIT]);
    await expect(gpu.pick(5, 3)).rejects.toThrow(/exclude in a pass that can’t be broken into/);
    expect(gpu.copies.size).toBe(0);
  });

  test('picks of one task share a dispatch for each layer, and one’s refusal is no other’s', async () => {
    const gpu = new Simulator(api);
    await gpu.frame(() => {
      gpu.clear(gpu.canvas);
      gpu.render(gpu.canvas, A, [FLOOR]);
      gpu.clear(gpu.canvas, { color: false });
      gpu.render(gpu.canvas, A, [{ box: [4, 1, 4, 4], z: 0.8 }]);
    });
    const pointers = [...pixelsIn(gpu.canvas)].map(({ x, y }) => at(x, y));
    const [many, bad, ...each] = await Promise.all([
      gpu.picking.pickMany(pointers),
      gpu.picking.pickMany([at(1, 1), { clientX: 2 }]).catch(String),
      ...pointers.map((pointer) => gpu.picking.pick(pointer)),
    ]);
    expect([many, gpu.dispatches]).toEqual([each, 2]);
    expect(bad).toMatch(/pointers\[1\]\.clientY must be a finite number, got undefined/);
    expect(many.map((hit) => hit?.depth)).toEqual([...pixelsIn(gpu.canvas)].map(({ x, y }) => gpu.truthAt(x, y)?.z));
  });

  test('visible goes by the topmost layer, by what covers a view, and by any view', async () => {
    const gpu = new Simulator(api);
    await gpu.frame(() => {
      gpu.clear(gpu.canvas);
      gpu.render(gpu.canvas, A, [FLOOR, { ...UNIT, box: [0, 6, 2, 2] }]);
      gpu.clear(gpu.canvas, { color: false });
      gpu.render(gpu.canvas, A, [{ box: [2, 2, 2, 2], z: 0.8 }]);
      gpu.clear(gpu.canvas, { color: false });
      gpu.render(gpu.canvas, B, [{ box: [4, 2, 2, 2], z: 0.9 }]);
      gpu.clear(gpu.canvas, { scissor: RIGHT });
    });
    const cases = [
      ['on the floor', pointAt(A, 1, 4, 0.6), true],
      ['under the floor', pointAt(A, 1, 4, 0.7), false],
      ['in the sky', pointAt(A, 1, 0, 0.99), true],
      ['beyond the far plane', pointAt(A, 1, 0, 1.1), false],
      ['behind an excluded unit', pointAt(A, 1, 7, 0.6), true],
      ['on a layer that is drawn over the floor', pointAt(A, 2, 2, 0.8), true],
      ['behind that layer', pointAt(A, 2, 2, 0.9), false],
      ['under what another camera draws', pointAt(A, 4, 2, 0.1), false],
      ['in the other camera’s view', pointAt(B, 1, 4, 0.95), true],
      ['where the canvas was cleared', pointAt(A, 9, 4, 0.5), false],
    ];
    const shown = await gpu.picking.visible(cases.map(([, point]) => point));
    expect(cases.map(([name], i) => [name, shown[i]])).toEqual(cases.map(([name, , wanted]) => [name, wanted]));
    expect(await gpu.picking.visible([cases[4][1]], { includeExcluded: true })).toEqual([false]);
    expect(await gpu.picking.visible([cases[1][1]], { tolerance: 0.11 })).toEqual([true]);
  });
});

describe('onHover', () => {
  /** The GPU answers when `answer` is called. */
  async function hovering() {
    const gpu = new Simulator('webgpu');
    const waiting = [];
    gpu.delay = () => new Promise((resolve) => waiting.push(resolve));
    await show(gpu, [FLOOR]);
    const told = [];
    const stop = gpu.picking.onHover((hit) => told.push(hit && [...hit.pixel.map(Math.floor), hit.depth]));
    const flush = () => new Promise((resolve) => setImmediate(resolve));
    const send = (type, place) =>
      gpu.page.dispatchEvent(Object.assign(new Event(type), place, { composedPath: () => [gpu.canvas.color] }));
    const move = (x, y) => (send('pointermove', at(x, y)), flush());
    const answer = async () => (await flush(), waiting.splice(0).forEach((resolve) => resolve()), flush());
    return { gpu, told, stop, move, answer, leave: () => send('pointerout') };
  }

  test('has one pick in flight, and the latest position wins', async () => {
    const { gpu, told, move, answer } = await hovering();
    for (let x = 0; x < 9; x++) await move(x, 4);
    expect(gpu.dispatches).toBe(1);
    for (let i = 0; i < 3; i++) await answer();
    expect([told, gpu.dispatches]).toEqual([
      [
        [0, 4, 0.6],
        [8, 4, 0.6],
      ],
      2,
    ]);
  });

  test('tells only of changes, also under a still pointer, and asks for no frame', async () => {
    const { gpu, told, move, answer } = await hovering();
    await move(3, 4);
    for (const z of [0.6, 0.6, 0.5, 0.5]) await show(gpu, [{ ...FLOOR, z }]).then(answer);
    await move(3, 0).then(answer);
    await move(4, 0).then(answer);
    expect([told, gpu.requestedFrames]).toEqual([[[3, 4, 0.6], [3, 4, 0.5], null], 0]);
  });

  test('gives null, and no report, while the canvas shows another scene', async () => {
    const { gpu, told, move, answer } = await hovering();
    await move(3, 4).then(answer);
    await gpu.frame(() => (gpu.clear(gpu.canvas), gpu.render(gpu.canvas, undefined, [FLOOR]))).then(answer);
    expect([told, gpu.reports]).toEqual([[[3, 4, 0.6], null], []]);
  });

  test('gives null at once on leaving, and nothing late or after it is stopped', async () => {
    const { gpu, told, stop, move, answer, leave } = await hovering();
    await move(3, 4).then(answer);
    await move(4, 4);
    leave();
    expect(told).toEqual([[3, 4, 0.6], null]);
    await answer();
    await move(5, 4);
    stop();
    await answer();
    await move(6, 4).then(answer);
    expect([told.length, gpu.dispatches, gpu.reports]).toEqual([2, 3, []]);
  });
});
