// All of PlayCanvas that isn't public.
import type {
  AppBase,
  Batch,
  CameraComponent,
  BlendState,
  DepthState,
  MeshInstance,
  RenderTarget,
  ScopeId,
  ScopeSpace,
} from 'playcanvas';
import { internalsCheck, within } from '../core/errors.js';
import type { Needs } from '../core/graphics.js';
import type { Api } from '../graphics/api.js';

/** PlayCanvas's own constant. */
export const FUNC_ALWAYS = 7;

export interface Pass {
  /** On a pass that draws a camera's layers: the first from 2.24, the second before. */
  layerRenderSteps?: unknown[];
  renderActions?: unknown[];
  /** Whether the next pass is merged into this one. */
  _skipEnd?: boolean;
  renderTarget?: RenderTarget | null;
  colorArrayOps: { clear: boolean; store: boolean }[];
  depthStencilOps: { clearDepth: boolean; storeDepth: boolean; storeStencil: boolean };
}

export interface GpuTarget {
  depthAttachment: { depthTexture: GPUTexture | null; multisampledDepthBuffer: GPUTexture | null } | null;
  colorAttachments: { format: GPUTextureFormat; transient?: boolean }[];
  renderPassDescriptor: GPURenderPassDescriptor & { colorAttachments: GPURenderPassColorAttachment[] };
}

/** Where a shader takes a texture from. */
export interface Slot {
  scopeId: ScopeId;
}

/** What differs between the two APIs. */
export interface Passes extends Api {
  /** Where the next draw takes its textures from. */
  readonly slots: Slot[] | undefined;
  /** For the canvas. */
  prepare(needs: Needs): Promise<unknown>;
}

export interface Device {
  isWebGPU: boolean;
  canvas: HTMLCanvasElement;
  scope: ScopeSpace;
  renderVersion: number;
  samples: number;
  backBuffer: RenderTarget;
  renderTarget: RenderTarget | null;
  depthState: DepthState;
  blendState: BlendState;
  stencilEnabled: boolean;
  stencilFront: { func: number };
  shader: { meshBindGroupFormat?: { textureFormats: Slot[] }; impl: { samplers?: Slot[] } } | null;
  vertexBuffers: unknown[];
  quadVertexBuffer: unknown;
  /** The viewport and the scissor last set, in the target's own rows. */
  vx: number;
  vy: number;
  vw: number;
  vh: number;
  sx: number;
  sy: number;
  sw: number;
  sh: number;
  startRenderPass(pass: Pass): void;
  endRenderPass(pass: Pass): void;
  clear(options?: { flags?: number }): void;
  /** It takes up to six arguments, which differ between releases. */
  draw(...args: unknown[]): void;

  gl: WebGL2RenderingContext;
  transformFeedbackBuffers?: unknown;

  wgpu: GPUDevice;
  backBufferViewFormat?: GPUTextureFormat;
  passEncoder: GPURenderPassEncoder | null;
  stencilRef: number;
  blendColor: GPUColorDict;
  getCommandEncoder(): GPUCommandEncoder;
  setupPassEncoderDefaults(): void;
  setBindGroup(index: number, group: { uniformBufferOffsets: number[] }, offsets?: number[]): void;
  submit(): void;
  /** Only in the debug build. They open and close a debug group in the pass that is open, if any. */
  pushMarker?(name: string): void;
  popMarker?(): void;
}

export const check = internalsCheck('PlayCanvas', '2.8 to 2.24');

export function deviceOf(app: AppBase): Device {
  const names = `isWebGPU canvas scope renderVersion samples backBuffer renderTarget? vertexBuffers quadVertexBuffer
    startRenderPass endRenderPass clear draw`;
  check(app, ...within('graphicsDevice', names), 'scene.sky.type', 'scene.layers.layerList');
  return app.graphicsDevice as unknown as Device;
}

interface Renderer {
  /** More arguments follow, which differ between releases. */
  renderForward(
    camera: unknown,
    target: unknown,
    instances: MeshInstance[],
    lights: unknown,
    pass: unknown,
    beforeDraw: ((instance: MeshInstance, index: number) => void) | null,
  ): void;
}

export function rendererOf(app: AppBase): Renderer {
  check(app, 'renderer.renderForward');
  return app.renderer as unknown as Renderer;
}

export function batchesOf(app: AppBase): Batch[] {
  check(app, '_batcher?');
  const { _batcher: batcher } = app as unknown as { _batcher: { _batchList: Batch[] } | null };
  if (batcher) check({ batcher }, 'batcher._batchList');
  return batcher?._batchList ?? [];
}

export const TARGET_MEMBERS = within('renderTarget', 'width height flipY depth');
export const CAMERA_MEMBERS = within('camera', 'renderTarget? gammaCorrection');

/** The older effects, which are deprecated. Without them, a camera has none. */
export const effectsOf = (
  camera: CameraComponent,
): { enabled?: boolean; destinationRenderTarget?: unknown } | undefined =>
  (camera as Partial<CameraComponent>).postEffects;
