import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Housekeeper } from '../../../src/adapters/core/housekeeper.ts';
import { ImageUse } from '../../../src/adapters/core/image-use.ts';
import { Pool } from '../../../src/adapters/graphics/pool.ts';
import { cameraAt, LEFT, RIGHT, Simulator } from './simulator.js';

afterEach(() => vi.useRealTimers());

describe('the pool of copies', () => {
  const WHOLE = [0, 0, 8, 8];
  function counted() {
    const made = [];
    const pool = new Pool((texture) => (texture.isDestroyed = true));
    const take = (key, box = WHOLE) => pool.take(key, box, () => made[made.push({ key }) - 1]);
    return { pool, made, take, live: () => made.filter(({ isDestroyed }) => !isDestroyed).map(({ key }) => key) };
  }

  test('boxes share a texture unless they overlap', () => {
    const { take, made } = counted();
    const leases = [
      [0, 0, 4, 8],
      [4, 0, 8, 8],
      [3, 3, 5, 5],
    ].map((box) => take('a', box));
    expect(leases.map(({ texture, isShared }) => [made.indexOf(texture), isShared])).toEqual([
      [0, false],
      [0, true],
      [1, false],
    ]);
  });

  test('a resize leaves nothing of the old size after its own frame', () => {
    const { pool, take, live } = counted();
    let lease;
    for (let frame = 1; frame <= 7; frame++) {
      lease?.giveBack();
      lease = take(`size ${frame}`);
      pool.sweep(frame);
      expect(live()).toEqual([`size ${frame}`]);
    }
  });

  test('textures that take turns, in frames of two tasks, are made once', () => {
    const { pool, take, made } = counted();
    const held = {};
    for (let frame = 1; frame <= 20; frame++) {
      for (const key of ['a', 'b']) {
        const last = held[key];
        held[key] = take(key);
        last?.giveBack();
        pool.sweep(frame);
      }
    }
    expect(made.length).toBe(4);
  });

  test('two sizes that take turns from frame to frame are not taken for resizes', () => {
    const { pool, take, made } = counted();
    for (let frame = 1; frame <= 20; frame++) {
      take(`size ${frame % 2}`).giveBack();
      pool.sweep(frame);
    }
    expect(made.length).toBe(3);
  });

  test('a surplus goes after three frames, or once frames have stopped, and what is in use stays', () => {
    for (const frames of [[2, 3, 4], [Infinity]]) {
      const { pool, take, live } = counted();
      const [, spare] = [take('a'), take('a')];
      spare.giveBack();
      for (const frame of [1, ...frames]) pool.sweep(frame);
      expect(live()).toEqual(['a']);
    }
  });
});

describe('images', () => {
  const imagesOf = (count, side = 64) => Array.from({ length: count }, () => ({ width: side, height: side }));
  const show = (use, now, disc, cursor) => {
    if (disc) use.note(disc, 'discs');
    if (cursor) use.note(cursor, 'cursor');
    use.forgetUnused(now);
  };

  test('a flipbook stays while it turns, and goes five seconds after it stops', () => {
    const [use, pages] = [new ImageUse(), imagesOf(12)];
    pages.forEach((page, i) => show(use, 100 * i, page));
    expect(pages.every((page) => use.has(page))).toBe(true);
    show(use, 6100, pages[0]);
    expect(pages.filter((page) => use.has(page))).toEqual([pages[0]]);
  });

  test('once the discs have none, theirs go at once, and the cursor’s flipbook stays', () => {
    const [use, [decal, ...pages]] = [new ImageUse(), imagesOf(3)];
    show(use, 0, decal, pages[0]);
    show(use, 16, undefined, pages[1]);
    expect([decal, ...pages].map((image) => use.has(image))).toEqual([false, true, true]);
  });

  test('one from another realm is kept too', () => {
    const [use, image] = [new ImageUse(), runInNewContext('({ width: 4, height: 4 })')];
    show(use, 0, image);
    expect(use.has(image)).toBe(true);
  });

  test('a new image in every frame keeps no more than 128 MiB of the latest', () => {
    const [use, stream] = [new ImageUse(), imagesOf(20, 2000)];
    stream.forEach((image, i) => show(use, 16 * i, image));
    // Each takes 21⅓ MiB, and the last is in use.
    expect(stream.map((image) => use.has(image)).indexOf(true)).toBe(13);
  });
});

test('memory is tidied after each frame, once more when frames stop, and then the page is left idle', () => {
  vi.useFakeTimers();
  const [keeper, frames] = [new Housekeeper(() => ({})), []];
  keeper.parts.push({ bytes: 0, tidy: ({ frame }) => frames.push(frame) });
  for (let frame = 1; frame <= 4; frame++) {
    keeper.tidy(frame);
    vi.advanceTimersByTime(3000);
  }
  vi.advanceTimersByTime(60_000);
  expect([frames, vi.getTimerCount()]).toEqual([[1, 2, 3, 4, Infinity], 0]);
  keeper.tidyLater();
  keeper.close();
  expect(vi.getTimerCount()).toBe(0);
});

test('the copies of the last frame’s views are released before this frame’s are made', async () => {
  const gpu = new Simulator('webgpu');
  const target = gpu.target();
  let most = 0;
  for (let frame = 0; frame < 3; frame++) {
    await gpu.frame(() => {
      for (const viewport of [LEFT, RIGHT]) {
        gpu.clear(target);
        most = Math.max(most, gpu.copies.size);
        gpu.render(target, cameraAt(1), [{ z: 0.5 }], { viewport });
        gpu.effect(gpu.canvas, [target], { scissor: viewport });
      }
    });
  }
  expect(most).toBe(1);
});
