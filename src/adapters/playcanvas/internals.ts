// All of PlayCanvas that isn't public.
import type { AppBase, CameraComponent, RenderTarget } from 'playcanvas';
import { internalsCheck, unsupported } from '../core/errors.js';

export interface Pass {
  /** On a pass that draws a camera's layers. */
  cameraComponent?: CameraComponent;
  layerRenderSteps?: unknown[];
  renderTarget?: RenderTarget | null;
  colorArrayOps: { clear: boolean; store: boolean }[];
  depthStencilOps: { clearDepth: boolean; storeDepth: boolean; clearStencil: boolean; storeStencil: boolean };
}

interface TargetImplementation {
  depthAttachment: { depthTexture: GPUTexture | null; multisampledDepthBuffer: GPUTexture | null } | null;
  colorAttachments: { format: GPUTextureFormat; transient: boolean }[];
  renderPassDescriptor: { colorAttachments: GPURenderPassColorAttachment[] };
}

export interface Device {
  wgpu: GPUDevice;
  backBuffer: RenderTarget;
  /** The viewport last set, in the target's own rows. */
  vx: number;
  vy: number;
  vw: number;
  vh: number;
  startRenderPass(pass: Pass): void;
  endRenderPass(pass: Pass): void;
  submit(): void;
}

const check = internalsCheck('PlayCanvas', '2.24');

export function deviceOf(app: AppBase): Device {
  const members = ['wgpu', 'backBuffer', 'startRenderPass', 'endRenderPass', 'submit'];
  check(app, 'frameGraph.passes', ...members.map((member) => `graphicsDevice.${member}`));
  return app.graphicsDevice as unknown as Device;
}

export const passesOf = (app: AppBase): Pass[] =>
  (app as unknown as { frameGraph: { passes: Pass[] } }).frameGraph.passes;

const implementationOf = (target: RenderTarget): TargetImplementation =>
  (target as unknown as { impl: TargetImplementation }).impl;

export function depthOf(target: RenderTarget): GPUTexture | undefined {
  const attachment = implementationOf(target)?.depthAttachment;
  return attachment?.multisampledDepthBuffer ?? attachment?.depthTexture ?? undefined;
}

export function texturesOf(target: RenderTarget): {
  depth: GPUTexture;
  attachment: GPURenderPassColorAttachment;
  format: GPUTextureFormat;
} {
  if (!target.depth) throw unsupported('a target that has no depth buffer', 'Create the device with depth: true.');
  const [impl, depth] = [implementationOf(target), depthOf(target)];
  check(
    { impl, depth },
    'depth',
    'impl.colorAttachments.0.format',
    'impl.renderPassDescriptor.colorAttachments.0.view',
  );
  const { format, transient } = impl.colorAttachments[0];
  if (transient) throw unsupported('a transient colour buffer', 'Create the device without transientColor.');
  return { depth: depth as GPUTexture, attachment: impl.renderPassDescriptor.colorAttachments[0], format };
}

/** With the jitter of temporal anti-aliasing, which the public matrix leaves out. */
export function drawnProjection(component: CameraComponent): number[] {
  const projection = Array.from(component.projectionMatrix.data);
  if (component.jitter > 0) {
    check(component, 'camera._jitters.1');
    const [x, y] = (component.camera as unknown as { _jitters: number[] })._jitters;
    projection[8] += x;
    projection[9] += y;
  }
  return projection;
}
