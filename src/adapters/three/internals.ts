// All of three.js that isn't public.
import type { Camera, RenderTarget, Texture, Vector4, WebGPURenderer } from 'three/webgpu';
import { internalsCheck } from '../core/errors.js';

/** One render pass. */
export interface RenderContext {
  camera: Camera | null;
  /** Null for the canvas. */
  textures: Texture[] | null;
  renderTarget: RenderTarget | null;
  depthTexture: Texture | null;
  depth: boolean;
  viewportValue: Vector4 & { minDepth: number; maxDepth: number };
}

export interface Backend {
  device: GPUDevice;
  get(object: object): { texture?: GPUTexture; descriptor?: { colorAttachments: GPURenderPassColorAttachment[] } };
  beginRender(context: RenderContext): void;
  /** Submits the pass. */
  finishRender(context: RenderContext): void;
  clear(color: boolean, depth: boolean, stencil: boolean, context: RenderContext | null): void;
  utils: { getCurrentColorFormat(context: RenderContext): GPUTextureFormat };
}

const check = internalsCheck('three.js', 'r187');

export function backendOf(renderer: WebGPURenderer): Backend {
  const members = ['get', 'beginRender', 'finishRender', 'clear', 'utils.getCurrentColorFormat'];
  check(renderer, 'getCanvasTarget', ...members.map((member) => `backend.${member}`));
  return renderer.backend as unknown as Backend;
}

/** Undefined until the pass has first run. */
export function depthOf(renderer: WebGPURenderer, context: RenderContext | null): GPUTexture | undefined {
  const texture = context?.textures ? context.depthTexture : renderer.getCanvasTarget().depthTexture;
  return texture ? (renderer.backend as unknown as Backend).get(texture).texture : undefined;
}

export function finishedPass(
  renderer: WebGPURenderer,
  context: RenderContext,
): { device: GPUDevice; depth: GPUTexture; attachment: GPURenderPassColorAttachment; format: GPUTextureFormat } {
  const backend = renderer.backend as unknown as Backend;
  const [depth, data] = [depthOf(renderer, context), backend.get(context)];
  check(
    { backend, context, depth, data },
    'backend.device',
    'context.viewportValue',
    'depth',
    'data.descriptor.colorAttachments.0.view',
  );
  return {
    device: backend.device,
    depth: depth as GPUTexture,
    attachment: data.descriptor?.colorAttachments[0] as GPURenderPassColorAttachment,
    format: backend.utils.getCurrentColorFormat(context),
  };
}
