import { expect, test, vi } from 'vitest';
import { intercept } from '../../../src/depth/intercept.ts';

class Engine {
  log = [];
  draw(what) {
    this.log.push(what);
    if (what === 'bad') throw new Error('the engine’s own');
    return what;
  }
}

const listener = (engine, name) => ({
  before: () => engine.log.push(`${name} before`),
  after: () => engine.log.push(`${name} after`),
});

test.each([
  [0, 1],
  [1, 0],
])('two copies of the library share a method, and leave in the order %i, %i', async (...order) => {
  vi.resetModules();
  const copy = await import('../../../src/depth/intercept.ts');
  expect(copy.intercept).not.toBe(intercept);
  const engine = new Engine();
  const stops = [intercept, copy.intercept].map((wrap, i) => wrap(engine, 'draw', listener(engine, i)));
  stops[order[0]]();
  expect(engine.draw('mesh')).toBe('mesh');
  expect(engine.log).toEqual([`${order[1]} before`, 'mesh', `${order[1]} after`]);
  stops[order[1]]();
  expect(Object.hasOwn(engine, 'draw')).toBe(false);
});

test('the engine’s own error gets through, and another’s wrapper stays', () => {
  const engine = new Engine();
  const stop = intercept(engine, 'draw', listener(engine, 'ours'));
  expect(() => engine.draw('bad')).toThrow('the engine’s own');
  const ours = engine.draw;
  const theirs = (engine.draw = (what) => ours(what));
  stop();
  engine.draw('mesh');
  expect([engine.draw, engine.log]).toEqual([theirs, ['ours before', 'bad', 'ours after', 'mesh']]);
});

test('one of three leaves from the middle, and a listener’s error goes to its own handler', () => {
  const engine = new Engine();
  const fail = () => expect.unreachable('a listener’s fault');
  const listeners = [
    listener(engine, 0),
    listener(engine, 1),
    { before: fail, onError: () => engine.log.push('handled') },
  ];
  const stops = listeners.map((one) => intercept(engine, 'draw', one));
  stops[1]();
  engine.draw('mesh');
  expect(engine.log).toEqual(['handled', '0 before', 'mesh', '0 after']);
  for (const stop of stops) stop();
  expect(Object.hasOwn(engine, 'draw')).toBe(false);
});
