import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { Rectangle } from 'depthpick';
import { borrowShared } from '../../depth/shared.js';
import type { Attachment } from '../core/attachment.js';
import type { Buffers, Needs } from '../core/graphics.js';
import type { DrawState, EngineTarget, Recorder } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { coverageOf } from '../graphics/api.js';
import { LastRaster } from '../graphics/last-raster.js';
import { PipelineState } from '../graphics/pipeline-state.js';
import type { Work } from '../graphics/webgpu-tools.js';
import { WebGpuGraphics } from '../graphics/webgpu.js';
import { check, insideOf, type Internals, type RenderTargetWrapper, type Targets } from './internals.js';

/** Babylon.js's own constant. Importing it would load a copy of the engine. */
const ALWAYS = 519;

function bindableTwin(
  device: GPUDevice,
  { width, height, format, sampleCount }: GPUTexture,
  label: string,
): GPUTexture {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  return device.createTexture({ label, size: [width, height], format, sampleCount, usage });
}

/** The engine's main depth texture can be neither bound nor copied, so it draws into a twin that can. */
class MainDepth {
  readonly #engine: AbstractEngine;
  #swap: {
    twin: GPUTexture;
    attachment: GPURenderPassDepthStencilAttachment;
    view: GPURenderPassDepthStencilAttachment['view'];
  } | null = null;

  constructor(engine: AbstractEngine) {
    this.#engine = engine;
  }

  get texture(): GPUTexture | undefined {
    return this.#swap?.twin;
  }

  get bytes(): number {
    const twin = this.texture;
    return twin ? 4 * twin.width * twin.height * twin.sampleCount : 0;
  }

  /** Call before each frame: the engine makes a new attachment whenever it is resized. */
  swapIn(): void {
    const { _mainRenderPassWrapper, _device, _depthTexture } = insideOf(this.#engine);
    const attachment = _mainRenderPassWrapper.renderPassDescriptor.depthStencilAttachment;
    if (this.#swap?.attachment === attachment) return;
    this.destroy();
    const twin = bindableTwin(_device, _depthTexture, 'depthpick main depth');
    this.#swap = { twin, attachment, view: attachment.view };
    attachment.view = twin.createView();
  }

  /** Gives the engine its own depth texture again. */
  destroy(): void {
    if (!this.#swap) return;
    const { twin, attachment, view } = this.#swap;
    this.#swap = null;
    attachment.view = view;
    // The frame under way may still refer to it.
    this.#engine.flushFramebuffer();
    twin.destroy();
  }
}

/** What a WebGPUEngine draws into. */
export class WebGpuTargets implements Targets {
  readonly #engine: AbstractEngine;
  readonly #recorder: Recorder;
  readonly #inside: Internals;
  readonly #graphics: WebGpuGraphics;
  readonly #main: MainDepth;
  /** From the bottom left. */
  #scissor: Rectangle | undefined;
  readonly #viewport: Rectangle = [0, 0, 0, 0];
  readonly #raster = new LastRaster();
  readonly #state: PipelineState;
  readonly #checkContext = check.once('_currentMaterialContext.textures');

  constructor(engine: AbstractEngine, attachment: Attachment) {
    const main = '_mainRenderPassWrapper.renderPassDescriptor.depthStencilAttachment.view';
    const passes = ['_rttRenderPassWrapper', '_renderEncoder', '_getCurrentRenderPass', '_endCurrentRenderPass'];
    check(engine, '_viewportCached.z', '_device', '_depthTexture', main, ...passes);
    check(engine, '_currentRenderPass?', 'flushFramebuffer', 'enableScissor', 'disableScissor');
    check(engine, 'stencilStateComposer', 'alphaState.alphaBlend', 'getColorWrite');
    this.#engine = engine;
    this.#recorder = attachment.recorder;
    this.#state = new PipelineState(attachment.recorder);
    this.#inside = insideOf(engine);
    this.#graphics = new WebGpuGraphics(attachment, () => engine.isDisposed || engine.flushFramebuffer());
    // Scenes that share an engine share its depth.
    const loan = borrowShared('Babylon.js main depth', engine, () => new MainDepth(engine));
    this.#main = loan.value;
    attachment.undo.push(loan.giveBack);
    attachment.housekeeper.parts.push(this.#main);
    attachment.watch(engine, 'enableScissor', { before: (...box) => (this.#scissor = box) });
    attachment.watch(engine, 'disableScissor', { before: () => (this.#scissor = undefined) });
  }

  rasterIn(height: number): Raster {
    const { x, y, z, w } = this.#inside._viewportCached;
    const viewport = this.#viewport;
    viewport[0] = Math.floor(x);
    viewport[1] = Math.floor(y);
    viewport[2] = Math.floor(z);
    viewport[3] = Math.floor(w);
    return this.#raster.of(viewport, this.#scissor, height);
  }

  beforeDraw(report: (state: DrawState) => void, likeness?: object): void {
    const engine = this.#engine;
    const { depthTest, depthMask, depthFunc } = engine.depthCullingState;
    const { enabled, func } = engine.stencilStateComposer;
    const coverage = coverageOf(
      engine.getColorWrite(),
      Boolean(enabled) && func !== ALWAYS,
      engine.alphaState.alphaBlend,
    );
    const raster = this.rasterIn(engine.getRenderHeight());
    this.#state.set(depthTest && depthFunc !== ALWAYS, depthMask, coverage, raster).beforeDraw(report, likeness);
  }

  beforeClear(target: EngineTarget, color: boolean, depth: boolean): void {
    this.#recorder.clear(target, color, depth, this.rasterIn(target.height).scissor);
    if (depth) this.#makeDepthBindable();
  }

  depthOf(wrapper: RenderTargetWrapper): object | undefined {
    return wrapper._depthStencilTexture ?? undefined;
  }

  isUpsideDown(wrapper: RenderTargetWrapper | null): boolean {
    return wrapper !== null && !wrapper._disableEngineYFlip;
  }

  beginFrame(): void {
    this.#main.swapIn();
  }

  /** Early releases of 8 make multisampled depth that can't be bound. The engine owns the twin from here on. */
  #makeDepthBindable(): void {
    const textures = this.#inside._currentRenderTarget?._depthStencilTexture?._hardwareTexture?._webgpuMSAATexture;
    const texture = textures?.[0];
    if (!textures || !texture || texture.usage & GPUTextureUsage.TEXTURE_BINDING) return;
    this.#engine.flushFramebuffer();
    textures[0] = bindableTwin(this.#inside._device, texture, texture.label);
    texture.destroy();
  }

  currentBuffers(): Buffers {
    const inside = this.#inside;
    const target = inside._currentRenderTarget;
    // The wrapper describes the current target only once a pass has begun on it.
    this.#beginPass();
    const wrapper = target ? inside._rttRenderPassWrapper : inside._mainRenderPassWrapper;
    const hardware = target?._depthStencilTexture?._hardwareTexture;
    const offscreen = target && target.samples > 1 ? hardware?._webgpuMSAATexture?.[0] : hardware?.underlyingResource;
    const depth = (target ? offscreen : this.#main.texture) as GPUTexture;
    const color = ['renderPassDescriptor.colorAttachments.0.view', 'colorAttachmentGPUTextures.0.format'];
    check({ ...wrapper, depth }, 'depth', ...color);
    return this.#graphics.buffersOf({
      device: inside._device,
      depth,
      color: { ...wrapper.renderPassDescriptor.colorAttachments[0] },
      format: wrapper.colorAttachmentGPUTextures[0].format,
      upsideDown: this.isUpsideDown(target),
      record: (work) => this.#record(work),
    });
  }

  forEachRead(visit: (texture: object) => void): void {
    this.#checkContext(this.#inside);
    const { textures } = this.#inside._currentMaterialContext;
    for (const name in textures) {
      const texture = textures[name]?.texture;
      if (texture) visit(texture);
    }
  }

  prepare(needs: Needs): Promise<unknown> {
    const { _device, _depthTexture, _mainRenderPassWrapper } = this.#inside;
    const format =
      _mainRenderPassWrapper.colorAttachmentGPUTextures?.[0]?.format ?? navigator.gpu.getPreferredCanvasFormat();
    return this.#graphics.prepare(_device, { format, sampleCount: _depthTexture.sampleCount }, needs);
  }

  #record(work: Work): void {
    const wasOpen = this.#inside._currentRenderPass !== null;
    this.#inside._endCurrentRenderPass();
    work(this.#inside._renderEncoder);
    if (wasOpen && this.#engine.useReverseDepthBuffer) this.#beginPass();
  }

  /** With reversed depth, the engine resets the depth test when it begins a pass. */
  #beginPass(): void {
    const state = this.#engine.depthCullingState;
    const { depthFunc } = state;
    const wasOpen = this.#inside._currentRenderPass !== null;
    this.#inside._getCurrentRenderPass();
    if (!wasOpen) state.depthFunc = depthFunc;
  }
}
