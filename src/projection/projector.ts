import { mat4d, vec4d } from 'wgpu-matrix';
import { checkFinite, checkNumbers, checkPositive, describe } from './checks.js';
import { checkedDepthRange, type DepthRange } from './depth-range.js';
import { invert, ROUNDING } from './invert.js';
import { checkedLogDepth, logCurveOf, type LogDepth } from './log-depth.js';
import type { Ray, Rectangle, Vec3, Vec3Like } from './types.js';
import { checkedVector } from './vector.js';
import { checkedViewport } from './viewport.js';

/** The range of z / w that a projection gives: 0..1 for WebGPU's matrices, −1..1 for WebGL's. */
export type ClipDepth = 'zero-to-one' | 'minus-one-to-one';

/** A camera as it was when a frame was drawn, and how that frame stores depth. */
export interface ProjectorOptions {
  /** World to view space, column-major. */
  view: ArrayLike<number>;
  /** View to clip space, column-major. */
  projection: ArrayLike<number>;
  /**
   * The frame's width in pixels: the canvas's, or that of the target drawn into. The depth texture may have another.
   */
  width: number;
  /** The frame's height in pixels. */
  height: number;
  /** The camera's part of the frame as [x, y, width, height], from the top left. Default: all of it. */
  viewport?: ArrayLike<number>;
  /** For a renderer that writes logarithmic depth. */
  logDepth?: LogDepth;
  /** True when the near plane is at depth 1. Default false. */
  reversedDepth?: boolean;
  /** The projection's clip range for z: 'minus-one-to-one' for WebGL matrices. Default 'zero-to-one'. */
  clipDepth?: ClipDepth;
  /** [min, max], as given to `gl.depthRange` or as a viewport's `minDepth` and `maxDepth`. Default [0, 1]. */
  depthRange?: ArrayLike<number>;
}

/** z' = (z + w) / 2: from WebGL's clip range to the value its depth buffer holds. */
const HALVE_DEPTH_RANGE = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.5, 0, 0, 0, 0.5, 1];

const WORLD_ORIGIN: Readonly<Vec3> = [0, 0, 0];

const transform = (vector: number[], matrix: Float64Array): number[] => vec4d.transformMat4(vector, matrix, vector);

function checkedInverse(name: string, matrix: Float64Array): Float64Array {
  const inverse = invert(matrix);
  if (!inverse) throw new RangeError(`${name} must be an invertible matrix, got the singular ${describe(matrix)}`);
  return inverse;
}

/**
 * A snapshot of a camera that maps between world points and pixels with depth, in f64. Make a new one when the camera
 * moves. Pixels count from the frame's top left.
 *
 * @example
 * const projector = new Projector({ view, projection, width: canvas.width, height: canvas.height });
 * const { origin, direction } = projector.ray(x, y);
 * const label = projector.worldToScreen([10, 0, -5]); // [x, y, depth], or null behind the camera
 */
export class Projector {
  /** The frame's width in pixels. */
  readonly width: number;
  /** The frame's height in pixels. */
  readonly height: number;
  /** The camera's part of the frame: all of it, unless one was given. */
  readonly viewport: Readonly<Rectangle>;
  /** True when the near plane is at depth 1. */
  readonly reversedDepth: boolean;
  /** Undefined when the buffer holds the hardware's depth. */
  readonly logDepth: LogDepth | undefined;
  /** The part of 0..1 that the camera's depth is stored in: all of it, unless one was given. */
  readonly depthRange: DepthRange;
  // Kept apart: their product would mix a translation of millions into terms that must cancel exactly.
  readonly #view: Float64Array;
  readonly #projection: Float64Array;
  readonly #inverseView: Float64Array;
  readonly #inverseProjection: Float64Array;

  constructor(options: ProjectorOptions) {
    const { view, projection, width, height, viewport, logDepth, depthRange } = options;
    const { reversedDepth = false, clipDepth = 'zero-to-one' } = options;
    checkNumbers('view', view, 16);
    checkNumbers('projection', projection, 16);
    checkPositive('width', width);
    checkPositive('height', height);
    if (typeof reversedDepth !== 'boolean') {
      throw new TypeError(`reversedDepth must be true or false, got ${describe(reversedDepth)}`);
    }
    if (clipDepth !== 'zero-to-one' && clipDepth !== 'minus-one-to-one') {
      throw new TypeError(`clipDepth must be "zero-to-one" or "minus-one-to-one", got ${describe(clipDepth)}`);
    }
    this.width = width;
    this.height = height;
    this.viewport = viewport == null ? [0, 0, width, height] : checkedViewport(viewport, width, height);
    this.reversedDepth = reversedDepth;
    this.logDepth = logDepth == null ? undefined : checkedLogDepth(logDepth, projection);
    this.depthRange = depthRange == null ? [0, 1] : checkedDepthRange(depthRange);
    this.#view = Float64Array.from(view);
    this.#projection = Float64Array.from(projection);
    if (clipDepth === 'minus-one-to-one') mat4d.multiply(HALVE_DEPTH_RANGE, this.#projection, this.#projection);
    this.#inverseView = checkedInverse('view', this.#view);
    this.#inverseProjection = checkedInverse('projection', this.#projection);
  }

  /** `[x, y, depth]`, which may lie off the screen or outside `depthRange`; null behind a perspective camera. */
  worldToScreen(point: Vec3Like): Vec3 | null {
    const clip = transform(transform([...checkedVector('point', point), 1], this.#view), this.#projection);
    const w = clip[3];
    if (!(w > 0)) return null;
    const [min, max] = this.depthRange;
    let depth = min + (clip[2] / w) * (max - min);
    if (this.logDepth) {
      // A shader writes it, and no API maps that into the range.
      const { scale, octaves, shift } = logCurveOf(this.logDepth);
      depth = this.#reverse(Math.log2((w + shift) / scale) / octaves);
    }
    const [left, top, width, height] = this.viewport;
    return [left + ((clip[0] / w + 1) / 2) * width, top + ((1 - clip[1] / w) / 2) * height, depth];
  }

  /** The point that a pixel and its stored depth stand for; null at infinity. */
  screenToWorld(x: number, y: number, depth: number): Vec3 | null {
    checkFinite('depth', depth);
    if (this.logDepth) {
      const { scale, octaves, shift } = logCurveOf(this.logDepth);
      return this.#pointAtW(x, y, scale * 2 ** (octaves * this.#reverse(depth)) - shift);
    }
    const [min, max] = this.depthRange;
    const point = this.#screenToView(x, y, (depth - min) / (max - min));
    if (point[3] <= ROUNDING * Math.abs(this.#inverseProjection[15])) return null;
    return this.#viewToWorld(point);
  }

  /** The ray of all points that land on (x, y), from the near plane outward. */
  ray(x: number, y: number): Ray {
    const near = this.#screenToView(x, y, this.reversedDepth ? 1 : 0);
    if (near[3] <= ROUNDING * Math.abs(this.#inverseProjection[15])) {
      throw new RangeError(
        `The near plane is at infinity: reversedDepth must be ${!this.reversedDepth} for this projection`,
      );
    }
    const far = this.#screenToView(x, y, this.reversedDepth ? 0 : 1);
    // far/far.w - near/near.w, multiplied through by both w so that it holds for a far plane at infinity.
    const along = [0, 1, 2].map((axis) => far[axis] * near[3] - near[axis] * far[3]);
    const [dx, dy, dz] = transform([...along, 0], this.#inverseView);
    const length = Math.hypot(dx, dy, dz);
    return { origin: this.#viewToWorld(near), direction: [dx / length, dy / length, dz / length] };
  }

  /**
   * Takes (point - origin, 1) to clip space, to draw with: z/w runs from 0 to 1, and the GPU applies `depthRange`.
   * Safe to round to f32 for an origin nearby.
   */
  viewProjection(origin: Vec3Like = WORLD_ORIGIN, dst: Float64Array = new Float64Array(16)): Float64Array {
    return mat4d.multiply(this.#projection, mat4d.translate(this.#view, checkedVector('origin', origin), dst), dst);
  }

  /**
   * Takes (ndc.x, ndc.y, stored depth, 1) to (point - origin)·w: the matrix for `screenToWorldWgsl`. It undoes
   * `depthRange` as well as `viewProjection`.
   */
  inverseViewProjection(origin: Vec3Like = WORLD_ORIGIN, dst: Float64Array = new Float64Array(16)): Float64Array {
    const [x, y, z] = checkedVector('origin', origin);
    mat4d.multiply(mat4d.translation([-x, -y, -z], dst), this.#inverseView, dst);
    mat4d.multiply(dst, this.#inverseProjection, dst);
    const [min, max] = this.depthRange;
    return mat4d.translate(mat4d.scale(dst, [1, 1, 1 / (max - min)], dst), [0, 0, -min], dst);
  }

  /** Homogeneous: not yet divided by w. */
  #screenToView(x: number, y: number, ndcZ: number): number[] {
    checkFinite('x', x);
    checkFinite('y', y);
    const [left, top, width, height] = this.viewport;
    const ndc = [(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height, ndcZ, 1];
    return transform(ndc, this.#inverseProjection);
  }

  /** The point on a pixel's ray with this clip w. The fourth component is 1/w, and is linear in ndc.z. */
  #pointAtW(x: number, y: number, w: number): Vec3 | null {
    if (!(w > 0 && w < Infinity)) return null;
    const z = (1 / w - this.#screenToView(x, y, 0)[3]) / this.#inverseProjection[11];
    const point = this.#screenToView(x, y, z);
    point[3] = 1 / w;
    return this.#viewToWorld(point);
  }

  #reverse(depth: number): number {
    return this.reversedDepth ? 1 - depth : depth;
  }

  #viewToWorld([x, y, z, w]: number[]): Vec3 {
    const world = transform([x / w, y / w, z / w, 1], this.#inverseView);
    return [world[0], world[1], world[2]];
  }
}
