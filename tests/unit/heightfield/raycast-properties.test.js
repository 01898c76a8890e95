import { Heightfield } from 'depthpick';
import { describe, expect, test } from 'vitest';
import { bruteForce, trianglesOf } from './brute-force.js';
import { castDistance, expectClose, makeField, rayOf, seededRandom } from './helpers.js';

// DEPTHPICK_SEEDS=100 turns this file into a long search.
const SEEDS = Array.from({ length: Number(process.env.DEPTHPICK_SEEDS ?? 2) }, (_, i) => i + 1);
const SIZES = [
  [2, 2],
  [3, 130],
  [70, 2],
  [9, 9],
  [18, 35],
];
const PLACEMENTS = [
  { cellSize: [1, 1], origin: [0, 0, 0] },
  { cellSize: [0.1, 0.7], origin: [-3.3, 0.1, 7.7] },
  { cellSize: [30.87, 21.3], origin: [5_000_000, 1234.5, -5_000_000] },
  { cellSize: [0.3, 1 / 3], origin: [5_000_000.1, 0, 5_000_000] },
];

/** Whole-number heights, so that rays on the lattice meet vertices, edges and planes exactly. */
const TERRAINS = {
  flat: () => () => 3,
  terraces: () => (c, r) => ((c >> 2) + (r >> 3)) % 3,
  noise: (random) => () => random.integer(-3, 3),
  spikes: (random) => () => (random.chance(0.04) ? random.integer(-40, 40) : 0),
  'scattered holes': (random) => () => (random.chance(0.2) ? NaN : random.integer(0, 2)),
  'wide holes': () => (c, r) => ((c + 3) % 12 < 3 || (r + 3) % 20 < 3 || (c < 2 && r < 2) ? (c + r) % 2 : NaN),
};

const along = ({ origin, direction }, t) => origin.map((value, axis) => value + t * direction[axis]);

function toWorld({ origin: [u, y, v], direction: [du, dy, dv] }, { cellSize, origin }) {
  return rayOf(
    [origin[0] + u * cellSize[0], origin[1] + y, origin[2] + v * cellSize[1]],
    [du * cellSize[0], dy, dv * cellSize[1]],
  );
}

/** Through a vertex or the middle of an edge, or just by it; often vertical, level, or along grid lines and diagonals. */
function latticeRay(random, { heights, columns, rows }) {
  const column = random.integer(0, columns - 1);
  const row = random.integer(0, rows - 1);
  const nudge = () => (random.chance(0.2) ? random.integer(-1, 1) / 2 : 0);
  const target = [column + nudge(), (heights[row * columns + column] || 0) + nudge(), row + nudge()];
  const reach = random.chance(0.7) ? 1 : 5;
  const direction = [0, 0, 0].map(() => random.integer(-reach, reach));
  if (direction.every((value) => value === 0)) direction[1] = -1;
  return rayOf(along(rayOf(target, direction), random.chance(0.2) ? 0 : -random.integer(-1, 40)), direction);
}

/** From above, below, inside or outside the field's box, toward a point in or near it. */
function generalRay(random, field) {
  const [low, high] = field.heightRange ?? [0, 0];
  const near = (margin) => [
    random.between(-margin, field.columns - 1 + margin),
    random.between(low - margin, high + margin),
    random.between(-margin, field.rows - 1 + margin),
  ];
  const origin = near(random.chance(0.5) ? 0.5 : 30);
  return rayOf(
    origin,
    near(0.3).map((value, axis) => value - origin[axis]),
  );
}

describe.each(SEEDS)('seed %i', (seed) => {
  describe.each(Object.keys(TERRAINS))('%s', (terrain) => {
    test('rays through vertices and along edges match exact arithmetic, wherever the field is placed', () => {
      const random = seededRandom(seed);
      let hits = 0;
      for (const [columns, rows] of SIZES) {
        const lattice = makeField(columns, rows, TERRAINS[terrain](random));
        const triangles = trianglesOf(lattice);
        const fields = PLACEMENTS.map(
          (place) => new Heightfield({ heights: lattice.heights, columns, rows, ...place }),
        );
        for (let i = 0; i < 500; i++) {
          const latticeForm = latticeRay(random, lattice);
          const { t } = bruteForce(triangles, latticeForm);
          if (t < Infinity) hits++;
          for (const field of fields) {
            const ray = toWorld(latticeForm, field);
            const context = { columns, rows, origin: field.origin, latticeForm };
            const tolerance = field.origin[0] > 1e6 ? 1e-5 : 1e-9;
            expectClose(castDistance(field, ray), t * Math.hypot(...ray.direction), tolerance, context);
          }
          // A ray that stops on the lattice, short of its hit, often stops in the plane of some other triangle.
          const limit = random.integer(0, 80) / 2;
          if (limit < t) expect(lattice.raycast(latticeForm, limit * Math.hypot(...latticeForm.direction))).toBeNull();
        }
      }
      expect(hits).toBeGreaterThan(500);
    });

    test('general rays match brute force in distance, point and normal', () => {
      const random = seededRandom(seed);
      let hits = 0;
      SIZES.forEach(([columns, rows], size) => {
        const heightOf = TERRAINS[terrain](random);
        const field = makeField(columns, rows, (c, r) => 1.37 * heightOf(c, r), PLACEMENTS[(size + seed) % 4]);
        const triangles = trianglesOf(field);
        for (let i = 0; i < 250; i++) {
          const ray = toWorld(generalRay(random, field), field);
          const { t, normal } = bruteForce(triangles, ray);
          const hit = field.raycast(ray);
          expectClose(hit?.distance ?? Infinity, t * Math.hypot(...ray.direction), 1e-5, ray);
          if (!hit) continue;
          hits++;
          expectClose(hit.point, along(ray, t), 1e-5, ray);
          expectClose(hit.normal, normal, 1e-7, ray);
        }
      });
      expect(hits).toBeGreaterThan(100);
    });
  });

  test.each(PLACEMENTS)('no ray leaks through a seam at origin $origin', (placement) => {
    const random = seededRandom(seed);
    const [columns, rows] = [300, 277];
    const field = makeField(columns, rows, () => random.between(0, 5), placement);
    for (let i = 0; i < 10_000; i++) {
      const [c, r] = [random.integer(0, columns - 2), random.integer(0, rows - 2)];
      const corners = [
        [c, r],
        [c + 1, r],
        [c, r + 1],
      ].map(([u, v]) => [u, field.heights[v * columns + u], v]);
      const [start, end] = [corners[i % 3], corners[(i + 1) % 3]];
      const share = random.chance(0.3) ? 0 : random.between(0, 1);
      const target = start.map((value, axis) => value + share * (end[axis] - value));
      // Components of every magnitude, down to rays that drift off a grid line by less than rounding.
      const direction = [0, 0, 0].map(
        () => random.between(-1, 1) * (random.chance(0.3) ? 10 ** -random.integer(0, 18) : 1),
      );
      direction[i % 3] += 0.1 * Math.sign(direction[i % 3]);
      const back = 10 ** random.between(0, 5);
      const ray = toWorld(rayOf(along(rayOf(target, direction), -back), direction), field);
      const toTarget = back * Math.hypot(...ray.direction);
      const distance = castDistance(field, ray);
      expectClose(Math.max(distance, toTarget), toTarget, 1e-2, ray);
    }
  });

  test('long rays over a tall pyramid match brute force', () => {
    const random = seededRandom(seed);
    const field = makeField(270, 67, (c, r) => 9 * Math.sin(c / 23) * Math.cos(r / 11) + random.between(0, 1));
    const triangles = trianglesOf(field);
    for (let i = 0; i < 100; i++) {
      const ray = generalRay(random, field);
      expectClose(castDistance(field, ray), bruteForce(triangles, ray).t * Math.hypot(...ray.direction), 1e-8, ray);
    }
  });

  test.each([
    [1200, 3],
    [3, 1200],
    [90, 90],
  ])('long lattice rays over %i × %i match exact arithmetic', (columns, rows) => {
    const random = seededRandom(seed);
    const lattice = makeField(columns, rows, () => (random.chance(0.004) ? random.integer(-9, 9) : 0));
    const triangles = trianglesOf(lattice);
    const field = new Heightfield({ heights: lattice.heights, columns, rows, ...PLACEMENTS[1] });
    const spikes = [...lattice.heights.keys()].filter((index) => lattice.heights[index] !== 0);
    for (let i = 0; i < 100; i++) {
      // Level, through a spike or its very tip, along a grid line or a diagonal.
      const spike = spikes[random.integer(0, spikes.length - 1)];
      const target = [spike % columns, lattice.heights[spike] / random.integer(1, 2), Math.floor(spike / columns)];
      const sign = () => (random.chance(0.5) ? 1 : -1);
      const direction = [columns > 3 ? sign() : 0, 0, rows > 3 ? sign() : 0];
      const latticeForm = rayOf(along(rayOf(target, direction), -random.integer(0, 1200)), direction);
      const ray = toWorld(latticeForm, field);
      const { t } = bruteForce(triangles, latticeForm);
      expectClose(castDistance(field, ray), t * Math.hypot(...ray.direction), 1e-9, latticeForm);
    }
  });

  test('maxDistance keeps the hits within it and drops the others', () => {
    const random = seededRandom(seed);
    const field = makeField(40, 23, TERRAINS.noise(random), PLACEMENTS[1]);
    for (let i = 0; i < 2000; i++) {
      const ray = toWorld(generalRay(random, field), field);
      const distance = castDistance(field, ray);
      const limit = random.between(0, 20);
      expectClose(castDistance(field, ray, limit), distance <= limit ? distance : Infinity, 1e-12, ray);
      expectClose(castDistance(field, ray, distance), distance, 1e-12, ray);
    }
  });

  test('raycastMany gives the distances of raycast', () => {
    const random = seededRandom(seed);
    const field = makeField(40, 23, TERRAINS['scattered holes'](random), PLACEMENTS[2]);
    const rays = Array.from({ length: 1000 }, (_, i) =>
      toWorld((i % 2 ? generalRay : latticeRay)(random, field), field),
    );
    const packed = Float64Array.from(rays.flatMap((ray) => [...ray.origin, ...ray.direction]));
    const distances = new Float64Array(rays.length);
    for (const limit of [undefined, 300]) {
      field.raycastMany(packed, distances, limit);
      expect([...distances]).toEqual(rays.map((ray) => castDistance(field, ray, limit)));
      expect(distances).toContain(Infinity);
      expect(distances.some(Number.isFinite)).toBe(true);
    }
  });

  test('heightAt agrees with a vertical ray by brute force, on rims and borders too', () => {
    const random = seededRandom(seed);
    const lattice = makeField(11, 7, TERRAINS['scattered holes'](random));
    const triangles = trianglesOf(lattice);
    for (const placement of PLACEMENTS) {
      const field = new Heightfield({ heights: lattice.heights, columns: 11, rows: 7, ...placement });
      for (let u = -0.5; u <= 10.5; u += 0.25) {
        for (let v = -0.5; v <= 6.5; v += 0.25) {
          const down = rayOf([u, 10, v], [0, -1, 0]);
          const [x, y, z] = toWorld(down, field).origin;
          expectClose(field.heightAt(x, z) ?? -Infinity, y - bruteForce(triangles, down).t, 1e-7, { u, v });
        }
      }
    }
  });

  test('after update, casts and heightRange follow the new samples', () => {
    const random = seededRandom(seed);
    const field = makeField(35, 19, () => 0);
    for (let edit = 0; edit < 60; edit++) {
      const [column, row] = [random.integer(0, 34), random.integer(0, 18)];
      const columns = random.integer(1, Math.min(6, 35 - column));
      const rows = random.integer(1, Math.min(6, 19 - row));
      const height = random.chance(0.2) ? NaN : random.integer(-edit, edit);
      for (let r = row; r < row + rows; r++) field.heights.fill(height, r * 35 + column, r * 35 + column + columns);
      field.update({ column, row, columns, rows });

      const samples = field.heights.filter((sample) => !Number.isNaN(sample));
      expectClose(field.heightRange, [Math.min(...samples), Math.max(...samples)], 0);
      const triangles = trianglesOf(field);
      for (let i = 0; i < 20; i++) {
        const [u, v] = [random.between(column - 1, column + columns), random.between(row - 1, row + rows)];
        const ray = rayOf([u, 70, v], [random.between(-0.01, 0.01), -1, 0]);
        expectClose(castDistance(field, ray), bruteForce(triangles, ray).t * Math.hypot(...ray.direction), 1e-9, ray);
      }
    }
  });
});
