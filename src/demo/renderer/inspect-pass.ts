import { depthAtWgsl, screenToWorldWgsl } from 'depthpick/webgpu';
import fullscreenWgsl from '../../../shaders/fullscreen.wgsl?raw';
import inspectWgsl from '../../../shaders/inspect.wgsl?raw';
import { viewDepthOf, type View } from '../camera/view.js';
import { subtract } from '../math.js';
import { createFilledBuffer } from './buffers.js';
import { anchorOf } from './frame-uniforms.js';
import type { Inspection } from './inspection.js';
import type { Targets } from './targets.js';

/** In the order of the constants in inspect.wgsl. */
const MODES: Inspection['mode'][] = ['raw', 'linear', 'position', 'error'];

/** Repaints the scene's colour from its depth. */
export class InspectPass {
  readonly #device: GPUDevice;
  readonly #data = new Float32Array(60);
  readonly #uniforms: GPUBuffer;
  readonly #noTruth: GPUTexture;
  readonly #pipelines = new Map<string, GPURenderPipeline>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#uniforms = createFilledBuffer(device, 'inspection', GPUBufferUsage.UNIFORM, this.#data);
    this.#noTruth = device.createTexture({
      size: [1, 1],
      format: 'rgba32float',
      usage: GPUTextureUsage.TEXTURE_BINDING,
    });
  }

  draw({ color, depth }: Targets, view: View, inspection: Inspection, truth: GPUTexture | undefined): void {
    const device = this.#device;
    this.#pack(view, inspection);
    device.queue.writeBuffer(this.#uniforms, 0, this.#data);
    const key = `${inspection.mode} ${depth.sampleCount}`;
    const pipeline = this.#pipelines.get(key) ?? this.#build(inspection.mode, depth.sampleCount, color.format);
    this.#pipelines.set(key, pipeline);
    const bindGroup = device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: [
        { binding: 0, resource: depth.createView() },
        { binding: 1, resource: { buffer: this.#uniforms } },
        { binding: 2, resource: (truth ?? this.#noTruth).createView() },
      ],
    });
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      label: 'inspect',
      colorAttachments: [{ view: color.createView(), loadOp: 'clear', storeOp: 'store' }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroup);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  /** Lays out `struct Inspection`. */
  #pack(view: View, { mode, range, ramp, gridSpacing }: Inspection): void {
    const { projector, terrain, viewMatrix: m } = view;
    const anchor = anchorOf(view).point;
    const boxSize = subtract(terrain.high, terrain.low).map((side) => side || 1);
    this.#data.set([
      ...projector.inverseViewProjection(anchor),
      ...[-m[2], -m[6], -m[10], viewDepthOf(view, anchor)],
      ...[...subtract(terrain.low, anchor), gridSpacing],
      ...[...boxSize, projector.reversedDepth ? 0 : 1],
      ...[...(mode === 'error' ? range.map(Math.log2) : range), view.width, view.height],
      ...ramp.flatMap((color) => [...color.map((byte) => byte / 255), 1]),
    ]);
  }

  #build(mode: Inspection['mode'], sampleCount: number, format: GPUTextureFormat): GPURenderPipeline {
    const device = this.#device;
    const visibility = GPUShaderStage.FRAGMENT;
    const layout = device.createBindGroupLayout({
      entries: [
        { binding: 0, visibility, texture: { sampleType: 'unfilterable-float', multisampled: sampleCount > 1 } },
        { binding: 1, visibility, buffer: {} },
        { binding: 2, visibility, texture: { sampleType: 'unfilterable-float' } },
      ],
    });
    const module = device.createShaderModule({
      code: fullscreenWgsl + depthAtWgsl(sampleCount) + screenToWorldWgsl + inspectWgsl,
    });
    return device.createRenderPipeline({
      label: 'inspect',
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
      vertex: { module },
      fragment: { module, constants: { mode: MODES.indexOf(mode) }, targets: [{ format }] },
    });
  }
}
