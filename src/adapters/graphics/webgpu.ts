import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import type { Buffers, Memory, Needs, Usage } from '../core/graphics.js';
import { DeviceTools, type GpuPass, type TargetKind, type Work } from './webgpu-tools.js';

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
export class WebGpuGraphics implements Memory {
  readonly #submit: () => void;
  #tools: DeviceTools | undefined;
  #isDestroyed = false;

  /** `submit` sends the GPU what the engine has recorded so far. It is called between frames only. */
  constructor({ undo, housekeeper }: Attachment, submit: () => void = () => {}) {
    this.#submit = submit;
    undo.push(() => ((this.#isDestroyed = true), this.#tools?.destroy()));
    housekeeper.parts.push(this);
  }

  get bytes(): number {
    return this.#tools?.bytes ?? 0;
  }

  tidy(usage: Usage): void {
    this.#tools?.tidy(usage);
  }

  async prepare(device: GPUDevice, target: TargetKind, needs: Needs): Promise<void> {
    if (!this.#isDestroyed) await this.#toolsFor(device).prepare(target, needs);
  }

  buffersOf(pass: GpuPass): Buffers {
    if (!(pass.depth.usage & (GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC))) {
      throw unsupported('a depth buffer that can be neither bound nor copied', 'Switch off transient depth.');
    }
    const tools = this.#toolsFor(pass.device);
    return {
      readDepth: (part) => tools.liveDepth(pass, part),
      drape: (drape) => void (pass.dropsSamples || tools.drape(pass, drape)),
      prepare: (needs) => tools.prepare({ format: pass.format, sampleCount: pass.depth.sampleCount }, needs),
    };
  }

  #toolsFor(device: GPUDevice): DeviceTools {
    if (this.#tools?.device === device) return this.#tools;
    this.#tools?.destroy();
    return (this.#tools = new DeviceTools(device, this.#submit));
  }
}
