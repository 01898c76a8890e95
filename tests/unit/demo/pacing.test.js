import { expect, test } from 'vitest';
import { formatMean } from '../../../src/demo/model/format.ts';
import { Pacer } from '../../../src/demo/model/pacer.ts';
import { adjusted, BUDGET_MILLISECONDS, COARSEST, FULL } from '../../../src/demo/model/quality.ts';

const REFRESH = 1000 / 60;

/**
 * A drag of ten seconds, on a GPU whose frames cost `costOf(quality, now)`, in a browser that looks for finished work
 * every `poll` milliseconds. Returns what the last three seconds were like.
 */
function drag(costOf, poll, quality = FULL) {
  const pacer = Object.assign(new Pacer(), { reportDelay: poll });
  const frames = [];
  let [reported, nextRefresh, nextPoll] = [0, 0, 37];
  for (let now = 0; now < 10_000; now += 0.25) {
    if (now >= nextPoll) {
      nextPoll += poll;
      const done = frames.filter(({ end }) => end <= now).length;
      if (done > reported && pacer.report(done - reported, now)) quality = adjusted(quality, pacer.costs.scene);
      reported = done;
    }
    if (now < nextRefresh) continue;
    nextRefresh += REFRESH;
    if (!pacer.canStart(now)) continue;
    pacer.submit('scene', now);
    frames.push({ now, quality, end: Math.max(now, frames.at(-1)?.end ?? 0) + costOf(quality, now) });
  }
  const last = frames.filter(({ now }) => now > 7000);
  return {
    rate: last.length / 3,
    lag: Math.max(...last.map(({ now, end }) => end - now)),
    coarsest: Math.max(...last.map(({ quality }) => quality.tolerance)),
    plain: new Set(last.map(({ quality }) => quality.plain)),
  };
}

/** Two thirds of the work goes with the triangles, and plain shading halves all of it. */
const gpu =
  (full) =>
  ({ tolerance, plain }) =>
    (full / 3) * (1 + 2 / tolerance) * (plain ? 0.5 : 1);

test.each([1, 100])('a 3 ms GPU draws every refresh at full quality, when polled every %i ms', (poll) => {
  for (const start of [FULL, COARSEST]) {
    expect(drag(gpu(3), poll, start)).toEqual({
      rate: expect.closeTo(60, 0),
      lag: 3,
      coarsest: 1,
      plain: new Set([false]),
    });
  }
});

test.each([1, 100])('a 50 ms GPU gives up only a little detail, when polled every %i ms', (poll) => {
  const { rate, lag, coarsest, plain } = drag(gpu(50), poll);
  expect(rate).toBeGreaterThan(1000 / BUDGET_MILLISECONDS - 5);
  expect(lag).toBeLessThan(3 * BUDGET_MILLISECONDS);
  expect(coarsest).toBeLessThan(4);
  expect(plain.size).toBe(1);
});

test.each([1, 100])('a software adapter gets the coarsest frames and no queue, when polled every %i ms', (poll) => {
  const cost = gpu(700)(COARSEST);
  const { rate, lag, coarsest } = drag(gpu(700), poll);
  expect(coarsest).toBe(COARSEST.tolerance);
  expect(rate).toBeGreaterThan(500 / cost);
  expect(lag).toBeLessThan(2 * cost);
});

test.each([1, 100])('quality comes back when there is room again, when polled every %i ms', (poll) => {
  const { rate, coarsest, plain } = drag((quality, now) => gpu(now < 3000 ? 400 : 8)(quality), poll);
  expect([Math.round(rate), coarsest, ...plain]).toEqual([60, 1, false]);
});

test.each([
  [[0.3], '0.3 ms'],
  [[0, 0, 0], '<0.1 ms'],
  [Array.from({ length: 20 }, (_, i) => (i % 4 ? 0.2 : 0.3)), '0.23 ms'],
  [[412.3, 455.1, 430.7], '430 ms'],
])('the mean of %j is shown as %s', (readings, text) => expect(formatMean(readings)).toBe(text));
