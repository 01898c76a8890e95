import discWgsl from '../../shaders/disc.wgsl?raw';
import fullscreenWgsl from '../../shaders/fullscreen.wgsl?raw';
import { checkNumbers, checkPositive, describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { checkBindable, checkDepthTexture, depthEntry, depthLayoutEntry, skyDepthOf } from './depth-binding.js';
import { boundsOnScreen, depthSlack, type Rectangle } from './disc-bounds.js';
import { UniformRing } from './uniform-ring.js';
import { depthAtWgsl, screenToWorldWgsl } from './wgsl.js';

export interface DiscOverlayOptions {
  /** The format of the views drawn into. */
  format: GPUTextureFormat;
  /** Their sample count, which need not be the depth texture's. Default 1. */
  sampleCount?: number;
}

export interface DiscOptions {
  /** The frame to blend over, of the projector's size. */
  target: GPUTextureView;
  depth: GPUTexture;
  projector: Projector;
  center: ArrayLike<number>;
  radius: number;
  /** RGBA in 0..1, not premultiplied. Default: white with a texture, translucent orange without. */
  color?: ArrayLike<number>;
  /** North at the top, not premultiplied. A plain fill without one. */
  texture?: GPUTexture;
  /** Leaves out whatever is further than this above or below the centre. */
  heightBand?: number;
  /** The lowest and highest y of the scene, or of all that it has under the disc. With it, only the disc's box on screen is shaded. */
  heightRange?: ArrayLike<number>;
  timestampWrites?: GPURenderPassTimestampWrites;
}

const WHITE = [1, 1, 1, 1];
const ORANGE = [1, 0.55, 0.1, 0.6];
const LARGEST_FLOAT = 3.4e38;
const UNIFORM_FLOATS = 28;

/** Drapes a disc over a finished frame, from its depth texture alone. */
export class DiscOverlay {
  readonly #device: GPUDevice;
  readonly #format: GPUTextureFormat;
  readonly #sampleCount: number;
  readonly #ring: UniformRing;
  readonly #sampler: GPUSampler;
  readonly #white: GPUTexture;
  readonly #pipelines = new Map<number, GPURenderPipeline>();
  readonly #matrix = new Float64Array(16);
  readonly #uniforms = new Float32Array(UNIFORM_FLOATS);
  #bound: { depth: GPUTexture; texture: GPUTexture; buffer: GPUBuffer; group: GPUBindGroup } | null = null;
  #destroyed = false;

  constructor(device: GPUDevice, options: DiscOverlayOptions) {
    if (typeof options?.format !== 'string') {
      throw new TypeError(`format must be the target's GPUTextureFormat, got ${describe(options?.format)}`);
    }
    this.#device = device;
    this.#format = options.format;
    this.#sampleCount = options.sampleCount ?? 1;
    this.#ring = new UniformRing(device);
    this.#sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' });
    this.#white = device.createTexture({
      label: 'depthpick plain fill',
      size: [1, 1],
      format: 'rgba8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    device.queue.writeTexture({ texture: this.#white }, new Uint8Array(4).fill(255), {}, [1, 1]);
  }

  /** Records one render pass. Call it after the scene's pass has ended, as often as there are discs. */
  draw(encoder: GPUCommandEncoder, options: DiscOptions): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    checkOptions(options);
    const { target, depth, texture = this.#white, timestampWrites } = options;
    const bounds = boundsOf(options);
    if (!bounds && !timestampWrites) return;

    const offset = this.#ring.write(encoder, this.#pack(options));
    const pipeline = this.#pipelineFor(depth.sampleCount);
    const pass = encoder.beginRenderPass({
      label: 'depthpick disc',
      colorAttachments: [{ view: target, loadOp: 'load', storeOp: 'store' }],
      timestampWrites,
    });
    if (bounds) {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.#bindGroupFor(pipeline, depth, texture), [offset]);
      pass.setScissorRect(...bounds);
      pass.draw(3);
    }
    pass.end();
  }

  destroy(): void {
    this.#destroyed = true;
    this.#ring.destroy();
    this.#white.destroy();
  }

  /** Lays out `struct Disc`. */
  #pack({ projector, center, radius, texture, color, heightBand = Infinity }: DiscOptions): Float32Array<ArrayBuffer> {
    const matrix = projector.inverseViewProjection(center, this.#matrix);
    if (!projector.reversedDepth) {
      // Make it take 1 - depth. The large terms that cancel in the distance then cancel here, in f64.
      for (let row = 0; row < 4; row++) {
        matrix[12 + row] += matrix[8 + row];
        matrix[8 + row] *= -1;
      }
    }
    const uniforms = this.#uniforms;
    uniforms.set(matrix);
    uniforms.set(color ?? (texture ? WHITE : ORANGE), 16);
    uniforms.set(
      [projector.width, projector.height, radius, Math.min(heightBand, LARGEST_FLOAT), skyDepthOf(projector)],
      20,
    );
    return uniforms;
  }

  #bindGroupFor(pipeline: GPURenderPipeline, depth: GPUTexture, texture: GPUTexture): GPUBindGroup {
    const { buffer } = this.#ring;
    const bound = this.#bound;
    if (bound?.depth === depth && bound.texture === texture && bound.buffer === buffer) return bound.group;
    const group = this.#device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: [
        depthEntry(depth),
        { binding: 1, resource: { buffer, size: this.#uniforms.byteLength } },
        { binding: 2, resource: texture.createView() },
        { binding: 3, resource: this.#sampler },
      ],
    });
    this.#bound = { depth, texture, buffer, group };
    return group;
  }

  #pipelineFor(depthSamples: number): GPURenderPipeline {
    const known = this.#pipelines.get(depthSamples);
    if (known) return known;
    const device = this.#device;
    const visibility = GPUShaderStage.FRAGMENT;
    const layout = device.createBindGroupLayout({
      entries: [
        depthLayoutEntry(depthSamples, visibility),
        { binding: 1, visibility, buffer: { hasDynamicOffset: true } },
        { binding: 2, visibility, texture: {} },
        { binding: 3, visibility, sampler: {} },
      ],
    });
    const module = device.createShaderModule({
      code: fullscreenWgsl + depthAtWgsl(depthSamples) + screenToWorldWgsl + discWgsl,
    });
    const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
    const pipeline = device.createRenderPipeline({
      label: 'depthpick disc',
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      vertex: { module },
      fragment: { module, targets: [{ format: this.#format, blend: { color: over, alpha: over } }] },
      multisample: { count: this.#sampleCount },
    });
    this.#pipelines.set(depthSamples, pipeline);
    return pipeline;
  }
}

function checkOptions(options: DiscOptions): void {
  const { target, depth, projector, center, radius, color, texture, heightBand, heightRange } = options;
  if (!target) throw new TypeError(`target must be a GPUTextureView, got ${describe(target)}`);
  checkDepthTexture(depth, projector);
  checkNumbers('center', center, 3);
  checkPositive('radius', radius);
  if (color !== undefined) checkNumbers('color', color, 4);
  if (texture !== undefined) {
    if (typeof texture?.createView !== 'function') {
      throw new TypeError(`texture must be a GPUTexture, got ${describe(texture)}`);
    }
    checkBindable('texture', texture);
  }
  if (heightBand !== undefined && heightBand !== Infinity) checkPositive('heightBand', heightBand);
  if (heightRange !== undefined) {
    checkNumbers('heightRange', heightRange, 2);
    if (heightRange[0] > heightRange[1]) {
      throw new RangeError(`heightRange must be [lowest, highest], got ${describe(heightRange)}`);
    }
  }
}

function boundsOf({ depth, projector, center, radius, heightBand, heightRange }: DiscOptions): Rectangle | null {
  const box = { center, radius, low: -(heightBand ?? Infinity), high: heightBand ?? Infinity };
  if (heightRange) {
    const low = heightRange[0] - center[1];
    const high = heightRange[1] - center[1];
    // The range holds for the true surface, and the shader sees it after rounding.
    const slack = depthSlack(projector, depth.format, { center, radius, low, high });
    box.low = Math.max(box.low, low - slack);
    box.high = Math.min(box.high, high + slack);
  }
  if (box.low > box.high) return null;
  return Number.isFinite(box.high - box.low) ? boundsOnScreen(projector, box) : [0, 0, depth.width, depth.height];
}
