import pickWgsl from '../../shaders/pick.wgsl?raw';
import slopeWgsl from '../../shaders/surface-slope.wgsl?raw';
import { checkFinite, describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3 } from '../projection/types.js';
import { unit } from '../projection/vector.js';
import { DepthBuffer, type DepthVariant, type Pair } from './depth-buffer.js';
import { depthLayout, depthView, type DepthSource } from './depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { ReadbackQueue } from './readback-queue.js';
import { StructWriter, UNIFORM_ALIGNMENT } from './struct-writer.js';
import { depthBufferWgsl } from './wgsl.js';

export interface PickOptions {
  /** Of the pixels within this many of (x, y), takes the surface nearest the camera. Default 0. */
  radius?: number;
  /** Adds the surface's normal to the result. */
  normal?: boolean;
}

export interface DepthPick {
  point: Vec3;
  /** The 0..1 value in the depth buffer. */
  depth: number;
  /** Where in the frame the point was found: the centre of its depth texel. */
  pixel: [x: number, y: number];
  /** When asked for: of unit length, and facing the camera. */
  normal?: Vec3;
}

/** Finds the world point under a pixel from a depth texture, with one dispatch and a read-back of 4 to 20 bytes. */
export class DepthPicker {
  readonly #device: GPUDevice;
  readonly #readback: ReadbackQueue;
  readonly #uniforms: GPUBuffer;
  /** `struct DepthBuffer`, then `struct Request`. */
  readonly #data = new ArrayBuffer(2 * UNIFORM_ALIGNMENT);
  readonly #pipelines: Pipelines<DepthVariant, GPUComputePipeline>;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#readback = new ReadbackQueue(device);
    this.#uniforms = device.createBuffer({
      label: 'depthpick request',
      size: this.#data.byteLength,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    this.#pipelines = new Pipelines(device, ({ kind, logarithmic }) => ({
      label: 'depthpick pick',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(kind) },
        { buffer: {} },
        { buffer: {} },
        { buffer: { type: 'storage' } },
      ]),
      compute: {
        module: device.createShaderModule({ code: depthBufferWgsl(kind, { logarithmic }) + pickWgsl + slopeWgsl }),
      },
    }));
  }

  /** Compiles in the background what picks from such a depth buffer need, so that the first doesn't hitch. */
  async prepare(depth: DepthSource, projector: Projector): Promise<void> {
    await this.#pipelines.prepare(new DepthBuffer(depth, projector).variant);
  }

  /**
   * The point at the centre of the texel that holds (x, y); null on sky, on discarded depth, or outside the viewport.
   * It sees the work submitted before the call and none after. Rejects on device loss or `destroy()`.
   */
  async pick(
    depth: DepthSource,
    projector: Projector,
    x: number,
    y: number,
    options: PickOptions = {},
  ): Promise<DepthPick | null> {
    const buffer = new DepthBuffer(depth, projector);
    checkFinite('x', x);
    checkFinite('y', y);
    const { radius, normal } = checkedOptions(options);
    const [left, top, right, bottom] = buffer.pixels;
    if (buffer.isEmpty || x < left || y < top || x >= right || y >= bottom) return null;

    const own = texelAt(buffer, [x, y]);
    const corners = [-radius, radius].map((reach) => texelAt(buffer, [x + reach, y + reach]));
    const [first, last] = [Math.min, Math.max].map((end) => [0, 1].map((i) => end(corners[0][i], corners[1][i])));
    const words = normal ? 5 : radius > 0 ? 3 : 1;
    const [stored, column = own[0], row = own[1], ...slope] = await this.#readback.read(words, (results, slot) => {
      buffer.pack(this.#data);
      new StructWriter(this.#data, UNIFORM_ALIGNMENT)
        .floats(x, y)
        .integers(...own, ...first, ...last)
        .floats(radius, ...roundingOf(buffer))
        .integers(slot, words);
      this.#submit(buffer, results);
    });

    if (!(stored >= 0 && stored <= 1)) {
      throw new RangeError(`The depth texture must hold depth from 0 to 1, not distance: got ${stored}`);
    }
    if (stored === 0 || stored === 1) return null;
    const pixel = buffer.toPixel([column + 0.5, row + 0.5]);
    const point = projector.screenToWorld(...pixel, stored);
    return point && { point, depth: stored, pixel, ...(normal && { normal: normalAt(buffer, point, slope) }) };
  }

  /** Frees the buffers and rejects pending picks. */
  destroy(): void {
    this.#readback.close(new Error('The DepthPicker was destroyed'));
    this.#uniforms.destroy();
  }

  // One submit a pick: the caller may redraw or destroy the texture right after the call.
  #submit({ texture, variant }: DepthBuffer, results: GPUBuffer): void {
    const device = this.#device;
    const buffer = this.#uniforms;
    const pipeline = this.#pipelines.get(variant);
    device.queue.writeBuffer(buffer, 0, this.#data);
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass({ label: 'depthpick pick' });
    pass.setPipeline(pipeline);
    const resources = [depthView(texture), { buffer }, { buffer, offset: UNIFORM_ALIGNMENT }, { buffer: results }];
    pass.setBindGroup(0, bindGroupOf(device, pipeline, resources));
    pass.dispatchWorkgroups(1);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }
}

function checkedOptions(options: PickOptions): Required<PickOptions> {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`options must be { radius?, normal? }, got ${describe(options)}`);
  }
  const { radius = 0, normal = false } = options;
  if (!(Number.isFinite(radius) && radius >= 0)) {
    throw new RangeError(`radius must be a finite number of pixels, at least 0, got ${describe(radius)}`);
  }
  if (typeof normal !== 'boolean') throw new TypeError(`normal must be true or false, got ${describe(normal)}`);
  return { radius, normal };
}

/** The camera's texel that is closest to a place in the frame. A place on an edge belongs to the pixel after it. */
function texelAt(buffer: DepthBuffer, [x, y]: Pair): number[] {
  const { texels } = buffer;
  const [column, row] = buffer.toTexel([x, y]);
  const whole = [Math.floor(column), buffer.flipY ? Math.ceil(row) - 1 : Math.floor(row)];
  return whole.map((value, axis) => Math.min(Math.max(value, texels[axis]), texels[axis + 2] - 1));
}

/** A step of the format, and a few of f32: the rasteriser rounds on the way too, and a logarithm more so. */
function roundingOf({ texture: { format }, projector }: DepthBuffer): [absolute: number, relative: number] {
  const step = format === 'depth16unorm' ? 2 ** -16 : format.startsWith('depth24') ? 2 ** -24 : 0;
  return [step + (projector.logDepth ? 2 ** -22 : 0), 2 ** -22];
}

/** The surface is a plane in (texel, nearness), and a matrix's transpose takes planes back the way it came. */
function normalAt(buffer: DepthBuffer, point: Vec3, [slopeX, slopeY]: number[]): Vec3 {
  const m = buffer.fromWorld(point);
  const ahead = (at: number): number => m[at + 2] - slopeX * m[at] - slopeY * m[at + 1];
  const [x, y, z] = [0, 4, 8].map((at) => ahead(at) - (ahead(12) / m[15]) * m[at + 3]);
  return unit([x, y, z]);
}
