import reachWgsl from '../../shaders/library/disc-reach.wgsl?raw';
import pixelDiscWgsl from '../../shaders/library/pixel-disc.wgsl?raw';
import slopeWgsl from '../../shaders/library/surface-slope.wgsl?raw';
import tileDepthsWgsl from '../../shaders/library/tile-depths.wgsl?raw';
import storeTransformWgsl from '../../shaders/library/webgpu/pixel-disc.wgsl?raw';
import storeRangeWgsl from '../../shaders/library/webgpu/tile-depths.wgsl?raw';
import { MEASURING_OFFSET, TRANSFORMS_SIZE, pixelDiscOffset, TILE, type DiscBatch } from '../depth/disc-batch.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { depthLayout, type DepthVariant, type GpuDepthBuffer } from './depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { depthBufferWgsl } from './wgsl.js';

const TILES_A_GROUP = 8;

export interface TileRequest {
  source: GpuDepthBuffer;
  depthView: GPUTextureView;
  batch: DiscBatch<unknown>;
  /** Where the batch's data is. */
  buffer: GPUBuffer;
  offset: number;
  timestampWrites: GPUComputePassTimestampWrites | undefined;
}

/** The compute pass that centres the discs given by a pixel, and finds the range of depth in each tile under the discs. */
export class TileDepths {
  readonly #device: GPUDevice;
  readonly #centering: Pipelines<DepthVariant, GPUComputePipeline>;
  readonly #measuring: Pipelines<DepthVariant & { atPixel: boolean }, GPUComputePipeline>;
  readonly #transforms: GPUTexture;
  /** Outgrown textures stay, as commands not yet submitted may use them. Together they are smaller than the last. */
  readonly #textures: GPUTexture[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#transforms = this.#createTexture(TRANSFORMS_SIZE);
    const describe = (variant: DepthVariant, code: string, ...more: object[]): GPUComputePipelineDescriptor => ({
      label: 'depthpick tiles',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(variant.kind) },
        { buffer: {} },
        { buffer: {} },
        { storageTexture: { format: 'rgba32float' } },
        ...more,
      ]),
      compute: {
        module: device.createShaderModule({ code: depthBufferWgsl({ ...variant, TILE, TILES_A_GROUP }) + code }),
      },
    });
    this.#centering = new Pipelines(device, (variant) =>
      describe(variant, slopeWgsl + pixelDiscWgsl + storeTransformWgsl),
    );
    this.#measuring = new Pipelines(device, (variant) =>
      describe(variant, reachWgsl + tileDepthsWgsl + storeRangeWgsl, { texture: { sampleType: 'unfilterable-float' } }),
    );
  }

  async prepare(variant: DepthVariant, atPixel: boolean): Promise<void> {
    await Promise.all([this.#measuring.prepare({ ...variant, atPixel }), atPixel && this.#centering.prepare(variant)]);
  }

  /** Returns the textures that the pass fills. */
  measure(encoder: GPUCommandEncoder, request: TileRequest): { ranges: GPUTextureView; transforms: GPUTextureView } {
    const { source, depthView, batch, buffer, offset, timestampWrites } = request;
    const [ranges, transforms] = [this.#textureFor(source.texture).createView(), this.#transforms.createView()];
    const pass = encoder.beginComputePass({ label: 'depthpick tiles', timestampWrites });
    const bind = (pipeline: GPUComputePipeline, uniformOffset: number, ...textures: GPUTextureView[]): void => {
      const uniforms = [0, uniformOffset].map((at) => ({ buffer, offset: offset + at, size: UNIFORM_ALIGNMENT }));
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroupOf(this.#device, pipeline, [depthView, ...uniforms, ...textures]));
    };
    for (let row = 0; row < batch.pixelDiscCount; row++) {
      bind(this.#centering.get(source.variant), pixelDiscOffset(row), transforms);
      pass.dispatchWorkgroups(1);
    }
    bind(
      this.#measuring.get({ ...source.variant, atPixel: batch.pixelDiscCount > 0 }),
      MEASURING_OFFSET,
      ranges,
      transforms,
    );
    const groups = (axis: number): number => Math.ceil((batch.tiles[axis + 2] - batch.tiles[axis]) / TILES_A_GROUP);
    pass.dispatchWorkgroups(groups(0), groups(1));
    pass.end();
    return { ranges, transforms };
  }

  destroy(): void {
    for (const texture of [this.#transforms, ...this.#textures]) texture.destroy();
  }

  #textureFor({ width, height }: GPUTexture): GPUTexture {
    // The last workgroup may reach past the last tile, and a store out of range may land anywhere.
    const side = Math.max(256, 2 ** Math.ceil(Math.log2(Math.max(width, height) / TILE + TILES_A_GROUP)));
    if (side > (this.#textures.at(-1)?.width ?? 0)) this.#textures.push(this.#createTexture([side, side]));
    return this.#textures[this.#textures.length - 1];
  }

  #createTexture(size: Iterable<number>): GPUTexture {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
    return this.#device.createTexture({ label: 'depthpick tiles', size: [...size], format: 'rgba32float', usage });
  }
}
