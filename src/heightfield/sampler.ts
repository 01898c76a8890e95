import type { RayLike, Vec3, Vec3Like } from '../projection/types.js';
import { badType, badValue, checkedRay, checkInteger, checkObject } from './checks.js';
import type { Heightfield } from './heightfield.js';
import type { MarchOptions, MarchResult } from './types.js';

/** A sample outside the field or over a hole has no clearance, and is not below the terrain. */
export function isBelow(clearance: number | null): boolean {
  return clearance !== null && clearance < 0;
}

/** What the march and the bisection share: their arguments, and the counted samples of the terrain along a ray. */
export class RaySampler {
  readonly stepSize: number;
  readonly maxSteps: number;
  private readonly field: Heightfield;
  private readonly origin: Vec3;
  private readonly direction: Vec3;
  private readonly onSample: MarchOptions['onSample'];
  private steps = 0;

  constructor(field: Heightfield, ray: RayLike<Vec3Like>, options: MarchOptions) {
    if (typeof field?.heightAt !== 'function') throw badType('field', 'a Heightfield', field);
    const { origin, direction } = checkedRay(ray);
    checkObject('options', options, '{ stepSize?, maxSteps?, onSample? }');
    const { stepSize = 25, maxSteps = 150, onSample } = options;
    if (!Number.isFinite(stepSize) || stepSize <= 0) throw badValue('stepSize', 'a finite number above 0', stepSize);
    checkInteger('maxSteps', maxSteps, 0);
    if (stepSize * maxSteps === Infinity) throw badValue('stepSize × maxSteps', 'finite', Infinity);
    if (onSample !== undefined && typeof onSample !== 'function') throw badType('onSample', 'a function', onSample);

    const length = Math.hypot(direction[0], direction[1], direction[2]);
    this.stepSize = stepSize;
    this.maxSteps = maxSteps;
    this.field = field;
    this.origin = [origin[0], origin[1], origin[2]];
    this.direction = [direction[0] / length, direction[1] / length, direction[2] / length];
    this.onSample = onSample;
  }

  /** Takes a sample: the ray's height over the terrain at a distance, or null where there is no terrain. */
  clearanceAt(distance: number): number | null {
    const { origin, direction, onSample } = this;
    const height = this.field.heightAt(origin[0] + distance * direction[0], origin[2] + distance * direction[2]);
    const clearance = height === null ? null : origin[1] + distance * direction[1] - height;
    this.steps++;
    onSample?.(distance, isBelow(clearance));
    return clearance;
  }

  hit(distance: number): MarchResult {
    return { point: this.pointAt(distance), distance, hit: true, steps: this.steps };
  }

  miss(): MarchResult {
    const distance = this.maxSteps * this.stepSize;
    return { point: this.pointAt(distance), distance, hit: false, steps: this.steps };
  }

  private pointAt(distance: number): Vec3 {
    const { origin, direction } = this;
    return [
      origin[0] + distance * direction[0],
      origin[1] + distance * direction[1],
      origin[2] + distance * direction[2],
    ];
  }
}
