// All of Babylon.js that isn't public.
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { internalsCheck } from '../core/errors.js';
import type { Api } from '../graphics/api.js';

export interface HardwareTexture {
  underlyingResource: GPUTexture;
  _webgpuMSAATexture: (GPUTexture | undefined)[] | null;
}

export interface RenderTargetWrapper {
  samples: number;
  texture: object | null;
  _depthStencilTexture: { _hardwareTexture: HardwareTexture } | null;
  _generateDepthBuffer: boolean;
  _disableEngineYFlip?: boolean;
}

interface PassWrapper {
  renderPassDescriptor: {
    colorAttachments: GPURenderPassColorAttachment[];
    depthStencilAttachment: GPURenderPassDepthStencilAttachment;
  };
  colorAttachmentGPUTextures: { format: GPUTextureFormat }[];
}

export interface Internals {
  _currentRenderTarget: RenderTargetWrapper | null;
  /** In pixels, from the bottom left. */
  _viewportCached: { x: number; y: number; z: number; w: number };

  _gl: WebGL2RenderingContext;
  _currentEffect: { name: unknown; _samplers: Record<string, number> } | null;
  _boundTexturesCache: Record<number, object | null>;

  _currentMaterialContext: { textures: Record<string, { texture: object | null } | null> };
  _device: GPUDevice;
  _depthTexture: GPUTexture;
  _mainRenderPassWrapper: PassWrapper;
  _rttRenderPassWrapper: PassWrapper;
  _renderEncoder: GPUCommandEncoder;
  _currentRenderPass: GPURenderPassEncoder | null;
  _getCurrentRenderPass(): unknown;
  _endCurrentRenderPass(): unknown;
}

/** What differs between the two APIs. */
export interface Targets extends Api {
  depthOf(wrapper: RenderTargetWrapper): object | undefined;
  isUpsideDown(wrapper: RenderTargetWrapper | null): boolean;
  /** The internal textures that the next draw samples. */
  texturesRead(): object[];
  beginFrame?(): void;
}

export const check = internalsCheck('Babylon.js', '8.0 to 9.37');

export const insideOf = (engine: AbstractEngine): Internals => engine as unknown as Internals;
