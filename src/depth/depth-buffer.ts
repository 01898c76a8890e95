import { mat4d } from 'wgpu-matrix';
import { describe } from '../projection/checks.js';
import { logCurveOf } from '../projection/log-depth.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3 } from '../projection/types.js';
import { StructWriter } from './struct-writer.js';

export type Pair = [x: number, y: number];

/** From the first texel or pixel to just past the last. */
export type Box = [left: number, top: number, right: number, bottom: number];

export interface Size {
  width: number;
  height: number;
}

/** What there is to know of a depth texture, on either API. */
export interface StoredDepth extends Size {
  /** True when its first row is the frame's last. */
  flipY: boolean;
  /** One step of a format of whole numbers, and 0 for floats. */
  step: number;
  layer?: number;
  /** Where in its texel each depth was taken, from the centre. */
  sampleOffset?: Pair;
}

/** What shaders are compiled for. Even a branch that is never taken costs a software adapter its time. */
export interface DepthConstants {
  logarithmic: boolean;
  offCenter: boolean;
}

/** A shader that writes depth gives every sample the centre's. */
export const depthConstantsOf = (logarithmic: boolean, isSampledOffCenter: boolean): DepthConstants => ({
  logarithmic,
  offCenter: isSampledOffCenter && !logarithmic,
});

export function checkProjector(projector: Projector): void {
  if (typeof projector?.screenToWorld !== 'function') {
    throw new TypeError(`projector must be a Projector, got ${describe(projector)}`);
  }
}

/** The texels or pixels of an image that have their centres between two corners. */
export function centresBetween(a: Pair, b: Pair, { width, height }: Size): Box {
  const edge = (at: number, size: number): number => Math.min(Math.max(Math.ceil(at - 0.5), 0), Math.floor(size));
  const [xs, ys] = [width, height].map((size, axis) => [edge(a[axis], size), edge(b[axis], size)]);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

const isEmptyBox = (box: Box): boolean => box[0] === box[2] || box[1] === box[3];

/** The rasteriser rounds by a few steps of f32 on the way to a depth. */
const RASTER_ROUNDING = 2 ** -22;

/** A sky on the far plane is at an end of the range, as rounded on the way. Only 0, and 1 by default, stay exact. */
function surfaceBoundsOf({ depthRange: [min, max] }: Projector, step: number): [low: number, high: number] {
  const margin = min === 0 && max === 1 ? 0 : step + RASTER_ROUNDING;
  return [Math.fround(min && min + margin), Math.fround(max - margin)];
}

/**
 * A depth texture together with the camera that drew it. Size, viewport, flip, range and encoding all end here:
 * shaders work in texels and nearness (see depth-buffer.wgsl), which one matrix ties to the world.
 */
export class DepthBuffer {
  readonly stored: StoredDepth;
  readonly projector: Projector;
  /** The camera's part of the frame, and of the texture. */
  readonly pixels: Box;
  readonly texels: Box;
  /** A stored depth is a surface when it lies strictly between these. */
  readonly surfaceBounds: [low: number, high: number];
  readonly #scale: Pair;
  readonly #offset: Pair;
  readonly #fromClip: Float64Array;

  constructor(texture: StoredDepth, projector: Projector) {
    const { flipY } = texture;
    checkProjector(projector);
    const { width, height, viewport, reversedDepth, logDepth, depthRange } = projector;
    const [scaleX, scaleY] = [texture.width / width, texture.height / height];
    // Each side may have been rounded to whole texels.
    if (!(Math.abs(scaleX - scaleY) < 1 / width + 1 / height)) {
      throw new RangeError(
        `The depth texture must have the proportions of the projector's frame, ${width}×${height}, ` +
          `got ${texture.width}×${texture.height}`,
      );
    }
    this.stored = texture;
    this.projector = projector;
    this.surfaceBounds = surfaceBoundsOf(projector, texture.step);
    this.#scale = [scaleX, flipY ? -scaleY : scaleY];
    this.#offset = [0, flipY ? texture.height : 0];

    const [x, y, across, down] = viewport;
    const start = this.toTexel([x, y]);
    const end = this.toTexel([x + across, y + down]);
    this.pixels = centresBetween([x, y], [x + across, y + down], projector);
    this.texels = centresBetween(start, end, texture);
    // Nearness × w is span × z when reversed, and else span × (w − z). With logarithmic depth it is 1, which isn't made
    // of clip's parts.
    const span = depthRange[1] - depthRange[0];
    const [fromZ, fromW] = logDepth ? [0, 0] : reversedDepth ? [span, 0] : [-span, span];
    this.#fromClip = Float64Array.of(
      ...[(end[0] - start[0]) / 2, 0, 0, 0],
      ...[0, (start[1] - end[1]) / 2, 0, 0],
      ...[0, 0, fromZ, 0],
      ...[(start[0] + end[0]) / 2, (start[1] + end[1]) / 2, fromW, 1],
    );
  }

  get constants(): DepthConstants {
    return depthConstantsOf(Boolean(this.projector.logDepth), Boolean(this.stored.sampleOffset?.some(Boolean)));
  }

  get isEmpty(): boolean {
    return isEmptyBox(this.pixels) || isEmptyBox(this.texels);
  }

  /** A point of the world by the camera. Counted from there, f32 holds what is in view. */
  get origin(): Vec3 {
    const [left, top, width, height] = this.projector.viewport;
    return this.projector.ray(left + width / 2, top + height / 2).origin;
  }

  /** Writes the four floats of nearest-surface.wgsl's query, unless the place is outside the camera's part of the frame. */
  writeQuery(x: number, y: number, values: Float32Array, at: number): boolean {
    const box = this.pixels;
    if (this.isEmpty || !(x >= box[0] && y >= box[1] && x < box[2] && y < box[3])) return false;
    for (let axis = 0; axis < 2; axis++) {
      const place = (axis ? y : x) * this.#scale[axis] + this.#offset[axis];
      // A place on an edge belongs to the pixel after it.
      const whole = this.#scale[axis] < 0 ? Math.ceil(place) - 1 : Math.floor(place);
      values[at + axis] = place;
      values[at + axis + 2] = Math.min(Math.max(whole, this.texels[axis]), this.texels[axis + 2] - 1);
    }
    return true;
  }

  /** The most of the camera's texels that a radius in pixels reaches across. */
  texelsAcross(radius: number): number {
    const across = (axis: number): number =>
      Math.min(Math.ceil(2 * radius * Math.abs(this.#scale[axis])) + 1, this.texels[axis + 2] - this.texels[axis]);
    return Math.max(across(0), across(1), 1);
  }

  toTexel([x, y]: Pair): Pair {
    return [x * this.#scale[0], y * this.#scale[1] + this.#offset[1]];
  }

  toPixel([x, y]: Pair): Pair {
    return [x / this.#scale[0], (y - this.#offset[1]) / this.#scale[1]];
  }

  /** Takes (point − origin, 1) to (texel, nearness, 1) × w. */
  fromWorld(origin: Vec3, dst: Float64Array = new Float64Array(16)): Float64Array {
    mat4d.multiply(this.#fromClip, this.projector.viewProjection(origin, dst), dst);
    if (this.projector.logDepth) dst[14] = 1;
    return dst;
  }

  /** What a pixel spans, face on, where w is 1. `m` is any result of `fromWorld`. */
  pixelSpan(m: Float64Array): number {
    // Only the part of a step that lies across the view moves a point by itself. The rest changes w.
    const forward = m[3] ** 2 + m[7] ** 2 + m[11] ** 2;
    const share = forward && (m[0] * m[3] + m[4] * m[7] + m[8] * m[11]) / forward;
    return this.#scale[0] / Math.hypot(m[0] - share * m[3], m[4] - share * m[7], m[8] - share * m[11]);
  }

  /** Lays out `struct DepthBuffer`. `fromBottom` is for a pass whose pixels count from the frame's last row. */
  pack(data: ArrayBuffer, fromBottom = false): void {
    const { width, height, reversedDepth, logDepth, depthRange } = this.projector;
    const { scale, octaves, shift } = logDepth ? logCurveOf(logDepth) : { scale: 0, octaves: 0, shift: 0 };
    const [left, top, right, bottom] = this.texels;
    const { step, layer = 0, sampleOffset = [0, 0] } = this.stored;
    const [scaleX, scaleY] = this.#scale;
    new StructWriter(data)
      .floats(scaleX, fromBottom ? -scaleY : scaleY, ...this.toTexel([0, fromBottom ? height : 0]))
      .integers(left, top, right - 1, bottom - 1)
      .floats(scale, octaves, shift, reversedDepth ? 0 : 1, width, height, ...sampleOffset)
      .floats(...this.#pixelStep(), ...this.surfaceBounds, reversedDepth ? depthRange[0] : 1 - depthRange[1])
      // A logarithm rounds as much again.
      .floats(step + (logDepth ? RASTER_ROUNDING : 0), RASTER_ROUNDING)
      .integers(layer);
  }

  /** `pixelStep` of `struct DepthBuffer`: how fast nearness × w and w change along the view, times a pixel's span. */
  #pixelStep(): number[] {
    const m = this.fromWorld([0, 0, 0]);
    return [2, 3].map((row) => this.pixelSpan(m) * Math.hypot(m[row], m[4 + row], m[8 + row]));
  }
}
