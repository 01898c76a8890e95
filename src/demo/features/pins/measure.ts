import type { Heightfield, Vec3 } from 'depthpick';
import { addScaled, DEGREE, distance, normalize, subtract } from '../../model/math.js';
import { groundPath, type GroundPoint } from '../../model/ground-path.js';

export interface Measurement {
  straight: number;
  level: number;
  /** Null where the way leads over a hole. */
  overGround: number | null;
  rise: number;
  /** Degrees, upward from the first point. */
  slope: number;
  ground: GroundPoint[][];
  /** The line of sight, from eye to eye. */
  sight: [Vec3, Vec3];
  /** Where the ground first cuts it; null when it is clear. */
  blockedAt: Vec3 | null;
}

function lengthOf(runs: GroundPoint[][]): number | null {
  const [run] = runs;
  if (runs.length !== 1 || run[0].along > 1e-9 || run[run.length - 1].along < 1 - 1e-9) return null;
  return run.slice(1).reduce((sum, { point }, i) => sum + distance(run[i].point, point), 0);
}

function firstObstacle(field: Heightfield, [from, to]: [Vec3, Vec3]): Vec3 | null {
  const length = distance(from, to);
  if (length === 0) return null;
  // A hair above the line, so that eyes at ground level aren't blocked by the ground they lie on.
  const hair = 1e-6 * Math.max(...field.cellSize);
  const ray = { origin: addScaled(from, [0, 1, 0], hair), direction: normalize(subtract(to, from)) };
  return field.raycast(ray, length)?.point ?? null;
}

export function measure(field: Heightfield, from: Vec3, to: Vec3, eyeHeight: number): Measurement {
  const [east, rise, south] = subtract(to, from);
  const level = Math.hypot(east, south);
  const ground = groundPath(field, from, to);
  const sight: [Vec3, Vec3] = [addScaled(from, [0, 1, 0], eyeHeight), addScaled(to, [0, 1, 0], eyeHeight)];
  return {
    straight: distance(from, to),
    level,
    overGround: lengthOf(ground),
    rise,
    slope: Math.atan2(rise, level) / DEGREE,
    ground,
    sight,
    blockedAt: firstObstacle(field, sight),
  };
}
