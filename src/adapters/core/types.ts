import type { ProjectorOptions } from 'depthpick';
import type { DepthPick, Disc, PickOptions } from 'depthpick/webgpu';

export type DiscImage = ImageBitmap | HTMLCanvasElement | HTMLImageElement | OffscreenCanvas;

export interface EngineDisc extends Disc {
  /** A picture to drape in place of the plain fill. It is read once, and must have loaded. */
  image?: DiscImage;
}

/** What `attach` returns, on every engine. */
export interface Picking {
  /** The point under a pointer in the last frame drawn, in the engine's world coordinates; null for none. */
  pick(event: { readonly clientX: number; readonly clientY: number }, options?: PickOptions): Promise<DepthPick | null>;
  /** Draped in every frame from now on. Colours are sRGB. */
  discs: readonly EngineDisc[];
  /** Leaves the engine as it was found. */
  destroy(): void;
}

/** A stretch of an engine's frame that was drawn against one depth buffer, by one camera. */
export interface SceneLayer {
  device: GPUDevice;
  depth: GPUTexture;
  /** With the matrices copied, and any viewport in the depth's own texels, from the picture's top left. */
  camera: Omit<ProjectorOptions, 'width' | 'height'>;
  /** The part of the canvas in which the whole of the depth ends up. Default: all of it. */
  area?: readonly [x: number, y: number, width: number, height: number];
  /** Whether colour and depth are both stored with their last row first. */
  upsideDown?: boolean;
  leftHanded?: boolean;
  /** Whether a point that was picked lies on a sky box. */
  isSky?: (point: readonly number[]) => boolean;
  color: {
    view: GPURenderPassColorAttachment['view'];
    resolveTarget?: GPURenderPassColorAttachment['resolveTarget'];
    format: GPUTextureFormat;
    /** Whether it holds linear light, to be encoded later. */
    linear: boolean;
  };
}
