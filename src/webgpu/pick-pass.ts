import pickWgsl from '../../shaders/library/pick.wgsl?raw';
import slopeWgsl from '../../shaders/library/surface-slope.wgsl?raw';
import storeWgsl from '../../shaders/library/webgpu/pick.wgsl?raw';
import { requestPick, type DepthPick, type PickOptions } from '../depth/pick.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { depthLayout, depthView, type DepthVariant, type GpuDepthBuffer } from './depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { ReadbackQueue } from './readback-queue.js';
import { depthBufferWgsl } from './wgsl.js';

/** Runs pick.wgsl on a depth texture, and brings the answer back. */
export class PickPass {
  readonly #device: GPUDevice;
  readonly #readback: ReadbackQueue;
  readonly #uniforms: GPUBuffer;
  readonly #pipelines: Pipelines<DepthVariant, GPUComputePipeline>;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#readback = new ReadbackQueue(device);
    this.#uniforms = device.createBuffer({
      label: 'depthpick request',
      size: 2 * UNIFORM_ALIGNMENT,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    this.#pipelines = new Pipelines(device, (variant) => ({
      label: 'depthpick pick',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(variant.kind) },
        { buffer: {} },
        { buffer: {} },
        { buffer: { type: 'storage' } },
      ]),
      compute: {
        module: device.createShaderModule({ code: depthBufferWgsl(variant) + slopeWgsl + pickWgsl + storeWgsl }),
      },
    }));
  }

  get bytes(): number {
    return this.#uniforms.size + this.#readback.bytes;
  }

  prepare(variant: DepthVariant): Promise<void> {
    return this.#pipelines.prepare(variant);
  }

  async pick(buffer: GpuDepthBuffer, x: number, y: number, options: PickOptions = {}): Promise<DepthPick | null> {
    const request = requestPick(buffer, x, y, options);
    if (!request) return null;
    const write = (results: GPUBuffer, slot: number): void => this.#submit(buffer, request.pack(slot), results);
    return request.decode(await this.#readback.read(request.words, write));
  }

  /** Frees the buffers, and rejects pending and later picks. */
  close(reason: Error): void {
    this.#readback.close(reason);
    this.#uniforms.destroy();
  }

  // One submit a pick: the caller may redraw or destroy the texture right after the call.
  #submit({ texture, variant }: GpuDepthBuffer, data: ArrayBuffer, results: GPUBuffer): void {
    const device = this.#device;
    const buffer = this.#uniforms;
    const pipeline = this.#pipelines.get(variant);
    device.queue.writeBuffer(buffer, 0, data);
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
