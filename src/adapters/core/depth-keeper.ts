import { depthAtWgsl } from 'depthpick/webgpu';
import fullscreenWgsl from '../../../shaders/fullscreen.wgsl?raw';
import keepWgsl from '../../../shaders/keep-depth.wgsl?raw';

export const isBindable = ({ usage }: GPUTexture): boolean => Boolean(usage & GPUTextureUsage.TEXTURE_BINDING);

/** Copies of an engine's depth, for when it is about to be drawn over or can't be bound. One for each layer of a frame. */
export class DepthKeeper {
  readonly #device: GPUDevice;
  readonly #copies = new Map<number, GPUTexture>();
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  keep(layer: number, depth: GPUTexture, reversed: boolean): GPUTexture {
    const device = this.#device;
    const copy = this.#copyFor(layer, depth, isBindable(depth) ? 'r32float' : depth.format);
    const encoder = device.createCommandEncoder();
    if (isBindable(depth)) {
      const pipeline = this.#pipelineFor(depth.sampleCount, reversed);
      const entries = [{ binding: 0, resource: depth.createView({ aspect: 'depth-only' }) }];
      const pass = encoder.beginRenderPass({
        colorAttachments: [{ view: copy.createView(), loadOp: 'clear', storeOp: 'store' }],
      });
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.draw(3);
      pass.end();
    } else {
      encoder.copyTextureToTexture({ texture: depth }, { texture: copy }, [depth.width, depth.height]);
    }
    device.queue.submit([encoder.finish()]);
    return copy;
  }

  destroy(): void {
    for (const copy of this.#copies.values()) copy.destroy();
  }

  #copyFor(layer: number, { width, height }: GPUTexture, format: GPUTextureFormat): GPUTexture {
    const known = this.#copies.get(layer);
    if (known?.width === width && known.height === height && known.format === format) return known;
    known?.destroy();
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    const copy = this.#device.createTexture({ label: 'depthpick kept depth', size: [width, height], format, usage });
    this.#copies.set(layer, copy);
    return copy;
  }

  #pipelineFor(sampleCount: number, reversed: boolean): GPURenderPipeline {
    const device = this.#device;
    const code = `const skyDepth = ${Number(!reversed)}f;\n${fullscreenWgsl}${depthAtWgsl(sampleCount)}${keepWgsl}`;
    const known = this.#pipelines.get(code);
    if (known) return known;
    const module = device.createShaderModule({ code });
    const texture = { sampleType: 'unfilterable-float', multisampled: sampleCount > 1 } as const;
    const layout = device.createBindGroupLayout({
      entries: [{ binding: 0, visibility: GPUShaderStage.FRAGMENT, texture }],
    });
    const pipeline = device.createRenderPipeline({
      label: 'depthpick keep depth',
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      vertex: { module },
      fragment: { module, targets: [{ format: 'r32float' }] },
    });
    this.#pipelines.set(code, pipeline);
    return pipeline;
  }
}
