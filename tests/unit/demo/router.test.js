import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pinAt } from '../../../src/demo/features/pins/state.ts';
import { Router } from '../../../src/demo/model/link/router.ts';
import { Store } from '../../../src/demo/model/store.ts';
import { schema, terrainFrom } from './worlds.js';

const PAGE = 'https://example.org/';
const land = terrainFrom(3, 3, () => 0, [4096, 4096]);
/** Higher than the final land, so that it would bury a camera on that, and leave a pin outside its box. */
const roughLand = { ...terrainFrom(3, 3, () => 500, [4096, 4096]), source: null };
/** By the text of a dropped file. Any other is the level land. */
const FILES = {
  level: land,
  raised: terrainFrom(3, 3, () => 850, [4096, 4096]),
  wider: terrainFrom(4, 3, () => 0, [4096, 4096]),
};
const nameOf = (source) => source.name ?? `seed ${source.seed}`;

function readEntry(href) {
  const { searchParams, hash } = new URL(href);
  const values = new URLSearchParams(hash.slice(1));
  const terrain = searchParams.get('terrain') ?? values.get('file') ?? `seed ${values.get('seed') ?? 1}`;
  return { terrain, pins: values.get('pins')?.split(';') ?? [] };
}

/** A tab: its history, its clock, and loads that end when they are told to, cancelled or not. */
class Tab {
  store = new Store(schema);
  loads = [];
  timers = [];
  time = 0;
  writtenAt = [];
  pinsMade = 0;

  constructor(address = '') {
    Object.assign(this, { entries: [PAGE + address], at: 0 });
    this.router = new Router(this.store, {
      href: () => this.entries[this.at],
      setHref: (href, how) => {
        expect(this.store.state.terrain.source).not.toBeNull();
        this.writtenAt.push(this.time);
        if (how === 'push') return this.#push(href);
        const [old, written] = [this.entries[this.at], href].map(readEntry);
        // Pins are only ever added here, so an entry that loses one has been written over.
        expect(written).toEqual({ terrain: old.terrain, pins: expect.arrayContaining(old.pins) });
        this.entries[this.at] = href;
      },
      load: (source, _, report, onRough) =>
        new Promise((resolve) => this.loads.push({ source, resolve, report, onRough })),
      now: () => this.time,
      after: (wait, call) => this.timers.push({ at: this.time + Math.max(wait, 0), call }),
      fail: () => expect.fail('the default terrain always opens'),
    });
    void this.router.follow();
  }

  #push(href) {
    this.entries.splice(++this.at, Infinity, href);
  }

  get shown() {
    const { terrain, pins } = this.store.state;
    return { terrain: terrain.source && nameOf(terrain.source), pins: pins.map(({ id, point }) => `${id},${point}`) };
  }

  go(by) {
    if (!this.entries[this.at + by]) return;
    this.at += by;
    void this.router.follow();
  }

  paste(address) {
    this.#push(PAGE + address);
    void this.router.follow();
  }

  seed(seed) {
    void this.router.open({ kind: 'seed', seed, size: 1025 });
  }

  /** As `a.tif`, or `a.tif raised`. */
  drop(text) {
    const [name, content = 'level'] = text.split(' ');
    void this.router.openFiles([Object.assign(new File([], name), { content })]);
  }

  cancel() {
    if (this.store.state.loading) void this.router.cancel();
  }

  pin() {
    const { terrain, pins } = this.store.state;
    const id = ++this.pinsMade + 10;
    if (terrain.source) this.store.change({ pins: [...pins, pinAt(terrain, id, [id, 0, id])] });
  }

  turn() {
    const { camera } = this.store.state;
    this.store.change({ camera: { ...camera, yaw: camera.yaw + 1 } });
  }

  /** It never takes the place of an open terrain, and nothing stands on it. */
  rough(which = 0) {
    const { terrain, loading } = this.store.state;
    this.loads[which % this.loads.length]?.onRough?.({ ...roughLand });
    if (terrain.source) expect(this.store.state.terrain).toBe(terrain);
    else expect(this.store.state).toMatchObject({ loading, pins: [] });
  }

  async finish(which = 0) {
    const [{ source, resolve, report } = {}] = this.loads.splice(which % this.loads.length, 1);
    const terrain = source?.bytes
      ? { ...FILES[source.bytes.content], source, file: { map: null } }
      : { ...land, source };
    report?.({ activity: 'Reading', fraction: 1 });
    resolve?.(source.name?.startsWith('bad') ? { failure: 'it is bad' } : terrain);
    await new Promise(setImmediate);
  }

  frame(milliseconds = 16) {
    this.router.writeSoon();
    this.time += milliseconds;
    const due = this.timers.filter(({ at }) => at <= this.time);
    this.timers = this.timers.filter(({ at }) => at > this.time);
    for (const { call } of due) call();
  }

  async settle() {
    while (this.loads.length > 0) await this.finish();
    for (let i = 0; i < 2; i++) this.frame(200);
    return this;
  }

  /** Each step is followed to its end. */
  async run(...steps) {
    await this.settle();
    for (const [name, value] of steps) await (this[name](value), this.settle());
    return this;
  }
}

const event = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('go'), fc.constantFrom(-1, -1, 1, -2)) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('finish'), fc.nat(3)) },
  { weight: 4, arbitrary: fc.tuple(fc.constant('frame'), fc.constantFrom(16, 200)) },
  { weight: 3, arbitrary: fc.constant(['pin']) },
  { weight: 3, arbitrary: fc.tuple(fc.constant('rough'), fc.nat(3)) },
  fc.constant(['turn']),
  fc.constant(['cancel']),
  fc.tuple(fc.constant('seed'), fc.nat(2)),
  fc.tuple(fc.constant('drop'), fc.constantFrom('a.tif', 'a.tif wider', 'b.tif', 'bad.tif')),
  fc.tuple(
    fc.constant('paste'),
    fc.constantFrom(
      '#seed=2&pins=1,5,0,5',
      '?terrain=c.tif',
      '?terrain=bad.asc#pins=2,6,0,6',
      '#file=a.tif&pins=3,7,0,7',
    ),
  ),
);

test('whatever comes in whatever order, no entry is written over, and the address ends up holding the view', async () => {
  const property = fc.asyncProperty(fc.array(event, { minLength: 10, maxLength: 45 }), async (events) => {
    const tab = new Tab();
    for (const [name, value] of events) await tab[name](value);
    await tab.run(['pin']);
    expect(tab.store.state.loading).toBeNull();
    expect(readEntry(tab.entries[tab.at])).toEqual(tab.shown);
  });
  await fc.assert(property, { seed: 20, numRuns: 600 });
});

const LINK = '#seed=2&camera=10,50,10,0,-10,100&look=slope&pins=1,5,0,5&cursor=0.25,0.5&hold=true';

test('a link’s view and pins pass the rough land whole, and its address stays meanwhile', async () => {
  const tab = new Tab(LINK);
  tab.turn();
  tab.rough();
  expect(tab.store.state).toMatchObject({ terrain: { grid: roughLand.grid }, settings: { look: 'slope' }, alert: '' });
  tab.store.change({ cursor: { clientX: 1, clientY: 1 } });
  tab.frame(200);
  expect(tab.entries).toEqual([PAGE + LINK]);
  await tab.settle();
  expect(tab.store.state).toMatchObject({ camera: { eye: [10, 50, 10], yaw: 0 }, cursor: [0.25, 0.5], alert: '' });
  expect([tab.shown, tab.entries.length]).toEqual([{ terrain: 'seed 2', pins: ['1,5,0,5'] }, 1]);
});

test.each(['', LINK])('what the user changes on the rough land is kept on the final one: %j', async (address) => {
  const tab = new Tab(address);
  const set = (changes) => tab.store.change({ settings: { ...tab.store.state.settings, ...changes } });
  set({ panel: 'disc' });
  tab.rough();
  tab.turn();
  set({ radius: 77, look: 'natural' });
  const { camera } = tab.store.state;
  await tab.settle();
  expect(tab.store.state).toMatchObject({ camera, settings: { panel: 'disc', radius: 77, look: 'natural' } });
  expect(tab.entries).toEqual([expect.stringContaining('radius=77')]);
});

test('a file dropped on the rough land opens, and Back leads to the link that was on its way', async () => {
  const tab = new Tab(LINK);
  tab.rough();
  tab.drop('a.tif');
  expect((await tab.settle()).shown).toEqual({ terrain: 'a.tif', pins: [] });
  expect((await tab.run(['go', -1])).shown).toEqual({ terrain: 'seed 2', pins: ['1,5,0,5'] });
});

test('Cancel on the rough land ends on a whole terrain, and the link stays for a reload', async () => {
  const tab = new Tab(LINK);
  tab.rough();
  tab.drop('a.tif');
  tab.cancel();
  expect([(await tab.settle()).shown.terrain, tab.entries]).toEqual(['seed 1', [PAGE + LINK]]);
});

test('the later request wins, though the earlier one ends last', async () => {
  const tab = await new Tab().settle();
  tab.seed(2);
  tab.drop('a.tif');
  await tab.finish(1);
  expect((await tab.settle()).shown.terrain).toBe('a.tif');
});

test('Back and then Cancel leaves the earlier entry and its pins, also once the view changes', async () => {
  const tab = await new Tab().run(['pin'], ['seed', 2]);
  const [first] = tab.entries;
  tab.go(-1);
  tab.cancel();
  await tab.run(['pin']);
  expect([tab.shown.terrain, tab.entries[0]]).toEqual(['seed 2', first]);
  expect((await tab.run(['go', -1])).shown).toEqual({ terrain: 'seed 1', pins: ['11,11,0,11'] });
});

test('Back returns to each file that this tab has opened, with its pins, though two have one name', async () => {
  const tab = await new Tab().run(
    ['drop', 'a.tif'],
    ['pin'],
    ['drop', 'a.tif wider'],
    ['pin'],
    ['seed', 2],
    ['seed', 3],
  );
  const entries = [...tab.entries];
  tab.go(-1);
  for (const [columns, pin] of [
    [4, '12,12,0,12'],
    [3, '11,11,0,11'],
  ]) {
    await tab.run(['go', -1]);
    expect(tab.store.state).toMatchObject({ terrain: { grid: { columns } }, alert: '' });
    expect([tab.shown, tab.entries]).toEqual([{ terrain: 'a.tif', pins: [pin] }, entries]);
  }
});

describe('a link that was made on a file from disk', async () => {
  const made = await new Tab().run(['drop', 'a.tif'], ['pin']);
  const address = made.entries.at(-1).slice(PAGE.length);
  const pins = ['11,11,0,11'];

  test('waits for it, and takes it under any name', async () => {
    for (const [name, entries] of Object.entries({ 'a.tif': 1, 'copy.tif': 2 })) {
      const tab = await new Tab(address).settle();
      expect(tab.store.state.alert).toContain('Open that file');
      await tab.run(['drop', name]);
      expect([tab.shown, tab.store.state.alert, tab.entries.length]).toEqual([{ terrain: name, pins }, '', entries]);
    }
  });

  test.each([
    ['raised', /different a\.tif, with other heights/, ['11,11,850,11']],
    ['wider', /different a\.tif, of another size or place/, []],
  ])('says that a %s one differs, stays in the history, and goes on waiting', async (content, words, shown) => {
    const tab = await new Tab(address).run(['drop', `a.tif ${content}`]);
    expect([tab.shown.pins, tab.store.state.alert]).toEqual([shown, expect.stringMatching(words)]);
    await tab.run(['turn']);
    expect(tab.entries).toEqual([PAGE + address, expect.any(String)]);
    await tab.run(['drop', 'a.tif']);
    expect([tab.shown.pins, tab.store.state.alert]).toEqual([pins, '']);
  });

  test('says why a renamed copy isn’t taken, if it needs corrections', async () => {
    const tab = await new Tab(`${address}&heightRange=0,9`).run(['drop', 'copy.tif raised']);
    expect([tab.shown.pins, tab.store.state.alert]).toEqual([[], expect.stringContaining('still waiting for a.tif')]);
  });

  test('opens as ever if it is from before links held the content', async () => {
    const tab = await new Tab(address.replace(/&content=.*/, '')).run(['drop', 'a.tif wider']);
    expect([tab.shown.pins, tab.store.state.alert]).toEqual([pins, '']);
  });
});

test('a pin made just before other terrain comes, or before the same is made again, is there on Back', async () => {
  for (const seed of [1, 2]) {
    const tab = await new Tab().settle();
    tab.seed(seed);
    tab.pin();
    await tab.run(['go', -1]);
    expect(tab.shown.pins).toHaveLength(1);
  }
});

test('Back undoes a change that was announced as discarding work', async () => {
  const tab = await new Tab().run(['pin']);
  tab.router.keepEntry();
  tab.store.change({ pins: [] });
  expect((await tab.run(['go', -1])).shown.pins).toHaveLength(1);
});

test('a link that fails stays in the address for a reload, with the default terrain in its place', async () => {
  const tab = await new Tab('?terrain=bad.asc').settle();
  expect([tab.shown.terrain, tab.entries]).toEqual(['seed 1', [`${PAGE}?terrain=bad.asc`]]);
  expect(tab.store.state.alert).toBe('bad.asc could not be opened: it is bad');
});

test('a change in every frame stays within Safari’s 100 writes in 10 seconds', async () => {
  const tab = await new Tab().settle();
  for (const until = tab.time + 10_000; tab.time < until; tab.frame()) {
    tab.store.change({ camera: { ...tab.store.state.camera, yaw: tab.time / 100 } });
  }
  expect(tab.writtenAt.length).toBeGreaterThan(50);
  expect(tab.writtenAt.length).toBeLessThan(100);
});

test('a link’s one pin leaves its sightFrom alone, while a pin that is dropped takes it', async () => {
  const tab = await new Tab('#panel=sight').run(['paste', '#panel=sight&pins=4,5,0,5']);
  expect(tab.store.state.sightFrom).toBeNull();
  const droppedPin = pinAt(land, 5, [9, 0, 9]);
  tab.store.change({ droppedPin, pins: [droppedPin] });
  expect(tab.store.state.sightFrom).toBe(5);
});

test('a watcher that changes the state is refused', () => {
  const store = new Store(schema);
  store.watch(() => store.change());
  expect(() => store.change()).toThrow(/may not change/);
});
