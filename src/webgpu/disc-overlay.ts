import discTilesWgsl from '../../shaders/disc-tiles.wgsl?raw';
import discWgsl from '../../shaders/disc.wgsl?raw';
import { checkNumbers, describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { DepthBuffer, type DepthVariant } from './depth-buffer.js';
import { depthLayout, depthView, type DepthSource } from './depth-source.js';
import { batchDiscs, INSTANCE_LAYOUT, INSTANCES_OFFSET, TILE } from './disc-batch.js';
import { placeDisc, type Disc, type PlacedDisc } from './disc.js';
import { DrawMemory } from './draw-memory.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { UNIFORM_ALIGNMENT } from './struct-writer.js';
import { checkPicture } from './texture-checks.js';
import { TileDepths } from './tile-depths.js';
import { depthBufferWgsl } from './wgsl.js';

export interface DiscOverlayOptions {
  /** The format of the views drawn into. */
  format: GPUTextureFormat;
  /** Their sample count, which need not be the depth texture's. Default 1. */
  sampleCount?: number;
}

/** What the discs of one call share. */
export interface DrapeOptions {
  /** The frame to blend over, of the projector's size. */
  target: GPUTextureView;
  depth: DepthSource;
  projector: Projector;
  /** Not premultiplied. A plain fill without one. */
  texture?: GPUTexture;
  /** Lies over the whole frame, and its red channel scales the opacity. */
  mask?: GPUTexture;
  /** Times all the work of the call. */
  timestampWrites?: GPURenderPassTimestampWrites;
}

export interface DiscOptions extends DrapeOptions, Disc {
  /** @deprecated Has no effect: the pass finds the disc's pixels by itself. */
  heightRange?: ArrayLike<number>;
}

export interface ManyDiscsOptions extends DrapeOptions {
  /** Later discs lie on top. */
  discs: readonly Disc[];
}

interface Variant extends DepthVariant {
  textured: boolean;
  masked: boolean;
}

const WHITE = [1, 1, 1, 1];
const ORANGE = [1, 0.55, 0.1, 0.6];

/** Drapes discs over a finished frame, from its depth texture alone. */
export class DiscOverlay {
  readonly #device: GPUDevice;
  readonly #memory: DrawMemory;
  readonly #tiles: TileDepths;
  readonly #pipelines: Pipelines<Variant, GPURenderPipeline>;
  readonly #sampler: GPUSampler;
  readonly #white: GPUTexture;
  #destroyed = false;

  constructor(device: GPUDevice, options: DiscOverlayOptions) {
    if (typeof options?.format !== 'string') {
      throw new TypeError(`format must be the target's GPUTextureFormat, got ${describe(options?.format)}`);
    }
    const { format, sampleCount = 1 } = options;
    this.#device = device;
    this.#memory = new DrawMemory(device);
    this.#tiles = new TileDepths(device);
    this.#pipelines = new Pipelines(device, (variant) => describePipeline(device, variant, format, sampleCount));
    this.#sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' });
    this.#white = device.createTexture({
      label: 'depthpick plain fill',
      size: [1, 1],
      format: 'rgba8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    device.queue.writeTexture({ texture: this.#white }, new Uint8Array(4).fill(255), {}, [1, 1]);
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare(options: Omit<DrapeOptions, 'target'>): Promise<void> {
    const source = new DepthBuffer(options.depth, options.projector);
    await Promise.all([
      this.#tiles.pipelines.prepare(source.variant),
      this.#pipelines.prepare(variantOf(source, options)),
    ]);
  }

  /** Records passes of its own, so call it after the scene's pass has ended. */
  draw(encoder: GPUCommandEncoder, options: DiscOptions): void {
    const { heightRange } = options;
    if (heightRange !== undefined) {
      checkNumbers('heightRange', heightRange, 2);
      if (heightRange[0] > heightRange[1]) {
        throw new RangeError(`heightRange must be [lowest, highest], got ${describe(heightRange)}`);
      }
    }
    this.#drape(encoder, options, [placeDisc(options, '')]);
  }

  /** As `draw`, for any number of discs in one render pass. */
  drawMany(encoder: GPUCommandEncoder, options: ManyDiscsOptions): void {
    const { discs } = options;
    if (!Array.isArray(discs)) throw new TypeError(`discs must be an array, got ${describe(discs)}`);
    const placed = Array.from(discs, (disc: Disc, i) => placeDisc(disc, `discs[${i}].`));
    this.#drape(encoder, options, placed);
  }

  destroy(): void {
    this.#destroyed = true;
    this.#memory.destroy();
    this.#tiles.destroy();
    this.#white.destroy();
  }

  #drape(encoder: GPUCommandEncoder, options: DrapeOptions, discs: PlacedDisc[]): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    const { target, texture, mask, timestampWrites } = options;
    if (!target) throw new TypeError(`target must be a GPUTextureView, got ${describe(target)}`);
    const source = new DepthBuffer(options.depth, options.projector);
    if (texture !== undefined) checkPicture('texture', texture, this.#device.features.has('float32-filterable'));
    if (mask !== undefined) checkPicture('mask', mask, true);
    const beginPass = (timed?: GPURenderPassTimestampWrites): GPURenderPassEncoder =>
      encoder.beginRenderPass({
        label: 'depthpick disc',
        colorAttachments: [{ view: target, loadOp: 'load', storeOp: 'store' }],
        timestampWrites: timed,
      });

    const { data, runs, tiles } = batchDiscs(source, source.isEmpty ? [] : discs, texture ? WHITE : ORANGE);
    if (runs.length === 0) return timestampWrites && beginPass(timestampWrites).end();

    const { buffer, offset } = this.#memory.write(encoder, data);
    const view = depthView(source.texture);
    const ranges = this.#tiles.measure(encoder, {
      source,
      depthView: view,
      buffer,
      offset,
      tiles,
      timestampWrites: onlyAt('beginningOfPassWriteIndex', timestampWrites),
    });
    const pipeline = this.#pipelines.get(variantOf(source, options));
    const pictures = [mask, texture].map((picture) => (picture ?? this.#white).createView());
    const resources = [view, { buffer, offset, size: UNIFORM_ALIGNMENT }, ranges, ...pictures, this.#sampler];
    const [left, top, right, bottom] = source.pixels;

    const pass = beginPass(onlyAt('endOfPassWriteIndex', timestampWrites));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroupOf(this.#device, pipeline, resources));
    pass.setVertexBuffer(0, buffer, offset + INSTANCES_OFFSET);
    pass.setScissorRect(left, top, right - left, bottom - top);
    let first = 0;
    for (const run of runs) {
      pass.draw(6 * run.tiles, run.count, 0, first);
      first += run.count;
    }
    pass.end();
  }
}

function variantOf({ variant }: DepthBuffer, { texture, mask }: Pick<DrapeOptions, 'texture' | 'mask'>): Variant {
  return { ...variant, textured: Boolean(texture), masked: Boolean(mask) };
}

function onlyAt(
  end: 'beginningOfPassWriteIndex' | 'endOfPassWriteIndex',
  writes: GPURenderPassTimestampWrites | undefined,
): GPURenderPassTimestampWrites | undefined {
  return writes?.[end] === undefined ? undefined : { querySet: writes.querySet, [end]: writes[end] };
}

function describePipeline(
  device: GPUDevice,
  { kind, ...constants }: Variant,
  format: GPUTextureFormat,
  count: number,
): GPURenderPipelineDescriptor {
  const module = device.createShaderModule({
    code: depthBufferWgsl(kind, { ...constants, TILE }) + discWgsl + discTilesWgsl,
  });
  const unfiltered: GPUTextureBindingLayout = { sampleType: 'unfilterable-float' };
  const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
  return {
    label: 'depthpick disc',
    layout: layoutOf(device, GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT, [
      { texture: depthLayout(kind) },
      { buffer: {} },
      { texture: unfiltered },
      { texture: unfiltered },
      { texture: {} },
      { sampler: {} },
    ]),
    vertex: { module, buffers: [INSTANCE_LAYOUT] },
    fragment: { module, targets: [{ format, blend: { color: over, alpha: over } }] },
    multisample: { count },
  };
}
