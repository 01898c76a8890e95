// When autoDepth trusts the depth under the pointer, with picks that come back late but in order.
import { expect, test } from 'vitest';
import { followDepth } from '../../../src/adapters/controls/follow-depth.ts';
import { seededRandom } from '../../support/random.js';

const idle = () => new Promise(setImmediate);

/** A camera at the origin that looks along z, at a row of walls 100 CSS pixels wide. */
function viewOf(depths) {
  const page = new EventTarget();
  Object.assign(page, {
    ownerDocument: { defaultView: page },
    getBoundingClientRect: () => ({ left: 0, top: 0, width: 100 * depths.length, height: 100 }),
  });
  const inFlight = [];
  // Picks that are asked for together come back together.
  let batch;
  const pick = async ({ clientX }) => {
    const depth = depths[Math.floor(clientX / 100)];
    await (batch ??= new Promise((resolve) => inFlight.push(resolve)));
    return depth ? { point: [0, 0, depth] } : null;
  };
  let [tell, pointer, isHovering] = [];
  const hover = async () => {
    if (isHovering) return;
    isHovering = true;
    for (let asked; asked !== pointer;) {
      batch = undefined;
      const picking = pick((asked = pointer));
      batch = undefined;
      tell(await picking);
    }
    isHovering = false;
  };
  const view = {
    target: 30,
    send(type, wall, across = 50) {
      [pointer, batch] = [{ clientX: 100 * wall + across, clientY: 50 }];
      page.dispatchEvent(Object.assign(new Event(type), pointer, { pointerId: 1, buttons: 0, deltaY: -100 }));
      void hover();
    },
    answerOne: () => ((batch = undefined), inFlight.shift()?.(), idle()),
    async answerAll() {
      while (inFlight.length > 0) await view.answerOne();
    },
  };
  followDepth(
    { pick, onHover: (listener) => ((tell = listener), () => {}), destroy() {} },
    {
      controls: {},
      start() {},
      element: () => page,
      heading: () => [],
      target: () => [0, 0, view.target],
      measure: (point) => ({ target: view.target, point: point[2], least: 0, most: Infinity }),
      allows: () => true,
      slide: (further) => void (view.target += further),
    },
  );
  return view;
}

test('the wheel never zooms toward a farther wall that the pointer has only passed', async () => {
  const random = seededRandom(1);
  // A cautious step allows for a wall four times as near.
  const depths = [10, 20, 35];
  let trusted = 0;
  for (let round = 0; round < 1000; round++) {
    const view = viewOf(depths);
    let wall = 0;
    for (let step = 0; step < 30; step++) {
      const toss = random();
      if (toss < 0.35) view.send('pointermove', (wall = Math.floor(random(0, depths.length))));
      else if (toss < 0.85) await view.answerOne();
      else {
        view.send('wheel', wall);
        expect(view.target, `round ${round}, step ${step}`).toBeLessThanOrEqual(depths[wall]);
        trusted += view.target === depths[wall];
      }
    }
    view.send('pointermove', wall);
    await view.answerAll();
    expect(view.target).toBe(depths[wall]);
  }
  expect(trusted).toBeGreaterThan(100);
});

test('after a drag the wheel is cautious until a new pick is back, even where the drag began', async () => {
  const depths = [35];
  const view = viewOf(depths);
  for (const type of ['pointermove', 'pointerdown']) {
    view.send(type, 0);
    await view.answerAll();
  }
  expect(view.target).toBe(35);
  depths[0] = 10;
  view.send('pointerup', 0);
  view.send('wheel', 0);
  expect(view.target).toBeLessThanOrEqual(10);
  await view.answerAll();
  expect(view.target).toBe(10);
});

test.each([1, 2, 8, 16])(
  'a move of %i pixels onto a much nearer wall is allowed for before its pick is back',
  async (move) => {
    for (const behind of [500, undefined]) {
      const view = viewOf([behind, 10]);
      view.send('pointermove', 0, 100 - move);
      await view.answerAll();
      expect(view.target).toBe(behind ?? 30);
      view.send('pointermove', 1, 0);
      view.send('wheel', 1, 0);
      expect(view.target).toBe(10);
    }
  },
);

test('a trembling hand doesn’t slow the zoom, and a near wall beside a still one doesn’t stop it', async () => {
  const view = viewOf([500, 10]);
  view.send('pointermove', 0);
  await view.answerAll();
  for (const across of [51, 53, 49, 60]) {
    view.send('wheel', 0, across);
    expect(view.target).toBe(500);
  }
  view.send('wheel', 0, 98);
  await view.answerAll();
  view.send('wheel', 0, 98);
  expect(view.target).toBe(500);
});
