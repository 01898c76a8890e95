import { firstObstacle, type Heightfield, type Vec3 } from 'depthpick';
import type { Curvature } from '../../model/curvature.js';
import { eyeOver, groundPath } from '../../model/ground-path.js';
import { clamp, DEGREE, lerp, mix } from '../../model/math.js';
import type { GroundScale } from '../../model/terrain/ground-scale.js';
import type { Terrain } from '../../model/terrain/terrain.js';

/** Lengths are on the ground, and points in the terrain's own coordinates. */
export interface Measurement {
  straight: number;
  level: number;
  /** Null where the way leads over a hole. */
  overGround: number | null;
  /** The line that is drawn, straight on the map, is notably longer than the shortest way. */
  isDetour: boolean;
  rise: number;
  /** Degrees, upward from the first point. */
  slope: number;
  /** The line of sight, from eye to eye. */
  sight: [Vec3, Vec3];
  /** Where it is first under the ground; null when it is clear. */
  blockedAt: Vec3 | null;
}

/** The line is cut into this many parts, each short enough to have one scale. */
const PARTS = 64;
const NOTABLE_DETOUR = 1.001;

/** The level length of the line as it is drawn, up to the start of each part and to its end. */
function lengthsAlong(scale: GroundScale, from: Vec3, to: Vec3): number[] {
  const reached = [0];
  for (let part = 0; part < PARTS; part++) {
    reached.push(reached[part] + scale.between(lerp(from, to, part / PARTS), lerp(from, to, (part + 1) / PARTS)));
  }
  return reached;
}

function lengthOverGround(field: Heightfield, from: Vec3, to: Vec3, reached: number[]): number | null {
  const runs = groundPath(field, from, to);
  const [run] = runs;
  if (runs.length !== 1 || run[0].along > 1e-9 || run[run.length - 1].along < 1 - 1e-9) return null;
  const levelAt = (along: number): number => {
    const part = clamp(Math.floor(along * PARTS), 0, PARTS - 1);
    return mix(reached[part], reached[part + 1], along * PARTS - part);
  };
  return run
    .slice(1)
    .reduce(
      (sum, { along, point }, i) =>
        sum + Math.hypot(levelAt(along) - levelAt(run[i].along), point[1] - run[i].point[1]),
      0,
    );
}

export function measure(
  { field, scale }: Pick<Terrain, 'field' | 'scale'>,
  from: Vec3,
  to: Vec3,
  eyeHeight: number,
  curvature?: Curvature,
): Measurement {
  const [level, rise] = [scale.between(from, to), to[1] - from[1]];
  const reached = lengthsAlong(scale, from, to);
  const sight: [Vec3, Vec3] = [eyeOver(field, from, eyeHeight), eyeOver(field, to, eyeHeight)];
  return {
    straight: Math.hypot(level, rise),
    level,
    overGround: lengthOverGround(field, from, to, reached),
    isDetour: reached[PARTS] > NOTABLE_DETOUR * level + 1e-6,
    rise,
    slope: Math.atan2(rise, level) / DEGREE,
    sight,
    blockedAt: firstObstacle(field, { eye: sight[0], target: sight[1], ...curvature }),
  };
}
