import { manyDiscs, oneDisc, type DiscSource } from '../depth/checked-disc.js';
import { constantsFor } from '../depth/disc-batch.js';
import type { Disc, PixelDisc } from '../depth/disc.js';
import { checkNumbers, describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { GpuDepthBuffer, type DepthSource } from './depth-source.js';
import { DiscPass } from './disc-pass.js';
import { checkedTarget } from './drape-pass.js';
import { checkPicture } from './texture-checks.js';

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
  readonly #pass: DiscPass;
  readonly #target: Required<DiscOverlayOptions>;
  #destroyed = false;

  constructor(device: GPUDevice, options: DiscOverlayOptions) {
    this.#target = checkedTarget(options);
    this.#device = device;
    this.#pass = new DiscPass(device);
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare(options: Omit<DrapeOptions, 'target'> & Partial<Pick<PixelDisc, 'pixel' | 'maxAngle'>>): Promise<void> {
    const { variant } = new GpuDepthBuffer(options.depth, options.projector);
    const kind = { ...this.#target, masked: Boolean(options.mask), premultiplied: Boolean(options.premultipliedAlpha) };
    await this.#pass.prepare(variant, kind, [constantsFor(options)]);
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
    this.#drape(encoder, options, oneDisc(options));
  }

  /** As `draw`, for any number of discs in one render pass. */
  drawMany(encoder: GPUCommandEncoder, options: ManyDiscsOptions): void {
    this.#drape(
      encoder,
      options,
      manyDiscs(options.discs, options.texture, (own) => this.#checkTexture(own)),
    );
  }

  /** Frees its buffers and textures, so submit what it has recorded first. It can't draw afterwards. */
  destroy(): void {
    this.#destroyed = true;
    this.#pass.free();
  }

  #drape(encoder: GPUCommandEncoder, options: DrapeOptions, discs: DiscSource<GPUTexture>): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    const { target, resolveTarget, texture, mask, timestampWrites } = options;
    if (!target) throw new TypeError(`target must be a GPUTextureView, got ${describe(target)}`);
    const source = new GpuDepthBuffer(options.depth, options.projector);
    if (texture !== undefined) this.#checkTexture(texture);
    if (mask !== undefined) checkPicture('mask', mask, true);
    const premultiplied = Boolean(options.premultipliedAlpha);
    const drawing = { ...this.#target, target, resolveTarget, source, discs, mask, premultiplied, timestampWrites };
    this.#pass.draw(drawing, (work) => work(encoder));
  }

  #checkTexture(texture: GPUTexture): void {
    checkPicture('texture', texture, this.#device.features.has('float32-filterable'));
  }
}
