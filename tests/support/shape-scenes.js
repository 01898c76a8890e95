import { seededRandom } from './random.js';

/** Wanders over the ground from the origin to [width, _, depth], in `stepsAcross` steps for the whole width. */
export function meander(seed, segments, [width, , depth], stepsAcross = 400) {
  const random = seededRandom(seed);
  const step = width / stepsAcross;
  let [x, z, heading, turn] = [width / 2, depth / 2, random(0, 7), 0];
  return Array.from({ length: segments + 1 }, () => {
    turn = 0.8 * turn + random(-0.1, 0.1);
    heading += turn;
    if (Math.abs(x + step * Math.cos(heading) - width / 2) > 0.49 * width) heading = Math.PI - heading;
    if (Math.abs(z + step * Math.sin(heading) - depth / 2) > 0.49 * depth) heading = -heading;
    return [(x += step * Math.cos(heading)), 0, (z += step * Math.sin(heading))];
  });
}

/** Lobed rings, in no order, which together have about half the ground's area. */
export function blobs(seed, count, vertices, [width, , depth]) {
  const random = seededRandom(seed);
  const size = Math.sqrt((0.5 * width * depth) / count / Math.PI);
  return Array.from({ length: count }, () => {
    const [x, z, phase] = [random(0, width), random(0, depth), random(0, 7)];
    return Array.from({ length: vertices }, (_, i) => {
      const angle = (2 * Math.PI * i) / vertices;
      const radius = size * (1 + 0.2 * Math.sin(3 * angle + phase) + 0.1 * Math.sin(7 * angle) + random(-0.02, 0.02));
      return [x + radius * Math.cos(angle), 0, z + radius * Math.sin(angle)];
    });
  });
}
