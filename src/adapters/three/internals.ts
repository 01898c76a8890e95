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
import { internalsCheck, unsupported, within } from '../core/errors.js';
import type { GpuPass, TargetKind, Work } from '../graphics/webgpu-tools.js';
import { resumed, submitAlone } from '../graphics/webgpu.js';
import type { RenderItem } from './exclude.js';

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
  /** `spare` is for an argument that a later release may add. */
  draw(renderObject: RenderObject, info: unknown, spare: unknown): void;
  /** Submits the pass. */
  finishRender(context: RenderContext): void;
  clear(color: boolean, depth: boolean, stencil: boolean, context: RenderContext | null): void;
  updateViewport(context: RenderContext): void;
  updateScissor(context: RenderContext): void;
  _resetRenderContextData?(data: BackendData): void;
  utils: {
    getCurrentColorFormat(context: RenderContext): GPUTextureFormat;
    getPreferredCanvasFormat?(): GPUTextureFormat;
  };
}

export interface NodeRenderer {
  backend: Backend;
  needsFrameBufferTarget?: boolean;
  /** `render`, and the output pass that follows it. */
  _renderScene(scene: Object3D): unknown;
  _renderObjects(items: RenderItem[]): void;
  _renderBundles(bundles: { bundleGroup: Object3D }[]): void;
}

export const check = internalsCheck('three.js', 'r181 to r187');

export function insideOf(renderer: WebGPURenderer): NodeRenderer {
  check(
    renderer,
    ...'_renderScene getCanvasTarget getMRT getOutputRenderTarget initialized depth logarithmicDepthBuffer'.split(' '),
  );
  check(
    renderer,
    '_renderObjects',
    '_renderBundles',
    'xr.isPresenting',
    ...within('backend', 'get beginRender draw finishRender clear'),
  );
  if (!('isWebGLBackend' in renderer.backend)) {
    check(renderer, ...within('backend', 'utils.getCurrentColorFormat updateViewport updateScissor'));
  }
  return renderer as unknown as NodeRenderer;
}

export const CONTEXT_MEMBERS = within(
  'context',
  `camera? textures? renderTarget? depthTexture? depth width height clearColor clearDepth occlusionQueryCount
  viewport scissor viewportValue scissorValue`,
);
export const RENDER_OBJECT_MEMBERS = 'object geometry material context getBindings'.split(' ');

export function forEachTextureOf(renderObject: RenderObject, visit: (texture: Texture) => void): void {
  const groups = renderObject.getBindings();
  for (let group = 0; group < groups.length; group++) {
    const { bindings } = groups[group];
    for (let i = 0; i < bindings.length; i++) {
      if (bindings[i].isSampledTexture && bindings[i].texture) visit(bindings[i].texture as Texture);
    }
  }
}

/** What a scene is drawn into with no effect. Being wrong only costs a compile. */
export function usualTargetOf(renderer: WebGPURenderer): TargetKind {
  const { backend, needsFrameBufferTarget } = renderer as unknown as NodeRenderer;
  const format = needsFrameBufferTarget ? undefined : backend.utils?.getPreferredCanvasFormat?.();
  const isMultisampled = renderer.samples >= (backend.gl ? 2 : 4);
  return { format: format ?? 'rgba16float', sampleCount: isMultisampled ? 4 : 1 };
}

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
  check(
    { backend, depth, data },
    'backend.device',
    'depth',
    ...within('data', 'encoder descriptor.colorAttachments currentPass currentSets'),
  );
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
