// All of PlayCanvas that isn't public.
import type { Rectangle } from 'depthpick';
import type { AppBase, BlendState, DepthState, RenderTarget, ScopeId, ScopeSpace } from 'playcanvas';
import { internalsCheck } from '../core/errors.js';
import { flipped } from '../frame/area.js';
import type { Raster } from '../frame/record.js';
import type { Api } from '../graphics/api.js';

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
interface Slot {
  scopeId: ScopeId;
}

/** What differs between the two APIs. */
export interface Passes extends Api {
  /** The textures that the next draw samples. */
  texturesRead(): object[];
}

export interface Device {
  isWebGPU: boolean;
  canvas: HTMLCanvasElement;
  scope: ScopeSpace;
  renderVersion: number;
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
  draw(): void;

  gl: WebGL2RenderingContext;
  transformFeedbackBuffers: unknown;

  wgpu: GPUDevice;
  passEncoder: GPURenderPassEncoder | null;
  stencilRef: number;
  blendColor: GPUColorDict;
  getCommandEncoder(): GPUCommandEncoder;
  setupPassEncoderDefaults(): void;
  setBindGroup(index: number, group: { uniformBufferOffsets: number[] }, offsets?: number[]): void;
  submit(): void;
}

export const check = internalsCheck('PlayCanvas', '2.8 to 2.24');

export function deviceOf(app: AppBase): Device {
  const members = ['startRenderPass', 'endRenderPass', 'quadVertexBuffer', 'vertexBuffers'];
  check(app, ...members.map((member) => `graphicsDevice.${member}`));
  return app.graphicsDevice as unknown as Device;
}

/** On WebGPU, where rows count from the top unless the target is flipped. */
export function rasterOf(device: Device): Raster {
  const { vx, vy, vw, vh, sx, sy, sw, sh } = device;
  const { flipY, height } = device.renderTarget ?? device.backBuffer;
  const upright = (rectangle: Rectangle): Rectangle => (flipY ? flipped(rectangle, height) : rectangle);
  return { viewport: upright([vx, vy, vw, vh]), scissor: upright([sx, sy, sw, sh]) };
}

export const valuesOf = (slots: Slot[] = []): object[] => slots.flatMap(({ scopeId }) => scopeId.getValue() ?? []);
