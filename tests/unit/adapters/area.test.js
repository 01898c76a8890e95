import { expect, test } from 'vitest';
import { contains, shareOf, touches, without } from '../../../src/adapters/frame/area.ts';
import { afterClear, afterWrite } from '../../../src/adapters/frame/depth-contents.ts';
import { seededRandom } from '../../support/random.js';

const SIZE = { width: 7, height: 6 };
const CELLS = Array.from({ length: 42 }, (_, i) => [((i % 7) + 0.5) / 7, (Math.floor(i / 7) + 0.5) / 6]);

test('a region with holes touches an area just where they share a cell, and is gone with its last cell', () => {
  const random = seededRandom(1);
  const below = (count) => Math.floor(random(0, count));
  const box = ([x, y] = [below(7), below(6)]) => shareOf([x, y, 1 + below(7 - x), 1 + below(6 - y)], SIZE);
  for (let run = 0; run < 300; run++) {
    let region = { area: box([0, 0]), holes: [] };
    while (region) {
      const area = box();
      const cells = CELLS.filter((cell) => contains(region, cell));
      const shared = cells.filter((cell) => contains({ area, holes: [] }, cell));
      expect(touches(region, area)).toBe(shared.length > 0);
      [region] = without(region, area);
      expect(Boolean(region)).toBe(shared.length < cells.length);
    }
  }
});

test('depth that is written at a new place in every frame stays a short list, which still covers it all', () => {
  let contents = [];
  for (let frame = 1; frame <= 500; frame++) {
    const area = [frame / 1000, frame / 1000, 0.3, 0.3];
    contents = afterWrite(afterClear(contents, area), area, frame);
  }
  // Slivers are merged once there are over 64.
  expect(contents.length).toBeLessThanOrEqual(65);
  expect(contents.some((occupant) => contains(occupant, [0.01, 0.01]))).toBe(true);
});
