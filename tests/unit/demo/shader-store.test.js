import { afterEach, expect, test, vi } from 'vitest';
import { CLASSIC } from '../../../src/demo/features/shader/starting-points.ts';

const storage = (map = new Map()) => ({
  getItem: (key) => map.get(key) ?? null,
  setItem: (key, value) => map.set(key, value),
  removeItem: (key) => map.delete(key),
});

/** A load of the page. Each of its calls sees its own tab's storage. */
async function page(localStorage, sessionStorage = storage()) {
  vi.resetModules();
  const store = await import('../../../src/demo/features/shader/store.ts');
  const call = (name, ...values) => (vi.stubGlobal('window', { localStorage, sessionStorage }), store[name](...values));
  return { call, reload: () => page(localStorage, sessionStorage) };
}
afterEach(() => vi.unstubAllGlobals());

test('each tab keeps its text over a reload, and no tab’s last text is lost once all are closed', async () => {
  const shared = storage();
  const [first, second] = [await page(shared), await page(shared)];
  for (const text of ['a', 'ab', 'abc']) first.call('keepText', text);
  for (const text of ['x', 'xy', CLASSIC, 'z']) second.call('keepText', text);
  expect((await first.reload()).call('recall', 'text')).toBe('abc');
  const later = await page(shared);
  expect([later.call('recall', 'text'), later.call('earlierTexts')]).toEqual(['z', ['abc']]);
});

test('shader format 1 opens, and is not written over where no copy of it can be kept', async () => {
  const full = storage(new Map([['depthpick shader 1', 'old']]));
  const { setItem } = full;
  full.setItem = (key, value) => (key.includes('earlier') ? expect.fail('full') : setItem(key, value));
  const tab = await page(full);
  expect([tab.call('recall', 'text'), tab.call('keepText', 'new')]).toEqual(['old', false]);
  expect(full.getItem('depthpick shader 1')).toBe('old');
});
