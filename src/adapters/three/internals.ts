// All of three.js that isn't public.
import type {
  BufferGeometry,
  Camera,
  Material,
  Object3D,
  RenderTarget,
  Texture,
  Vector4,
  WebGPURenderer,
} from 'three/webgpu';
import { internalsCheck, unsupported } from '../core/errors.js';
import { resumed, submitAlone, type GpuPass, type Work } from '../graphics/webgpu.js';

/** One render pass. */
export interface RenderContext {
  camera: Camera;
  /** Null for the canvas. */
  textures: Texture[] | null;
  renderTarget: RenderTarget | null;
  depthTexture: Texture | null;
  depth: boolean;
  width: number;
  height: number;
  clearColor: boolean;
  clearDepth: boolean;
  /** Whether each of the two is in use. */
  viewport: boolean;
  scissor: boolean;
  viewportValue: Vector4 & { minDepth: number; maxDepth: number };
  scissorValue: Vector4;
  occlusionQueryCount: number;
}

export interface RenderObject {
  object: Object3D;
  geometry: BufferGeometry;
  material: Material;
  context: RenderContext;
  getBindings(): { bindings: { isSampledTexture?: boolean; texture?: Texture }[] }[];
}

interface BackendData {
  texture?: GPUTexture;
  descriptor: GPURenderPassDescriptor & { colorAttachments: GPURenderPassColorAttachment[] };
  encoder: GPUCommandEncoder;
  currentPass: GPURenderPassEncoder | GPURenderBundleEncoder;
  currentSets: object;
  renderBundles?: unknown[];
}

export interface Backend {
  /** One or the other, once the renderer has started. */
  device: GPUDevice;
  gl?: WebGL2RenderingContext;
  isWebGLBackend?: boolean;
  get(object: object): BackendData;
  beginRender(context: RenderContext): void;
  draw(renderObject: RenderObject): void;
  /** Submits the pass. */
  finishRender(context: RenderContext): void;
  clear(color: boolean, depth: boolean, stencil: boolean, context: RenderContext | null): void;
  updateViewport(context: RenderContext): void;
  updateScissor(context: RenderContext): void;
  _resetRenderContextData?(data: BackendData): void;
  utils: { getCurrentColorFormat(context: RenderContext): GPUTextureFormat };
}

export interface NodeRenderer {
  backend: Backend;
  /** `render`, and the output pass that follows it. */
  _renderScene(scene: Object3D): unknown;
}

const check = internalsCheck('three.js', 'r181 to r187');

export function insideOf(renderer: WebGPURenderer): NodeRenderer {
  const members = ['get', 'beginRender', 'draw', 'finishRender', 'clear'];
  if (!('isWebGLBackend' in renderer.backend)) members.push('utils.getCurrentColorFormat');
  check(renderer, 'getCanvasTarget', '_renderScene', ...members.map((member) => `backend.${member}`));
  return renderer as unknown as NodeRenderer;
}

export const texturesOf = (renderObject: RenderObject): Texture[] =>
  renderObject
    .getBindings()
    .flatMap(({ bindings }) =>
      bindings.flatMap(({ isSampledTexture, texture }) => (isSampledTexture && texture) || []),
    );

/** Whether what a pass writes to its first attachment is made from the materials' colour. */
export function writesColor(renderer: WebGPURenderer, { textures }: RenderContext): boolean {
  const node = textures?.[0] && renderer.getMRT()?.outputNodes[textures[0].name];
  let isColor = !node;
  node?.traverse((part) => (isColor ||= 'isPropertyNode' in part && part.name === 'Output'));
  return isColor;
}

/** `isUnderWay` says whether the pass is still open and has drawn something. */
export function gpuPassOf(renderer: WebGPURenderer, context: RenderContext, isUnderWay: () => boolean): GpuPass {
  const { backend } = renderer as unknown as NodeRenderer;
  const texture = context.textures ? context.depthTexture : renderer.getCanvasTarget().depthTexture;
  const [depth, data] = [(texture && backend.get(texture).texture) as GPUTexture, backend.get(context)];
  check({ backend, depth, data }, 'backend.device', 'depth', 'data.encoder', 'data.descriptor.colorAttachments');
  const { storeMultisampledDepthBuffer, storeMultisampledColorBuffer } = context.renderTarget ?? {};
  if (depth.sampleCount > 1 && [storeMultisampledDepthBuffer, storeMultisampledColorBuffer].includes(false)) {
    throw unsupported('a pass that discards its samples', 'Leave its storeMultisampled… options true.');
  }
  const interrupt = (work: Work): void => {
    (data.currentPass as GPURenderPassEncoder).end();
    try {
      work(data.encoder);
    } finally {
      data.currentPass = data.encoder.beginRenderPass(resumed(data.descriptor));
      data.currentSets = { attributes: {}, bindingGroups: [], pipeline: null, index: null };
      backend._resetRenderContextData?.(data);
      Object.assign(data, { currentStencilRef: 0 });
      if (context.viewport) backend.updateViewport(context);
      if (context.scissor) backend.updateScissor(context);
    }
  };
  return {
    device: backend.device,
    depth,
    color: { ...data.descriptor.colorAttachments[0] },
    format: context.textures?.length === 0 ? 'r8unorm' : backend.utils.getCurrentColorFormat(context),
    // Passes nest, and the inner ones are submitted first.
    record: (work) => (isUnderWay() ? interrupt(work) : submitAlone(backend.device, work)),
  };
}
