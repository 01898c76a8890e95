import { firstObstacle, type Heightfield, type Vec3 } from 'depthpick';
import type { Curvature } from '../../model/curvature.js';
import { eyeOver, groundPath, type GroundPoint } from '../../model/ground-path.js';
import { DEGREE, distance, subtract } from '../../model/math.js';

/** Lengths are on the ground, and points in the terrain's own coordinates. */
export interface Measurement {
  straight: number;
  level: number;
  /** Null where the way leads over a hole. */
  overGround: number | null;
  rise: number;
  /** Degrees, upward from the first point. */
  slope: number;
  /** The line of sight, from eye to eye. */
  sight: [Vec3, Vec3];
  /** Where it is first under the ground; null when it is clear. */
  blockedAt: Vec3 | null;
}

function lengthOf(runs: GroundPoint[][], unstretched: (point: Vec3) => Vec3): number | null {
  const [run] = runs;
  if (runs.length !== 1 || run[0].along > 1e-9 || run[run.length - 1].along < 1 - 1e-9) return null;
  return run.slice(1).reduce((sum, { point }, i) => sum + distance(unstretched(run[i].point), unstretched(point)), 0);
}

export function measure(
  field: Heightfield,
  from: Vec3,
  to: Vec3,
  eyeHeight: number,
  curvature: Curvature = { earthRadius: Infinity, groundScale: [1, 1] },
): Measurement {
  const { groundScale } = curvature;
  const unstretched = ([x, y, z]: Vec3): Vec3 => [x * groundScale[0], y, z * groundScale[1]];
  const [east, rise, south] = unstretched(subtract(to, from));
  const level = Math.hypot(east, south);
  const sight: [Vec3, Vec3] = [eyeOver(field, from, eyeHeight), eyeOver(field, to, eyeHeight)];
  return {
    straight: Math.hypot(level, rise),
    level,
    overGround: lengthOf(groundPath(field, from, to), unstretched),
    rise,
    slope: Math.atan2(rise, level) / DEGREE,
    sight,
    blockedAt: firstObstacle(field, { eye: sight[0], target: sight[1], ...curvature }),
  };
}
