export interface TargetShape {
  width: number;
  height: number;
  format: GPUTextureFormat;
  depthFormat: GPUTextureFormat;
  sampleCount: number;
}

/** A colour and a depth texture to draw the scene into, and to keep between frames. */
export class Targets {
  /** Resolved: one sample a pixel. */
  readonly color: GPUTexture;
  readonly depth: GPUTexture;
  readonly #samples: GPUTexture | null;

  constructor(device: GPUDevice, { width, height, format, depthFormat, sampleCount }: TargetShape) {
    const size = [width, height];
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
    const usage = RENDER_ATTACHMENT | TEXTURE_BINDING;
    this.color = device.createTexture({ label: 'scene colour', size, format, usage: usage | COPY_SRC });
    this.depth = device.createTexture({ label: 'scene depth', size, format: depthFormat, sampleCount, usage });
    this.#samples =
      sampleCount > 1
        ? device.createTexture({ label: 'scene samples', size, format, sampleCount, usage: RENDER_ATTACHMENT })
        : null;
  }

  attachments(skyDepth: number): GPURenderPassDescriptor {
    const color = this.color.createView();
    return {
      colorAttachments: [
        this.#samples
          ? { view: this.#samples.createView(), resolveTarget: color, loadOp: 'clear', storeOp: 'discard' }
          : { view: color, loadOp: 'clear', storeOp: 'store' },
      ],
      depthStencilAttachment: {
        view: this.depth.createView(),
        depthClearValue: skyDepth,
        depthLoadOp: 'clear',
        depthStoreOp: 'store',
      },
    };
  }

  destroy(): void {
    this.color.destroy();
    this.depth.destroy();
    this.#samples?.destroy();
  }
}
