import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Edits } from '../../../src/demo/features/sculpt/edits.ts';
import { noticeAmong, offerOf } from '../../../src/demo/features/sculpt/offers.ts';
import { SavedEdits, setIdOf } from '../../../src/demo/features/sculpt/saved-edits.ts';
import { assertClose } from '../../support/close.js';
import { terrainFrom } from './worlds.js';

const [COLUMNS, ROWS] = [100, 70];

/** The store's contract, in memory. The browser tests run the real one. */
function memoryStore() {
  const [sets, tiles] = [new Map(), new Map()];
  return {
    sets,
    clear: () => [sets, tiles].forEach((map) => map.clear()),
    seed: (id, stored) => tiles.set(id, stored),
    find: async (id) => sets.get(id),
    tiles: async (id) => structuredClone(tiles.get(id) ?? new Map()),
    async save(set, expected, changes) {
      if (sets.get(set.id)?.version !== expected) return false;
      sets.set(set.id, set);
      tiles.set(set.id, new Map([...new Map([...(tiles.get(set.id) ?? []), ...changes])].filter(([, tile]) => tile)));
      return true;
    },
  };
}

async function perform(steps) {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

async function opened(store, source = {}, height = 0) {
  const terrain = terrainFrom(COLUMNS, ROWS, () => height);
  Object.assign(terrain.source, { url: null }, source);
  const saved = new SavedEdits(new Edits(terrain), store, perform);
  await saved.sync();
  return saved;
}

/** Raises the one sample by 1. */
async function raise({ edits }, column, row = 5) {
  const dab = { mode: 'raise', center: [10 * column, 0, 10 * row], radius: 5, strength: 1, falloff: 0, lift: 1 };
  await perform(edits.dab(dab));
  await perform(edits.endStroke());
}

const heightsOf = ({ edits }) => edits.terrain.grid.heights;
const sumOf = (saved) => heightsOf(saved).reduce((sum, height) => sum + height);

test('two tabs that stroke and save in any order, through a store that may be cleared, lose no stroke', async () => {
  const step = fc.tuple(
    fc.constantFrom('raise', 'raise', 'sync', 'sync', 'race', 'clear'),
    fc.nat(1),
    fc.nat(ROWS - 1),
  );
  const property = fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (steps) => {
    const store = memoryStore();
    const tabs = [await opened(store), await opened(store)];
    const wanted = new Float32Array(COLUMNS * ROWS);
    for (const [i, [kind, tab, row]] of steps.entries()) {
      if (kind === 'raise') await raise(tabs[tab], 3 * i, row);
      if (kind === 'raise') wanted[row * COLUMNS + 3 * i]++;
      if (kind === 'sync') await tabs[tab].sync();
      if (kind === 'race') await Promise.all(tabs.map((each) => each.sync()));
      if (kind === 'clear') store.clear();
    }
    for (const tab of [0, 1, 0]) await tabs[tab].sync();
    for (const tab of [...tabs, await opened(store)]) assertClose(heightsOf(tab), wanted, 0);
  });
  await fc.assert(property, { seed: 21, numRuns: 150, endOnFailure: true });
});

test('where both tabs have raised one sample, both count', async () => {
  const store = memoryStore();
  const [first, second] = [await opened(store), await opened(store)];
  for (const tab of [first, first, second]) await raise(tab, 7);
  for (const tab of [first, second]) await tab.sync();
  expect(sumOf(await opened(store))).toBe(3);
});

test('files with the same heights have edits of their own, and each is offered the other’s', async () => {
  const store = memoryStore();
  const first = await opened(store, { name: 'a.png' });
  await raise(first, 7);
  await first.sync();
  const second = await opened(store, { name: 'b.png' });
  expect(sumOf(second)).toBe(0);
  expect(offerOf(store.sets.get(first.id), second.edits.terrain, 0)).toMatchObject({
    action: 'restore',
    notice: /a\.png/,
  });
});

test('after a change of height range, the way back is offered', async () => {
  const store = memoryStore();
  const first = await opened(store, { corrections: { heightRange: [0, 9] } });
  await raise(first, 7);
  await first.sync();
  const { terrain } = (await opened(store, { bytes: 'at hand' }, 1)).edits;
  const { action, notice } = offerOf(store.sets.get(first.id), terrain, 0);
  expect(action.open).toMatchObject({ bytes: 'at hand', corrections: { heightRange: [0, 9] } });
  expect(notice).toContain('0 to 9 m');
});

test('older edits that show come with a notice of newer ones under another height range, and not the reverse', async () => {
  const store = memoryStore();
  const [plain, ranged] = [await opened(store), await opened(store, { corrections: { heightRange: [0, 9] } }, 1)];
  for (const [saved, now] of [
    [plain, 1000],
    [ranged, 2000],
  ]) {
    await raise(saved, 7);
    vi.spyOn(Date, 'now').mockReturnValue(now);
    await saved.sync();
    vi.restoreAllMocks();
  }
  const noticeOn = ({ edits: { terrain }, set }, other) => noticeAmong([offerOf(other.set, terrain, 0)], set, terrain);
  expect(noticeOn(await opened(store), ranged).notice).toMatch(/not your latest edits.*0 to 9 m/);
  expect(noticeOn(ranged, plain)).toBeUndefined();
});

test('edits that come back without their cell size offer it', async () => {
  const store = memoryStore();
  const first = await opened(store, { corrections: { cellSize: [30, 30] } });
  await raise(first, 7);
  await first.sync();
  const offerOn = ({ edits, set }) => noticeAmong([], set, edits.terrain);
  expect(offerOn(first)).toBeUndefined();
  expect(offerOn(await opened(store)).action.open.corrections).toEqual({ cellSize: [30, 30] });
});

test('an export is remembered until the next stroke', async () => {
  const store = memoryStore();
  const saved = await opened(store);
  await raise(saved, 7);
  saved.noteExport(saved.edits.terrain.heights.revision);
  await saved.sync();
  expect((await opened(store)).isExported).toBe(true);
  await raise(saved, 7);
  await saved.sync();
  expect((await opened(store)).isExported).toBe(false);
});

// People keep their work. These may not be edited to make them pass: add a version and a migration.
test('edits format 1 come back under any name, and reverting one leaves the others', async () => {
  const store = memoryStore();
  store.seed(terrainFrom(COLUMNS, ROWS, () => 0).fingerprint, new Map([[3, new Float32Array(36 * 6).fill(1)]]));
  const first = await opened(store, { name: 'a.png' });
  expect(sumOf(first)).toBe(36 * 6);
  await perform(first.edits.replace(new Map()));
  await first.sync();
  expect([sumOf(await opened(store, { name: 'a.png' })), sumOf(await opened(store, { name: 'b.png' }))]).toEqual([
    0,
    36 * 6,
  ]);
});

test('edits format 2: the id of a set', () => {
  const file = { kind: 'file', name: 'a.tif', url: null };
  const terrains = [
    { source: { kind: 'seed', seed: 7, size: 1025 } },
    { source: file, file: { map: { origin: [500_000.1, 4e6] } } },
    { source: { ...file, url: 'maps/a.tif' } },
  ];
  expect(terrains.map((terrain) => setIdOf({ fingerprint: 'F', ...terrain }))).toEqual([
    '["F","seed 7"]',
    '["F","a.tif",500000.09375,4000000]',
    '["F","maps/a.tif"]',
  ]);
});
