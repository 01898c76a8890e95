import reachWgsl from '../../shaders/library/disc-reach.wgsl?raw';
import pixelDiscWgsl from '../../shaders/library/pixel-disc.wgsl?raw';
import nearestWgsl from '../../shaders/library/nearest-surface.wgsl?raw';
import slopeWgsl from '../../shaders/library/surface-slope.wgsl?raw';
import tileDepthsWgsl from '../../shaders/library/tile-depths.wgsl?raw';
import storeTransformWgsl from '../../shaders/library/webgpu/pixel-disc.wgsl?raw';
import storeRangeWgsl from '../../shaders/library/webgpu/tile-depths.wgsl?raw';
import { TRANSFORMS_SIZE } from '../depth/disc-batch.js';
import { MEASURING_OFFSET, TILE, type Measuring } from '../depth/tiles.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { depthLayout, type DepthVariant, type GpuDepthBuffer } from './depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { depthBufferWgsl } from './wgsl.js';

const TILES_A_GROUP = 8;
const FORMAT = 'rgba32float';

export interface TileRequest {
  source: GpuDepthBuffer;
  depthView: GPUTextureView;
  batch: Measuring;
  /** Where the batch's data is. */
  buffer: GPUBuffer;
  offset: number;
  timestampWrites: GPUComputePassTimestampWrites | undefined;
}

/** The compute pass that centres the discs given by a pixel, and finds the range of depth in each tile asked for. */
export class TileDepths {
  readonly #device: GPUDevice;
  readonly #centering: Pipelines<DepthVariant, GPUComputePipeline>;
  readonly #measuring: Pipelines<DepthVariant & { atPixel: boolean }, GPUComputePipeline>;
  /** The transforms, and one texel for a binding that is never read. */
  #fixed: [GPUTexture, GPUTexture] | undefined;
  /** Outgrown textures stay, as commands not yet submitted may use them. Together they are smaller than the last. */
  readonly #textures: GPUTexture[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
    const describe = (variant: DepthVariant, code: string, ...more: object[]): GPUComputePipelineDescriptor => ({
      label: 'depthpick tiles',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(variant.kind) },
        { buffer: {} },
        { buffer: {} },
        { storageTexture: { format: FORMAT } },
        ...more,
      ]),
      compute: {
        module: device.createShaderModule({ code: depthBufferWgsl({ ...variant, TILE, TILES_A_GROUP }) + code }),
      },
    });
    this.#centering = new Pipelines(device, (variant) =>
      describe(variant, slopeWgsl + nearestWgsl + pixelDiscWgsl + storeTransformWgsl),
    );
    this.#measuring = new Pipelines(device, (variant) =>
      describe(variant, reachWgsl + tileDepthsWgsl + storeRangeWgsl, { texture: { sampleType: 'unfilterable-float' } }),
    );
  }

  get bytes(): number {
    return this.#all.reduce((sum, { width, height, format }) => sum + (format === FORMAT ? 16 : 4) * width * height, 0);
  }

  async prepare(variant: DepthVariant, atPixel: boolean): Promise<void> {
    await Promise.all([this.#measuring.prepare({ ...variant, atPixel }), atPixel && this.#centering.prepare(variant)]);
  }

  /** Returns the textures that the pass fills, and a stand-in for any that a disc lacks. */
  measure(
    encoder: GPUCommandEncoder,
    request: TileRequest,
  ): Record<'ranges' | 'transforms' | 'nothing', GPUTextureView> {
    const { source, depthView, batch, buffer, offset, timestampWrites } = request;
    this.#fixed ??= [this.#createTexture(TRANSFORMS_SIZE), this.#createTexture([1, 1], 'rgba8unorm')];
    const [ranges, transforms, nothing] = [this.#textureFor(source.texture), ...this.#fixed].map((one) =>
      one.createView(),
    );
    const pass = encoder.beginComputePass({ label: 'depthpick tiles', timestampWrites });
    const bind = (pipeline: GPUComputePipeline, uniformOffset: number, ...textures: GPUTextureView[]): void => {
      const uniforms = [0, uniformOffset].map((at) => ({ buffer, offset: offset + at, size: UNIFORM_ALIGNMENT }));
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroupOf(this.#device, pipeline, [depthView, ...uniforms, ...textures]));
    };
    for (let row = 0; row < batch.pixelDiscCount; row++) {
      bind(this.#centering.get(source.variant), batch.pixelDiscsOffset + row * UNIFORM_ALIGNMENT, transforms);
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
    return { ranges, transforms, nothing };
  }

  free(): void {
    for (const texture of this.#all) texture.destroy();
    this.#fixed = undefined;
    this.#textures.length = 0;
  }

  get #all(): GPUTexture[] {
    return [...(this.#fixed ?? []), ...this.#textures];
  }

  #textureFor({ width, height }: GPUTexture): GPUTexture {
    // The last workgroup may reach past the last tile, and a store out of range may land anywhere.
    const side = 2 ** Math.ceil(Math.log2(Math.max(width, height) / TILE + TILES_A_GROUP));
    if (side > (this.#textures.at(-1)?.width ?? 0)) this.#textures.push(this.#createTexture([side, side]));
    return this.#textures[this.#textures.length - 1];
  }

  #createTexture(size: Iterable<number>, format: GPUTextureFormat = FORMAT): GPUTexture {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
    return this.#device.createTexture({ label: 'depthpick tiles', size: [...size], format, usage });
  }
}
