import { mat4 } from 'gl-matrix';
import { describe } from '../projection/checks.js';
import { logCurveOf } from '../projection/log-depth.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3 } from '../projection/types.js';
import { checkedDepth, kindOf, type DepthKind, type DepthSource } from './depth-source.js';
import { StructWriter } from './struct-writer.js';

export type Pair = [x: number, y: number];

/** From the first texel or pixel to just past the last. */
export type Box = [left: number, top: number, right: number, bottom: number];

/** What shaders are compiled for. Even a branch that is never taken costs a software adapter its time. */
export interface DepthVariant {
  kind: DepthKind;
  logarithmic: boolean;
}

/** The texels or pixels of an image that have their centres between two corners. */
function centresBetween(a: Pair, b: Pair, { width, height }: { width: number; height: number }): Box {
  const edge = (at: number, size: number): number => Math.min(Math.max(Math.ceil(at - 0.5), 0), Math.floor(size));
  const [xs, ys] = [width, height].map((size, axis) => [edge(a[axis], size), edge(b[axis], size)]);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/**
 * A depth texture together with the camera that drew it. Size, viewport, flip and encoding all end here: shaders work
 * in texels and nearness (see depth-buffer.wgsl), which one matrix ties to the world.
 */
export class DepthBuffer {
  readonly texture: GPUTexture;
  readonly projector: Projector;
  /** The camera's part of the frame, and of the texture. */
  readonly pixels: Box;
  readonly texels: Box;
  readonly flipY: boolean;
  readonly #layer: number;
  readonly #scale: Pair;
  readonly #offset: Pair;
  readonly #fromClip: Float64Array;

  constructor(depth: DepthSource, projector: Projector) {
    const { texture, layer, flipY } = checkedDepth(depth);
    if (typeof projector?.screenToWorld !== 'function') {
      throw new TypeError(`projector must be a Projector, got ${describe(projector)}`);
    }
    const { width, height, viewport, reversedDepth, logDepth } = projector;
    const [scaleX, scaleY] = [texture.width / width, texture.height / height];
    // Each side may have been rounded to whole texels.
    if (!(Math.abs(scaleX - scaleY) < 1 / width + 1 / height)) {
      throw new RangeError(
        `The depth texture must have the proportions of the projector's frame, ${width}×${height}, ` +
          `got ${texture.width}×${texture.height}`,
      );
    }
    this.texture = texture;
    this.projector = projector;
    this.flipY = flipY;
    this.#layer = layer;
    this.#scale = [scaleX, flipY ? -scaleY : scaleY];
    this.#offset = [0, flipY ? texture.height : 0];

    const [x, y, across, down] = viewport;
    const start = this.toTexel([x, y]);
    const end = this.toTexel([x + across, y + down]);
    this.pixels = centresBetween([x, y], [x + across, y + down], projector);
    this.texels = centresBetween(start, end, texture);
    // Nearness × w is z when reversed, and else w − z. With logarithmic depth it is 1, which isn't made of clip's parts.
    const [fromZ, fromW] = logDepth ? [0, 0] : reversedDepth ? [1, 0] : [-1, 1];
    this.#fromClip = Float64Array.of(
      ...[(end[0] - start[0]) / 2, 0, 0, 0],
      ...[0, (start[1] - end[1]) / 2, 0, 0],
      ...[0, 0, fromZ, 0],
      ...[(start[0] + end[0]) / 2, (start[1] + end[1]) / 2, fromW, 1],
    );
  }

  get variant(): DepthVariant {
    return { kind: kindOf(this.texture), logarithmic: Boolean(this.projector.logDepth) };
  }

  get isEmpty(): boolean {
    return [this.pixels, this.texels].some(([left, top, right, bottom]) => left === right || top === bottom);
  }

  toTexel([x, y]: Pair): Pair {
    return [x * this.#scale[0], y * this.#scale[1] + this.#offset[1]];
  }

  toPixel([x, y]: Pair): Pair {
    return [x / this.#scale[0], (y - this.#offset[1]) / this.#scale[1]];
  }

  /** Takes (point − origin, 1) to (texel, nearness, 1) × w. */
  fromWorld(origin: Vec3, dst: Float64Array = new Float64Array(16)): Float64Array {
    mat4.multiply(dst, this.#fromClip, this.projector.viewProjection(origin, dst));
    if (this.projector.logDepth) dst[14] = 1;
    return dst;
  }

  /** Lays out `struct DepthBuffer`. */
  pack(data: ArrayBuffer): void {
    const { width, height, reversedDepth, logDepth } = this.projector;
    const { scale, octaves, shift } = logDepth ? logCurveOf(logDepth) : { scale: 0, octaves: 0, shift: 0 };
    const [left, top, right, bottom] = this.texels;
    new StructWriter(data)
      .floats(...this.#scale, ...this.#offset)
      .integers(left, top, right - 1, bottom - 1)
      .floats(scale, octaves, shift, reversedDepth ? 0 : 1, width, height)
      .integers(this.#layer);
  }
}
