import pickWgsl from '../../shaders/pick.wgsl?raw';
import { checkFinite } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3 } from '../projection/types.js';
import { checkDepthTexture, depthEntry, depthLayoutEntry, skyDepthOf } from './depth-binding.js';
import { ReadbackQueue } from './readback-queue.js';
import { depthAtWgsl } from './wgsl.js';

export interface DepthPick {
  point: Vec3;
  /** The 0..1 value in the depth buffer. */
  depth: number;
}

/** Finds the world point under a pixel from a depth texture, reading back four bytes a pick. */
export class DepthPicker {
  readonly #device: GPUDevice;
  readonly #readback: ReadbackQueue;
  readonly #request: GPUBuffer;
  readonly #requestData = new DataView(new ArrayBuffer(16));
  readonly #pipelines = new Map<number, GPUComputePipeline>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#readback = new ReadbackQueue(device);
    this.#request = device.createBuffer({
      label: 'depthpick request',
      size: this.#requestData.byteLength,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
  }

  /**
   * The point at the centre of the pixel that holds (x, y); null on sky or off the texture.
   * It sees the work submitted before the call and none after. Rejects on device loss or `destroy()`.
   */
  async pick(depthTexture: GPUTexture, projector: Projector, x: number, y: number): Promise<DepthPick | null> {
    checkDepthTexture(depthTexture, projector);
    checkFinite('x', x);
    checkFinite('y', y);
    const column = Math.floor(x);
    const row = Math.floor(y);
    if (column < 0 || row < 0 || column >= depthTexture.width || row >= depthTexture.height) return null;

    const skyDepth = skyDepthOf(projector);
    const depth = await this.#readback.read((results, slot) => {
      this.#requestData.setInt32(0, column, true);
      this.#requestData.setInt32(4, row, true);
      this.#requestData.setUint32(8, slot, true);
      this.#requestData.setFloat32(12, skyDepth, true);
      this.#submit(depthTexture, results);
    });
    if (depth === skyDepth) return null;
    const point = projector.screenToWorld(column + 0.5, row + 0.5, depth);
    return point && { point, depth };
  }

  /** Frees the buffers and rejects pending picks. */
  destroy(): void {
    this.#readback.close(new Error('The DepthPicker was destroyed'));
    this.#request.destroy();
  }

  // One submit a pick: the caller may redraw or destroy the texture right after the call.
  #submit(depthTexture: GPUTexture, results: GPUBuffer): void {
    const device = this.#device;
    const pipeline = this.#pipelineFor(depthTexture.sampleCount);
    const bindGroup = device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: [
        depthEntry(depthTexture),
        { binding: 1, resource: { buffer: this.#request } },
        { binding: 2, resource: { buffer: results } },
      ],
    });
    device.queue.writeBuffer(this.#request, 0, this.#requestData);
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass({ label: 'depthpick pick' });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.dispatchWorkgroups(1);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  #pipelineFor(sampleCount: number): GPUComputePipeline {
    const known = this.#pipelines.get(sampleCount);
    if (known) return known;
    const device = this.#device;
    const visibility = GPUShaderStage.COMPUTE;
    const layout = device.createBindGroupLayout({
      entries: [
        depthLayoutEntry(sampleCount, visibility),
        { binding: 1, visibility, buffer: {} },
        { binding: 2, visibility, buffer: { type: 'storage' } },
      ],
    });
    const pipeline = device.createComputePipeline({
      label: 'depthpick pick',
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: device.createShaderModule({ code: depthAtWgsl(sampleCount) + pickWgsl }) },
    });
    this.#pipelines.set(sampleCount, pipeline);
    return pipeline;
  }
}
