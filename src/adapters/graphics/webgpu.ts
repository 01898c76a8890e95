import { DepthPicker, DiscOverlay } from 'depthpick/webgpu';
import { intercept } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import type { Buffers, Depth, Drape } from '../core/graphics.js';
import { DiscImages } from './disc-images.js';
import { Pool } from './pool.js';
import { Sifter } from './webgpu-sifter.js';

export type Work = (encoder: GPUCommandEncoder) => void;

/** An engine's pass, as WebGPU sees it. */
export interface GpuPass {
  device: GPUDevice;
  depth: GPUTexture;
  color: Pick<GPURenderPassColorAttachment, 'view' | 'resolveTarget'>;
  format: GPUTextureFormat;
  upsideDown?: boolean;
  /** True when the pass doesn't keep its colour samples, so that there is nothing to paint over. */
  dropsSamples?: boolean;
  /** Puts work after all that has been drawn so far, breaking into the pass if it is still open. */
  record(work: Work): void;
}

interface GpuDepth extends Depth {
  texture(): GPUTexture;
}

/** For going on with a pass that was broken into. */
export function resumed({
  colorAttachments,
  depthStencilAttachment: depth,
  label,
}: GPURenderPassDescriptor): GPURenderPassDescriptor {
  return {
    label,
    colorAttachments: Array.from(colorAttachments, (color) => color && { ...color, loadOp: 'load' as const }),
    depthStencilAttachment: depth && {
      ...depth,
      depthLoadOp: depth.depthLoadOp && 'load',
      stencilLoadOp: depth.stencilLoadOp && 'load',
    },
  };
}

export function submitAlone(device: GPUDevice, work: Work): void {
  const encoder = device.createCommandEncoder();
  work(encoder);
  device.queue.submit([encoder.finish()]);
}

/** The adapters' work on WebGPU. An engine that has lost its device goes on with another. */
export class WebGpuGraphics {
  readonly #submit: () => void;
  #tools: DeviceTools | undefined;

  /** `submit` sends the GPU what the engine has recorded so far. It is called between frames only. */
  constructor({ undo, memory }: Attachment, submit: () => void = () => {}) {
    this.#submit = submit;
    undo.push(() => this.#destroyTools());
    memory.push(() => this.#tools?.bytes ?? 0);
  }

  buffersOf(pass: GpuPass): Buffers {
    if (!(pass.depth.usage & (GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC))) {
      throw unsupported('a depth buffer that can be neither bound nor copied', 'Switch off transient depth.');
    }
    if (this.#tools?.device !== pass.device) this.#destroyTools();
    const tools = (this.#tools ??= new DeviceTools(pass.device, this.#submit));
    return {
      readDepth: () => tools.liveDepth(pass),
      drape: (drape) => void (pass.dropsSamples || tools.drape(pass, drape)),
    };
  }

  #destroyTools(): void {
    this.#tools?.destroy();
    this.#tools = undefined;
  }
}

class DeviceTools {
  readonly device: GPUDevice;
  readonly #submit: () => void;
  readonly #sifter: Sifter;
  readonly #copies = new Pool<GPUTexture>((texture) => this.#retire(texture));
  readonly #overlays = new Map<string, DiscOverlay>();
  readonly #images = new DiscImages<GPUTexture>(
    (levels, linear) => this.#upload(levels, linear),
    (texture) => this.#retire(texture),
  );
  /** The engine's depth textures that are yet to be destroyed, each with the way to stop watching it. */
  readonly #watched = new Map<GPUTexture, () => void>();
  #picker: DepthPicker | undefined;

  constructor(device: GPUDevice, submit: () => void) {
    this.device = device;
    this.#submit = submit;
    this.#sifter = new Sifter(device);
  }

  get bytes(): number {
    return this.#copies.bytes + this.#images.bytes;
  }

  liveDepth(pass: GpuPass): Depth {
    const { depth } = pass;
    this.#watch(depth);
    let copy: GPUTexture | undefined;
    const texture = (): GPUTexture => {
      if (copy) return copy;
      if (!this.#watched.has(depth)) {
        throw unsupported(
          'a picture whose depth buffer has been disposed of',
          'Keep its render target while it shows.',
        );
      }
      if (depth.usage & GPUTextureUsage.TEXTURE_BINDING) return depth;
      const into = (copy = this.#takeCopy(depth, depth.format));
      pass.record((encoder) => encoder.copyTextureToTexture({ texture: depth }, { texture: into }, into));
      return into;
    };
    return this.#depthOf(pass, true, texture, () => copy && this.#copies.giveBack(copy));
  }

  drape(pass: GpuPass, { depth, mask, projector, discs, linear, leftHanded }: Drape): void {
    linear ||= pass.format.endsWith('-srgb');
    const overlay = this.#overlayFor(pass.format, pass.depth.sampleCount);
    const options = {
      target: pass.color.view as GPUTextureView,
      resolveTarget: pass.color.resolveTarget as GPUTextureView | undefined,
      depth: (depth as GpuDepth).texture(),
      mask: (mask as GpuDepth | undefined)?.texture(),
      projector,
      discs: this.#images.forTarget(discs, linear, leftHanded),
      premultipliedAlpha: true,
    };
    if (discs.length > 0) pass.record((encoder) => overlay.drawMany(encoder, options));
  }

  destroy(): void {
    this.#picker?.destroy();
    this.#copies.destroy();
    for (const stop of this.#watched.values()) stop();
    this.#images.destroy();
    for (const overlay of this.#overlays.values()) this.#retire(overlay);
  }

  #depthOf(pass: GpuPass, isLive: boolean, texture: () => GPUTexture, release: () => void): GpuDepth {
    return {
      isLive,
      texture,
      release,
      sift: (how, before, reversed) => {
        const [depth, into] = [texture(), this.#takeCopy(pass.depth, 'rg32float')];
        const earlier =
          (before as GpuDepth | undefined)?.texture() ?? this.#takeCopy({ width: 1, height: 1 }, 'r8unorm');
        pass.record((encoder) => this.#sifter.sift(encoder, { how, depth, earlier, reversed, into }));
        if (!before) this.#copies.giveBack(earlier);
        return this.#depthOf(
          pass,
          false,
          () => into,
          () => this.#copies.giveBack(into),
        );
      },
      pick: async (...request) => {
        const depth = { texture: texture(), flipY: pass.upsideDown };
        this.#submit();
        return (this.#picker ??= new DepthPicker(this.device)).pick(depth, ...request);
      },
    };
  }

  #takeCopy({ width, height }: { width: number; height: number }, format: GPUTextureFormat): GPUTexture {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    return this.#copies.take(`${width} ${height} ${format}`, width * height * (format === 'rg32float' ? 8 : 4), () =>
      this.device.createTexture({ label: 'depthpick kept depth', size: [width, height], format, usage }),
    );
  }

  /** A destroyed texture would read as empty, which a pick would take for sky. */
  #watch(depth: GPUTexture): void {
    if (this.#watched.has(depth)) return;
    const stop = intercept(depth, 'destroy', { before: () => this.#watched.delete(depth) });
    this.#watched.set(depth, stop);
  }

  /** The frame under way may still refer to it. */
  #retire(resource: { destroy(): void }): void {
    queueMicrotask(() => {
      this.#submit();
      resource.destroy();
    });
  }

  #overlayFor(format: GPUTextureFormat, sampleCount: number): DiscOverlay {
    const key = `${format} ${sampleCount}`;
    const overlay = this.#overlays.get(key) ?? new DiscOverlay(this.device, { format, sampleCount });
    this.#overlays.set(key, overlay);
    return overlay;
  }

  #upload(levels: ImageData[], linear: boolean): GPUTexture {
    const texture = this.device.createTexture({
      label: 'depthpick image',
      size: [levels[0].width, levels[0].height],
      format: linear ? 'rgba8unorm-srgb' : 'rgba8unorm',
      mipLevelCount: levels.length,
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    levels.forEach(({ data, width, height }, mipLevel) =>
      this.device.queue.writeTexture({ texture, mipLevel }, data, { bytesPerRow: 4 * width }, [width, height]),
    );
    return texture;
  }
}
