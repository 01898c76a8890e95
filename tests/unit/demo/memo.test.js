import { expect, test } from 'vitest';
import { StateMemo } from '../../../src/demo/model/memo.ts';

test('a value is made anew when, and only when, something that it read has changed', () => {
  const memo = new StateMemo();
  let [state, made] = [{ a: 1, b: 1, settings: { on: false, size: 1 } }, 0];
  const after = (patch, settings) => {
    state = { ...state, ...patch, settings: { ...state.settings, ...settings } };
    return memo.get(state, [], ({ a, settings }) => (made++, settings.on ? a * settings.size : a));
  };
  expect([after(), after({ b: 2 }), after({}, { size: 5 }), made]).toEqual([1, 1, 1, 1]);
  expect([after({ a: 2 }), after({}, { on: true }), after({}, { size: 7 }), made]).toEqual([2, 10, 14, 4]);
});
