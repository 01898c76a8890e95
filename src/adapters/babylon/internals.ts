// All of Babylon.js that isn't public.
import type { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { internalsCheck, unsupported } from '../core/errors.js';

interface HardwareTexture {
  underlyingResource: GPUTexture;
  getMSAATexture(samples: number): GPUTexture;
}

interface PassWrapper {
  renderPassDescriptor: {
    colorAttachments: GPURenderPassColorAttachment[];
    depthStencilAttachment: GPURenderPassDepthStencilAttachment;
  };
  colorAttachmentGPUTextures: { format: GPUTextureFormat }[];
}

interface Internals {
  _device: GPUDevice;
  _depthTexture: GPUTexture;
  _mainRenderPassWrapper: PassWrapper;
  _rttRenderPassWrapper: PassWrapper;
  _currentRenderTarget: { samples: number; _depthStencilTexture: { _hardwareTexture: HardwareTexture } | null } | null;
  /** In pixels, from the bottom left. */
  _viewportCached: { x: number; y: number; z: number; w: number };
  _getCurrentRenderPass(): unknown;
}

const check = internalsCheck('Babylon.js', '9.37');
const inside = (engine: WebGPUEngine): Internals => engine as unknown as Internals;

export function checkInternals(engine: WebGPUEngine): void {
  const main = '_mainRenderPassWrapper.renderPassDescriptor.depthStencilAttachment.view';
  check(
    engine,
    '_device',
    '_depthTexture',
    main,
    '_rttRenderPassWrapper',
    '_viewportCached.z',
    '_getCurrentRenderPass',
  );
}

/** The engine's main depth texture can be neither bound nor copied, so it draws into a twin that can. */
export class MainDepth {
  static readonly #shared = new WeakMap<WebGPUEngine, MainDepth>();
  readonly #engine: Internals;
  #users = 0;
  #swap: {
    twin: GPUTexture;
    attachment: GPURenderPassDepthStencilAttachment;
    view: GPURenderPassDepthStencilAttachment['view'];
  } | null = null;

  /** Scenes that share an engine share its depth. */
  static borrow(engine: WebGPUEngine): MainDepth {
    const depth = MainDepth.#shared.get(engine) ?? new MainDepth(inside(engine));
    MainDepth.#shared.set(engine, depth);
    depth.#users++;
    return depth;
  }

  private constructor(engine: Internals) {
    this.#engine = engine;
  }

  get texture(): GPUTexture | undefined {
    return this.#swap?.twin;
  }

  /** Call before each frame: the engine makes a new attachment whenever it is resized. */
  swapIn(): void {
    const attachment = this.#engine._mainRenderPassWrapper.renderPassDescriptor.depthStencilAttachment;
    if (this.#swap?.attachment === attachment) return;
    this.#swapOut();
    const { width, height, format, sampleCount } = this.#engine._depthTexture;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    const twin = this.#engine._device.createTexture({
      label: 'depthpick main depth',
      size: [width, height],
      format,
      sampleCount,
      usage,
    });
    this.#swap = { twin, attachment, view: attachment.view };
    attachment.view = twin.createView();
  }

  giveBack(): void {
    if (--this.#users === 0) this.#swapOut();
  }

  #swapOut(): void {
    if (!this.#swap) return;
    const { twin, attachment, view } = this.#swap;
    this.#swap = null;
    attachment.view = view;
    // The frame under way may still refer to it.
    (this.#engine as unknown as WebGPUEngine).flushFramebuffer();
    twin.destroy();
  }
}

export function currentDepth(engine: WebGPUEngine, main: MainDepth): GPUTexture | undefined {
  const target = inside(engine)._currentRenderTarget;
  if (!target) return main.texture;
  const hardware = target._depthStencilTexture?._hardwareTexture;
  return target.samples > 1 ? hardware?.getMSAATexture(target.samples) : hardware?.underlyingResource;
}

export interface CurrentPass {
  device: GPUDevice;
  depth: GPUTexture;
  attachment: GPURenderPassColorAttachment;
  format: GPUTextureFormat;
  /** Render targets are stored upside down. */
  isOffscreen: boolean;
  viewport: number[];
}

/** What the engine is drawing into. */
export function currentPass(engine: WebGPUEngine, main: MainDepth): CurrentPass {
  const internals = inside(engine);
  const isOffscreen = Boolean(internals._currentRenderTarget);
  // The wrapper describes the current target only once a pass has begun on it.
  internals._getCurrentRenderPass();
  const wrapper = isOffscreen ? internals._rttRenderPassWrapper : internals._mainRenderPassWrapper;
  check(wrapper, 'renderPassDescriptor.colorAttachments.0.view', 'colorAttachmentGPUTextures.0.format');
  const depth = currentDepth(engine, main);
  if (!depth) throw unsupported('a target that has no depth buffer', 'Give the first post-process one.');
  const [x, y, width, height] = Array.from('xyzw', (key) => Math.floor(internals._viewportCached[key as 'x']));
  return {
    device: internals._device,
    depth,
    attachment: { ...wrapper.renderPassDescriptor.colorAttachments[0] },
    format: wrapper.colorAttachmentGPUTextures[0].format,
    isOffscreen,
    viewport: [x, depth.height - y - height, width, height],
  };
}
