import nearestWgsl from '../../shaders/library/nearest-surface.wgsl?raw';
import noShapesWgsl from '../../shaders/library/no-shape-pick.wgsl?raw';
import pickWgsl from '../../shaders/library/pick.wgsl?raw';
import slopeWgsl from '../../shaders/library/surface-slope.wgsl?raw';
import visibilityWgsl from '../../shaders/library/visibility.wgsl?raw';
import storeWgsl from '../../shaders/library/webgpu/pick.wgsl?raw';
import { Lull } from '../depth/lull.js';
import { countOf, packRequest, sharesSearches, type Dispatch, type Queries } from '../depth/queries.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { depthLayout, depthView, type DepthVariant, type GpuDepthBuffer } from './depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { ReadbackQueue } from './readback-queue.js';
import { depthBufferWgsl } from './wgsl.js';

/** As in webgpu/pick.wgsl. */
const THREADS = 64;
/** The queries follow the two uniforms, in the same buffer. */
const QUERIES_OFFSET = 2 * UNIFORM_ALIGNMENT;
const USUAL_BYTES = 1024;

/** What a pick needs in order to say which shape is there. Only the adapters have it. */
export interface ShapeFinder {
  /** shape-pick.wgsl with all that it follows, and the bindings of that. */
  code: string;
  bindings: Parameters<typeof layoutOf>[2];
}

/** Runs pick.wgsl on a depth texture, and brings the answers back. */
export class PickPass {
  readonly #device: GPUDevice;
  readonly #readback: ReadbackQueue;
  readonly #pipelines: Pipelines<DepthVariant, GPUComputePipeline>;
  readonly #lull = new Lull(() => this.#freeRequests());
  #requests: GPUBuffer | undefined;

  constructor(device: GPUDevice, { code, bindings }: ShapeFinder = { code: noShapesWgsl, bindings: [] }) {
    this.#device = device;
    this.#readback = new ReadbackQueue(device);
    this.#pipelines = new Pipelines(device, (variant) => ({
      label: 'depthpick pick',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(variant.kind) },
        { buffer: {} },
        { buffer: {} },
        { buffer: { type: 'read-only-storage' } },
        { buffer: { type: 'storage' } },
        ...bindings,
      ]),
      compute: {
        module: device.createShaderModule({
          code: depthBufferWgsl(variant) + slopeWgsl + nearestWgsl + visibilityWgsl + code + pickWgsl + storeWgsl,
        }),
      },
    }));
  }

  get bytes(): number {
    return (this.#requests?.size ?? 0) + this.#readback.bytes;
  }

  prepare(variant: DepthVariant): Promise<void> {
    return this.#pipelines.prepare(variant);
  }

  /** `more` gives the resources for a `ShapeFinder`'s bindings, just before they are used. */
  on(depth: GpuDepthBuffer, more: () => GPUBindingResource[] = () => []): Dispatch {
    return (queries) =>
      this.#readback.read(countOf(queries) * queries.words, (...place) =>
        this.#submit(depth, more(), queries, ...place),
      );
  }

  /** Frees the buffers, and rejects pending and later picks. */
  close(reason: Error): void {
    this.#readback.close(reason);
    this.#freeRequests();
  }

  // One submit a call: the caller may redraw or destroy the texture right after it.
  #submit(depth: GpuDepthBuffer, more: GPUBindingResource[], queries: Queries, results: GPUBuffer, slot: number): void {
    const device = this.#device;
    const pipeline = this.#pipelines.get(depth.variant);
    const lanes = sharesSearches(queries) ? THREADS : 1;
    const bytes = QUERIES_OFFSET + queries.values.byteLength;
    const buffer = this.#reserve(bytes);
    device.queue.writeBuffer(buffer, 0, packRequest(depth, queries, lanes, slot));
    device.queue.writeBuffer(buffer, QUERIES_OFFSET, queries.values);
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass({ label: 'depthpick pick' });
    pass.setPipeline(pipeline);
    const uniforms = [0, UNIFORM_ALIGNMENT].map((offset) => ({ buffer, offset, size: UNIFORM_ALIGNMENT }));
    const resources = [depthView(depth.texture), ...uniforms, { buffer, offset: QUERIES_OFFSET }, { buffer: results }];
    pass.setBindGroup(0, bindGroupOf(device, pipeline, [...resources, ...more]));
    pass.dispatchWorkgroups(Math.ceil((countOf(queries) * lanes) / THREADS));
    pass.end();
    device.queue.submit([encoder.finish()]);
    if (bytes > USUAL_BYTES) this.#lull.noteBurstEnded();
  }

  #reserve(bytes: number): GPUBuffer {
    if (this.#requests && this.#requests.size >= bytes) return this.#requests;
    this.#freeRequests();
    return (this.#requests = this.#device.createBuffer({
      label: 'depthpick request',
      size: Math.max(2 ** Math.ceil(Math.log2(bytes)), USUAL_BYTES),
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST,
    }));
  }

  #freeRequests(): void {
    this.#requests?.destroy();
    this.#requests = undefined;
  }
}
