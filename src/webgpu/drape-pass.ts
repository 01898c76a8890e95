// What the render passes of discs and of shapes have in common.
import drapeWgsl from '../../shaders/library/drape.wgsl?raw';
import slopeWgsl from '../../shaders/library/pixel-slope.wgsl?raw';
import { TILE } from '../depth/tiles.js';
import { describe } from '../projection/checks.js';
import { depthLayout, type DepthVariant, type GpuDepthBuffer } from './depth-source.js';
import { layoutOf } from './pipelines.js';
import { depthBufferWgsl } from './wgsl.js';

export interface TargetKind {
  format: GPUTextureFormat;
  sampleCount: number;
}

export interface MaskedKind extends TargetKind {
  masked: boolean;
}

export interface Drawing extends TargetKind {
  target: GPUTextureView;
  resolveTarget: GPUTextureView | undefined;
  source: GpuDepthBuffer;
  mask: GPUTexture | undefined;
  timestampWrites?: GPURenderPassTimestampWrites;
}

export type Work = (encoder: GPUCommandEncoder) => void;

/** Is given a pass's work, unless there is none, and must run it at once. */
export type Recorder = (work: Work) => void;

export const UNFILTERED: GPUTextureBindingLayout = { sampleType: 'unfilterable-float' };

export function checkedTarget(options: { format: GPUTextureFormat; sampleCount?: number }): TargetKind {
  if (typeof options?.format !== 'string') {
    throw new TypeError(`format must be the target's GPUTextureFormat, got ${describe(options?.format)}`);
  }
  const { format, sampleCount = 1 } = options;
  return { format, sampleCount };
}

export const beginPass = (
  encoder: GPUCommandEncoder,
  label: string,
  { target, resolveTarget }: Drawing,
  timestampWrites: GPURenderPassTimestampWrites | undefined,
): GPURenderPassEncoder =>
  encoder.beginRenderPass({
    label,
    colorAttachments: [{ view: target, resolveTarget, loadOp: 'load', storeOp: 'store' }],
    timestampWrites,
  });

export function onlyAt(
  end: 'beginningOfPassWriteIndex' | 'endOfPassWriteIndex',
  writes: GPURenderPassTimestampWrites | undefined,
): GPURenderPassTimestampWrites | undefined {
  return writes?.[end] === undefined ? undefined : { querySet: writes.querySet, [end]: writes[end] };
}

/** `bindings` follow those of the depth, `struct DepthBuffer`, the tiles' ranges and the mask. */
export function describeDrape(
  device: GPUDevice,
  label: string,
  { format, sampleCount, ...variant }: DepthVariant & MaskedKind,
  code: string,
  bindings: Parameters<typeof layoutOf>[2],
  buffers: GPUVertexBufferLayout[] = [],
): GPURenderPipelineDescriptor {
  const module = device.createShaderModule({
    code: depthBufferWgsl({ ...variant, TILE, fromBottom: false }) + slopeWgsl + drapeWgsl + code,
  });
  const over: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
  return {
    label,
    layout: layoutOf(device, GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT, [
      { texture: depthLayout(variant.kind) },
      { buffer: {} },
      { texture: UNFILTERED },
      { texture: UNFILTERED },
      ...bindings,
    ]),
    vertex: { module, buffers },
    fragment: { module, targets: [{ format, blend: { color: over, alpha: over } }] },
    multisample: { count: sampleCount },
  };
}
