import { gzipSync } from 'node:zlib';
import { assertClose } from '../support/close.js';
import { expect, test } from './support/fixtures.js';
import { asciiGrid, WALL_FILE } from './support/terrains.js';

test.use({ viewport: { width: 320, height: 200 } });

test('the first load is at most 120 KB of gzipped script, the worker included', async ({ demo, page }) => {
  const scripts = new Set();
  page.context().on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  await demo.open();
  const sizes = await Promise.all(
    [...scripts].map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`first load: ${total} bytes of gzipped script in ${sizes.length} files`);
  expect([...scripts].some((url) => url.includes('worker'))).toBe(true);
  expect(total).toBeLessThanOrEqual(120_000);
});

test('a grid wider than the texture limit is drawn and picked across its pages @long', async ({ demo }) => {
  const heightAt = (column) => 100 + 3 * Math.sin(column / 3);
  await demo.openWall();
  await demo.hidePanels();
  await demo.choose(asciiGrid('long.asc', 8300, 9, heightAt));
  // The pages meet at columns 2767 and 5534.
  for (const x of [27_670, 55_340, 82_900]) {
    await demo.follow({
      file: 'long.asc',
      camera: `${x},230,40,0,-90,100`,
      exaggeration: 1,
      near: 1,
      fullDetail: true,
      multisample: false,
    });
    for (const pixel of [100, 155, 165, 220]) {
      const { depth, exact } = await demo.hover(pixel, 100);
      assertClose(depth, exact, 0.02, `near x = ${x}`);
    }
  }
});

test('2000 mixed inputs and 20 terrain swaps leave GPU resources and the heap flat @long', async ({ demo, page }) => {
  test.slow();
  await demo.openWall();
  await demo.hidePanels();
  const session = await page.context().newCDPSession(page);
  const other = asciiGrid('other.asc', 257, 257, (column, row) => column + row);
  const mouse = (type, x, y, more) => session.send('Input.dispatchMouseEvent', { type, x, y, ...more });
  const key = (name) => session.send('Input.dispatchKeyEvent', { type: 'keyDown', key: name });

  /** Twenty inputs, sent without waiting for frames as a hand would. */
  const burst = (n) => {
    const [x, y] = [130 + (n % 7) * 9, 90 + (n % 5) * 8];
    const drag = (button, buttons) => [
      mouse('mousePressed', x, y, { button, buttons, clickCount: 1 }),
      ...[8, 16, 6].map((by) => mouse('mouseMoved', x + by, y + by / 2, { button, buttons })),
      mouse('mouseReleased', x + 6, y + 3, { button, clickCount: 1 }),
    ];
    return Promise.all([
      ...[3, 2, 1].map((by) => mouse('mouseMoved', x - by, y)),
      ...drag('left', 1),
      ...drag('right', 2),
      ...[-60, 60].map((deltaY) => mouse('mouseWheel', x, y, { deltaX: 0, deltaY })),
      ...['Enter', 'Enter', 'Delete', 'Delete', n % 2 ? 'r' : 'w'].map(key),
    ]);
  };
  const run = async (swaps) => {
    for (let swap = 0; swap < swaps; swap++) {
      await demo.choose(swap % 2 ? WALL_FILE : other);
      for (let n = 0; n < 5; n++) await burst(5 * swap + n);
      await demo.idle();
    }
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return { live: (await demo.gpu()).live, heap: usedSize + backingStorageSize };
  };
  // A block holds 512 draws, and only a full one brings the overlay's pools into use.
  for (let draw = 0; draw < 520; draw++) await demo.hover(150 + (draw % 2), 110);
  const warm = await run(4);
  const after = await run(20);
  console.log(`GPU resources ${warm.live.length} → ${after.live.length}; heap ${warm.heap} → ${after.heap} bytes`);
  // The picker has up to three reads in flight, as picks happen to overlap. The overlay takes turns with two
  // blocks. Its own read-back queue grows to fetch the 512 flags of a full one, and gives that buffer back afterwards.
  const poolOf = ({ label, size }) => {
    if (label === 'depthpick read-back') return size === 4 * 512 ? 'flags' : 'picks';
    return label === 'depthpick draws' ? 'blocks' : null;
  };
  for (const [pool, least, most] of [
    ['picks', 1, 3],
    ['blocks', 2, 2],
    ['flags', 0, 0],
  ]) {
    const { length } = after.live.filter((resource) => poolOf(resource) === pool);
    expect(length, pool).toBeGreaterThanOrEqual(least);
    expect(length, pool).toBeLessThanOrEqual(most);
  }
  // Sorted, as a queue that shrinks replaces its buffer of results.
  const unpooled = ({ live }) => live.flatMap((resource) => (poolOf(resource) ? [] : resource.label)).sort();
  expect(unpooled(warm)).toContain('heights');
  expect(unpooled(after)).toEqual(unpooled(warm));
  // Compiled code still grows a little. Keeping each terrain would add 5 MB.
  expect(after.heap - warm.heap).toBeLessThan(1e6);
});

test('the tallest grid goes to the GPU a slice a frame, with its index ready-made @long', async ({ demo, page }) => {
  await page.addInitScript(() => {
    // Counted in bytes between frames, which unlike time is the same on every machine.
    const { writeTexture } = GPUQueue.prototype;
    Object.assign(window, { sent: 0, mostSent: 0, heightsSent: 0 });
    GPUQueue.prototype.writeTexture = function (target, data, layout, size) {
      const { label, width } = target.texture;
      // An empty grid, and then a rough one, stand in until the terrain is ready.
      if (label === 'heights' && width > 257) window.heightsSent += size[0] * size[1];
      window.mostSent = Math.max(window.mostSent, (window.sent += (layout.bytesPerRow ?? 0) * size[1]));
      queueMicrotask(() => (window.sent = 0));
      writeTexture.call(this, target, data, layout, size);
    };
  });
  await demo.open('#v=1&size=8193');
  expect(await page.evaluate(() => window.heightsSent)).toBe(8193 ** 2);
  expect(await page.evaluate(() => window.mostSent)).toBeLessThan(45e6);
  const { depth, exact } = await demo.picks();
  assertClose(depth, exact, 40);
});
