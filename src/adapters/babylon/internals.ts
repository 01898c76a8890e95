// All of Babylon.js that isn't public.
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { internalsCheck, within } from '../core/errors.js';
import type { Needs } from '../core/graphics.js';
import type { Api } from '../graphics/api.js';

/** The texture that is found through these is checked for. */
export interface HardwareTexture {
  underlyingResource?: GPUTexture;
  _webgpuMSAATexture?: (GPUTexture | undefined)[] | null;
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

export interface List<Item> {
  data: Item[];
  length: number;
}

export type Sort = ((a: SubMesh, b: SubMesh) => number) | null;

interface Renderable {
  render(): unknown;
}

export interface RenderingGroup {
  _depthOnlySubMeshes: List<SubMesh>;
  _opaqueSubMeshes: List<SubMesh>;
  _alphaTestSubMeshes: List<SubMesh>;
  _opaqueSortCompareFn: Sort;
  _alphaTestSortCompareFn: Sort;
  _spriteManagers: List<Renderable>;
  _particleSystems: List<Renderable>;
}

export type MeshStages = Record<
  `_${'before' | 'after'}RenderingMeshStage`,
  { index: number; action(mesh: Mesh): void }[]
>;

/** What differs between the two APIs. */
export interface Targets extends Api {
  depthOf(wrapper: RenderTargetWrapper): object | undefined;
  isUpsideDown(wrapper: RenderTargetWrapper | null): boolean;
  /** Visits the internal textures that the next draw samples. */
  forEachRead(visit: (texture: object) => void): void;
  /** For the canvas. */
  prepare(needs: Needs): Promise<unknown>;
  beginFrame?(): void;
}

export const check = internalsCheck('Babylon.js', '8.0 to 9.37');

/** What is read on both APIs, public or not. */
export const ENGINE_MEMBERS = `_currentRenderTarget? clear drawElementsType drawArraysType depthCullingState.depthTest
  useReverseDepthBuffer isNDCHalfZRange`.split(/\s+/);
export const SCENE_MEMBERS = [
  ...'meshes cameras customRenderTargets renderingManager useRightHandedSystem getActiveMeshes'.split(' '),
  ...['Render', 'DrawPhase', 'RenderingGroup'].flatMap((moment) => [
    `onBefore${moment}Observable`,
    `onAfter${moment}Observable`,
  ]),
  'imageProcessingConfiguration.applyByPostProcess',
];
export const GROUP_MEMBERS = `_depthOnlySubMeshes _opaqueSubMeshes _alphaTestSubMeshes _opaqueSortCompareFn?
  _alphaTestSortCompareFn? _spriteManagers _particleSystems _opaqueSubMeshes.data _opaqueSubMeshes.length`;
export const WRAPPER_MEMBERS = within('renderTarget', 'samples texture? _depthStencilTexture? _generateDepthBuffer');

export const insideOf = (engine: AbstractEngine): Internals => engine as unknown as Internals;
