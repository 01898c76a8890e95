import tileDepthsWgsl from '../../shaders/tile-depths.wgsl?raw';
import type { Box, DepthBuffer, DepthVariant } from './depth-buffer.js';
import { depthLayout } from './depth-source.js';
import { FIRST_TILE_OFFSET, TILE } from './disc-batch.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { UNIFORM_ALIGNMENT } from './struct-writer.js';
import { depthBufferWgsl } from './wgsl.js';

const TILES_A_GROUP = 8;

export interface TileRequest {
  source: DepthBuffer;
  depthView: GPUTextureView;
  /** Where the batch's data is. */
  buffer: GPUBuffer;
  offset: number;
  tiles: Box;
  timestampWrites: GPUComputePassTimestampWrites | undefined;
}

/** The compute pass that finds the range of depth in each tile under the discs. */
export class TileDepths {
  readonly pipelines: Pipelines<DepthVariant, GPUComputePipeline>;
  readonly #device: GPUDevice;
  /** Outgrown textures stay, as commands not yet submitted may use them. Together they are smaller than the last. */
  readonly #textures: GPUTexture[] = [];

  constructor(device: GPUDevice) {
    this.#device = device;
    this.pipelines = new Pipelines(device, ({ kind, logarithmic }) => ({
      label: 'depthpick tiles',
      layout: layoutOf(device, GPUShaderStage.COMPUTE, [
        { texture: depthLayout(kind) },
        { buffer: {} },
        { buffer: {} },
        { storageTexture: { format: 'rgba32float' } },
      ]),
      compute: {
        module: device.createShaderModule({
          code: depthBufferWgsl(kind, { logarithmic, TILE, TILES_A_GROUP }) + tileDepthsWgsl,
        }),
      },
    }));
  }

  /** Returns the texture that the pass fills. */
  measure(encoder: GPUCommandEncoder, request: TileRequest): GPUTextureView {
    const { source, depthView, buffer, offset, tiles, timestampWrites } = request;
    const ranges = this.#textureFor(source.texture).createView();
    const pipeline = this.pipelines.get(source.variant);
    const uniforms = [0, FIRST_TILE_OFFSET].map((at) => ({ buffer, offset: offset + at, size: UNIFORM_ALIGNMENT }));
    const pass = encoder.beginComputePass({ label: 'depthpick tiles', timestampWrites });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroupOf(this.#device, pipeline, [depthView, ...uniforms, ranges]));
    const groups = (axis: number): number => Math.ceil((tiles[axis + 2] - tiles[axis]) / TILES_A_GROUP);
    pass.dispatchWorkgroups(groups(0), groups(1));
    pass.end();
    return ranges;
  }

  destroy(): void {
    for (const texture of this.#textures) texture.destroy();
  }

  #textureFor({ width, height }: GPUTexture): GPUTexture {
    // The last workgroup may reach past the last tile, and a store out of range may land anywhere.
    const side = Math.max(256, 2 ** Math.ceil(Math.log2(Math.max(width, height) / TILE + TILES_A_GROUP)));
    if (side > (this.#textures.at(-1)?.width ?? 0)) {
      const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
      this.#textures.push(
        this.#device.createTexture({ label: 'depthpick tiles', size: [side, side], format: 'rgba32float', usage }),
      );
    }
    return this.#textures[this.#textures.length - 1];
  }
}
