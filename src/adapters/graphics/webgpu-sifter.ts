import { depthAtWgsl } from 'depthpick/webgpu';
import fullscreenWgsl from '../../../shaders/library/fullscreen.wgsl?raw';
import siftWgsl from '../../../shaders/library/sift-depth.wgsl?raw';
import type { SiftOrMask } from '../core/graphics.js';

export interface SiftRequest {
  how: SiftOrMask;
  depth: GPUTexture;
  /** Any texture of one texel stands for none. */
  earlier: GPUTexture;
  reversed: boolean;
  /** An rg32float texture of the same size. */
  into: GPUTexture;
}

/** Runs sift-depth.wgsl. */
export class Sifter {
  readonly #device: GPUDevice;
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  sift(encoder: GPUCommandEncoder, request: SiftRequest): void {
    const { depth, earlier, into } = request;
    const pipeline = this.#pipelineFor(request);
    const views = [depth.createView({ aspect: 'depth-only', mipLevelCount: 1 }), earlier.createView()];
    const entries = views.map((resource, binding) => ({ binding, resource }));
    const pass = encoder.beginRenderPass({
      label: 'depthpick sift',
      colorAttachments: [{ view: into.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.#device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.draw(3);
    pass.end();
  }

  #pipelineFor({ how, depth: { sampleCount }, earlier, reversed }: SiftRequest): GPURenderPipeline {
    const device = this.#device;
    const constants =
      `const how = ${how.toUpperCase()}; const hasEarlier = ${earlier.width * earlier.height > 1};` +
      `const skyDepth = ${Number(!reversed)}f;`;
    const known = this.#pipelines.get(constants + sampleCount);
    if (known) return known;
    const code = constants + fullscreenWgsl + depthAtWgsl(sampleCount) + siftWgsl;
    const module = device.createShaderModule({ code });
    const entries = [sampleCount > 1, false].map((multisampled, binding) => ({
      binding,
      visibility: GPUShaderStage.FRAGMENT,
      texture: { sampleType: 'unfilterable-float', multisampled } as const,
    }));
    const pipeline = device.createRenderPipeline({
      label: 'depthpick sift',
      layout: device.createPipelineLayout({ bindGroupLayouts: [device.createBindGroupLayout({ entries })] }),
      vertex: { module },
      fragment: { module, targets: [{ format: 'rg32float' }] },
    });
    this.#pipelines.set(constants + sampleCount, pipeline);
    return pipeline;
  }
}
