import { seededRandom } from '../../support/random.js';

/**
 * Sets of `count` rays, 6 numbers each, in no coherent order. Every ray starts above the ground and over the field,
 * so no method can dismiss one by the field's outline.
 *
 * - steep: 30° to 90° down, from above the highest peak, at a random point of the surface.
 * - grazing: 1° to 10° down, at a random point of the surface 5% to 50% of the field's width away.
 * - missing: from between the ground and the highest peak, 2° down to 10° up, and hitting nothing.
 * - mixed: a third of each, interleaved.
 */
export function makeRaySets(field, count) {
  const between = seededRandom(11);
  const width = (field.columns - 1) * field.cellSize[0];
  const depth = (field.rows - 1) * field.cellSize[1];
  const [low, high] = field.heightRange;

  const surfacePoint = () => {
    const [x, z] = [between(0, width), between(0, depth)];
    return [x, field.heightAt(x, z), z];
  };
  const heading = (leastDegrees, mostDegrees) => {
    const pitch = (between(leastDegrees, mostDegrees) * Math.PI) / 180;
    const yaw = between(0, 2 * Math.PI);
    return [Math.cos(pitch) * Math.cos(yaw), Math.sin(pitch), Math.cos(pitch) * Math.sin(yaw)];
  };
  const toward = (target, direction, distance) => ({
    origin: target.map((value, axis) => value - distance * direction[axis]),
    direction,
  });

  const proposals = {
    steep() {
      const [target, direction] = [surfacePoint(), heading(-90, -30)];
      return toward(target, direction, (target[1] - high - between(0, high - low)) / direction[1]);
    },
    grazing: () => toward(surfacePoint(), heading(-10, -1), between(0.05, 0.5) * width),
    missing() {
      const [x, ground, z] = surfacePoint();
      const ray = { origin: [x, between(ground, high), z], direction: heading(-2, 10) };
      return field.raycast(ray) ? null : ray;
    },
  };
  const startsAboveGround = ({ origin: [x, y, z] }) => y > (field.heightAt(x, z) ?? Infinity);

  const fill = (kinds) => {
    const rays = new Float64Array(6 * count);
    for (let i = 0; i < count;) {
      const ray = proposals[kinds[i % kinds.length]]();
      if (ray && startsAboveGround(ray)) rays.set([...ray.origin, ...ray.direction], 6 * i++);
    }
    return rays;
  };
  const kinds = Object.keys(proposals);
  return { mixed: fill(kinds), ...Object.fromEntries(kinds.map((kind) => [kind, fill([kind])])) };
}
