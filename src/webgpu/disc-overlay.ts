import angleWgsl from '../../shaders/library/disc-angle.wgsl?raw';
import reachWgsl from '../../shaders/library/disc-reach.wgsl?raw';
import discTilesWgsl from '../../shaders/library/disc-tiles.wgsl?raw';
import discWgsl from '../../shaders/library/disc.wgsl?raw';
import { batchDiscs, INSTANCE_BYTES, INSTANCE_MEMBERS, TILE, type DiscConstants } from '../depth/disc-batch.js';
import { checkedDisc, checkedDiscs, type CheckedDisc, type Disc, type PixelDisc } from '../depth/disc.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { checkNumbers, describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { depthLayout, depthView, GpuDepthBuffer, type DepthSource, type DepthVariant } from './depth-source.js';
import { DrawMemory } from './draw-memory.js';
import { bindGroupOf, layoutOf, Pipelines } from './pipelines.js';
import { checkPicture } from './texture-checks.js';
import { TileDepths } from './tile-depths.js';
import { depthBufferWgsl } from './wgsl.js';

/** The kind of target that an overlay draws into. */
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
  /** For a multisampled target. It is written only if a disc may be in view, so resolve your own pass as well. */
  resolveTarget?: GPUTextureView;
  /** The scene's depth. It needs `TEXTURE_BINDING`, and `depthStoreOp: 'store'` in the pass that draws it. */
  depth: DepthSource;
  /** The camera that drew the depth. */
  projector: Projector;
  /** A plain fill without one. */
  texture?: GPUTexture;
  /** True when the textures' colours are multiplied by their alpha, so that clear texels leave no fringe. */
  premultipliedAlpha?: boolean;
  /** Lies over the whole frame, and its red channel scales the opacity. */
  mask?: GPUTexture;
  /** Times all the work of the call. */
  timestampWrites?: GPURenderPassTimestampWrites;
}

/** What `draw` takes for a disc round a point of the world. */
export interface DiscOptions extends DrapeOptions, Disc {
  /** @deprecated Has no effect: the pass finds the disc's pixels by itself. */
  heightRange?: ArrayLike<number>;
}

/** What `draw` takes for a disc round whatever is at a pixel, such as a cursor. */
export interface PixelDiscOptions extends DrapeOptions, PixelDisc {}

/** What `drawMany` takes. */
export interface ManyDiscsOptions extends DrapeOptions {
  /** Later discs lie on top. Each may have a texture of its own. */
  discs: readonly ((Disc | PixelDisc) & { texture?: GPUTexture })[];
}

interface Variant extends DepthVariant, DiscConstants {
  masked: boolean;
  premultiplied: boolean;
}

const sharedConstantsOf = (options: Omit<DrapeOptions, 'target'>): Pick<Variant, 'masked' | 'premultiplied'> => ({
  masked: Boolean(options.mask),
  premultiplied: Boolean(options.premultipliedAlpha),
});

const INSTANCE_LAYOUT: GPUVertexBufferLayout = {
  stepMode: 'instance',
  arrayStride: INSTANCE_BYTES,
  attributes: Array.from({ length: INSTANCE_MEMBERS }, (_, i) => ({
    shaderLocation: i,
    offset: 16 * i,
    format: 'float32x4',
  })),
};

/**
 * Drapes discs over a finished frame, from its depth texture alone.
 *
 * @example
 * const overlay = new DiscOverlay(device, { format });
 * scenePass.end();
 * overlay.draw(encoder, { target, depth, projector, pixel: [x, y], radius: 3 });
 */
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
  async prepare(options: Omit<DrapeOptions, 'target'> & Partial<Pick<PixelDisc, 'pixel' | 'maxAngle'>>): Promise<void> {
    const { variant } = new GpuDepthBuffer(options.depth, options.projector);
    const { texture, pixel, maxAngle = Math.PI } = options;
    const constants = { textured: Boolean(texture), angled: maxAngle < Math.PI, atPixel: pixel !== undefined };
    await Promise.all([
      this.#tiles.prepare(variant, constants.atPixel),
      this.#pipelines.prepare({ ...variant, ...constants, ...sharedConstantsOf(options) }),
    ]);
  }

  /** Records passes of its own, so call it after the scene's pass has ended. */
  draw(encoder: GPUCommandEncoder, options: DiscOptions | PixelDiscOptions): void {
    const { heightRange } = options as DiscOptions;
    if (heightRange !== undefined) {
      checkNumbers('heightRange', heightRange, 2);
      if (heightRange[0] > heightRange[1]) {
        throw new RangeError(`heightRange must be [lowest, highest], got ${describe(heightRange)}`);
      }
    }
    this.#drape(encoder, options, [checkedDisc(options, '')]);
  }

  /** As `draw`, for any number of discs in one render pass. */
  drawMany(encoder: GPUCommandEncoder, options: ManyDiscsOptions): void {
    this.#drape(encoder, options, checkedDiscs(options.discs, options.texture));
  }

  /** Frees its buffers and textures, so submit what it has recorded first. It can't draw afterwards. */
  destroy(): void {
    this.#destroyed = true;
    this.#memory.destroy();
    this.#tiles.destroy();
    this.#white.destroy();
  }

  #drape(encoder: GPUCommandEncoder, options: DrapeOptions, discs: CheckedDisc<GPUTexture>[]): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    const { target, resolveTarget, mask, timestampWrites } = options;
    if (!target) throw new TypeError(`target must be a GPUTextureView, got ${describe(target)}`);
    const source = new GpuDepthBuffer(options.depth, options.projector);
    for (const texture of new Set(discs.map((disc) => disc.texture)).add(options.texture)) {
      if (texture !== undefined) checkPicture('texture', texture, this.#device.features.has('float32-filterable'));
    }
    if (mask !== undefined) checkPicture('mask', mask, true);
    const beginPass = (timed?: GPURenderPassTimestampWrites): GPURenderPassEncoder =>
      encoder.beginRenderPass({
        label: 'depthpick disc',
        colorAttachments: [{ view: target, resolveTarget, loadOp: 'load', storeOp: 'store' }],
        timestampWrites: timed,
      });

    const batch = batchDiscs(source, discs);
    if (batch.runs.length === 0) return timestampWrites && beginPass(timestampWrites).end();

    const { buffer, offset } = this.#memory.write(encoder, batch.data);
    const view = depthView(source.texture);
    const { ranges, transforms } = this.#tiles.measure(encoder, {
      source,
      depthView: view,
      batch,
      buffer,
      offset,
      timestampWrites: onlyAt('beginningOfPassWriteIndex', timestampWrites),
    });
    const shared = [
      view,
      { buffer, offset, size: UNIFORM_ALIGNMENT },
      ranges,
      (mask ?? this.#white).createView(),
      transforms,
    ];
    const groups = new Map<GPUTexture, GPUBindGroup>();
    const [left, top, right, bottom] = source.pixels;

    const pass = beginPass(onlyAt('endOfPassWriteIndex', timestampWrites));
    pass.setVertexBuffer(0, buffer, offset + batch.instancesOffset);
    pass.setScissorRect(left, top, right - left, bottom - top);
    let last: (typeof batch.runs)[number] | undefined;
    for (const run of batch.runs) {
      if (run.constants !== last?.constants) {
        const pipeline = this.#pipelines.get({ ...source.variant, ...run.constants, ...sharedConstantsOf(options) });
        const texture = run.texture ?? this.#white;
        if (!groups.has(texture)) {
          groups.set(texture, bindGroupOf(this.#device, pipeline, [...shared, texture.createView(), this.#sampler]));
        }
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, groups.get(texture));
      }
      pass.draw(6 * run.tiles, run.count, 0, run.first);
      last = run;
    }
    pass.end();
  }
}

function onlyAt(
  end: 'beginningOfPassWriteIndex' | 'endOfPassWriteIndex',
  writes: GPURenderPassTimestampWrites | undefined,
): GPURenderPassTimestampWrites | undefined {
  return writes?.[end] === undefined ? undefined : { querySet: writes.querySet, [end]: writes[end] };
}

function describePipeline(
  device: GPUDevice,
  variant: Variant,
  format: GPUTextureFormat,
  count: number,
): GPURenderPipelineDescriptor {
  const module = device.createShaderModule({
    code: depthBufferWgsl({ ...variant, TILE, fromBottom: false }) + discWgsl + angleWgsl + reachWgsl + discTilesWgsl,
  });
  const unfiltered: GPUTextureBindingLayout = { sampleType: 'unfilterable-float' };
  const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
  return {
    label: 'depthpick disc',
    layout: layoutOf(device, GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT, [
      { texture: depthLayout(variant.kind) },
      { buffer: {} },
      { texture: unfiltered },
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
