import fullscreenWgsl from '../../../shaders/library/fullscreen.wgsl?raw';
import siftWgsl from '../../../shaders/library/sift-depth.wgsl?raw';
import type { Box } from '../../depth/depth-buffer.js';
import { depthView } from '../../webgpu/depth-source.js';
import { bindGroupOf, layoutOf, Pipelines } from '../../webgpu/pipelines.js';
import { depthAtWgsl } from '../../webgpu/wgsl.js';
import type { SiftOrMask } from '../core/graphics.js';
import type { Lease } from './pool.js';

export interface SiftVariant {
  how: SiftOrMask;
  hasEarlier: boolean;
  reversed: boolean;
  sampleCount: number;
}

export interface SiftRequest {
  how: SiftOrMask;
  depth: GPUTexture;
  earlier: GPUTexture | undefined;
  reversed: boolean;
  /** The texels to sift, and their place in an rg32float texture of the depth's size. */
  box: Box;
  into: Lease<GPUTexture>;
}

/** Runs sift-depth.wgsl. */
export class Sifter {
  readonly #device: GPUDevice;
  readonly #pipelines: Pipelines<SiftVariant, GPURenderPipeline>;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#pipelines = new Pipelines(device, ({ how, hasEarlier, reversed, sampleCount }) => {
      const constants = `const how = ${how.toUpperCase()}; const hasEarlier = ${hasEarlier}; const skyDepth = ${Number(!reversed)}f;`;
      // With no earlier copy the depth stands in for one, and isn't read.
      const areMultisampled = [sampleCount > 1, sampleCount > 1 && !hasEarlier];
      const alias = `alias EarlierTexture = texture${areMultisampled[1] ? '_multisampled' : ''}_2d<f32>;`;
      const module = device.createShaderModule({
        code: constants + alias + fullscreenWgsl + depthAtWgsl(sampleCount) + siftWgsl,
      });
      const textures = areMultisampled.map((multisampled) => ({
        texture: { sampleType: 'unfilterable-float', multisampled } as const,
      }));
      return {
        label: 'depthpick sift',
        layout: layoutOf(device, GPUShaderStage.FRAGMENT, textures),
        vertex: { module },
        fragment: { module, targets: [{ format: 'rg32float' }] },
      };
    });
  }

  prepare(variant: SiftVariant): Promise<void> {
    return this.#pipelines.prepare(variant);
  }

  sift(encoder: GPUCommandEncoder, { how, depth, earlier, reversed, box, into }: SiftRequest): void {
    const pipeline = this.#pipelines.get({
      how,
      hasEarlier: Boolean(earlier),
      reversed,
      sampleCount: depth.sampleCount,
    });
    const pass = encoder.beginRenderPass({
      label: 'depthpick sift',
      colorAttachments: [
        { view: into.texture.createView(), loadOp: into.isShared ? 'load' : 'clear', storeOp: 'store' },
      ],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroupOf(this.#device, pipeline, [depth, earlier ?? depth].map(depthView)));
    pass.setScissorRect(box[0], box[1], box[2] - box[0], box[3] - box[1]);
    pass.draw(3);
    pass.end();
  }
}
