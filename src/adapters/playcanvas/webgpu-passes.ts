import type { Rectangle } from 'depthpick';
import type { AppBase, RenderTarget } from 'playcanvas';
import type { Attachment } from '../core/attachment.js';
import { unsupported, within } from '../core/errors.js';
import type { Buffers, Needs } from '../core/graphics.js';
import type { DrawState, EngineTarget } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { coverageOf } from '../graphics/api.js';
import { LastRaster } from '../graphics/last-raster.js';
import { PipelineState } from '../graphics/pipeline-state.js';
import type { Work } from '../graphics/webgpu-tools.js';
import { resumed, WebGpuGraphics } from '../graphics/webgpu.js';
import {
  check,
  deviceOf,
  FUNC_ALWAYS,
  type Device,
  type GpuTarget,
  type Pass,
  type Passes,
  type Slot,
} from './internals.js';

type BindGroup = Parameters<Device['setBindGroup']>[1];

function fill(box: Rectangle, x: number, y: number, width: number, height: number): Rectangle {
  box[0] = x;
  box[1] = y;
  box[2] = width;
  box[3] = height;
  return box;
}

const implementationOf = (target: RenderTarget | null): GpuTarget => (target as unknown as { impl: GpuTarget }).impl;

/** Has a WebGPU device keep what picks and discs need of a pass, and no more: on a phone, storing samples is dear. */
export class WebGpuPasses implements Passes {
  readonly #app: AppBase;
  readonly #device: Device;
  readonly #attachment: Attachment;
  readonly #graphics: WebGpuGraphics;
  /** Whether the open pass may have to be begun again, and if so what it has bound. */
  #isBreakable = false;
  /** Whether a layer has been drawn, and whether any pass has said that it would draw one. */
  readonly #seen = { layer: false, layerPass: false };
  readonly #bound: { group: BindGroup; offsets: number[] }[] = [];
  /** Those open in the pass. Ending it with one would void the whole frame. */
  readonly #debugGroups: string[] = [];
  readonly #viewport: Rectangle = [0, 0, 0, 0];
  readonly #scissor: Rectangle = [0, 0, 0, 0];
  readonly #raster = new LastRaster();
  readonly #state: PipelineState;
  readonly #checkPass = check.once(
    ...within('pass', 'colorArrayOps depthStencilOps.clearDepth depthStencilOps.storeDepth'),
  );
  readonly #checkDevice = check.once(
    ...within(
      'graphicsDevice',
      `vx vy vw vh sx sy sw sh passEncoder? stencilRef blendColor
    depthState.func depthState.write blendState.blend blendState.redWrite stencilEnabled stencilFront.func shader?`,
    ),
  );
  /** Puts back the engine's own wishes for the pass that is being begun. */
  #restoreOps: (() => void) | undefined;

  constructor(app: AppBase, attachment: Attachment, targetOf: (renderTarget: RenderTarget) => EngineTarget) {
    const device = deviceOf(app);
    check(app, ...within('graphicsDevice', 'wgpu submit getCommandEncoder setupPassEncoderDefaults setBindGroup'));
    check(app, 'scene.layers.cameras');
    this.#state = new PipelineState(attachment.recorder);
    this.#app = app;
    this.#device = device;
    this.#attachment = attachment;
    this.#graphics = new WebGpuGraphics(attachment, () => app.graphicsDevice && device.submit());
    // Or no depth would be stored, and every pick would find sky.
    attachment.refusals.push(() =>
      this.#seen.layer && !this.#seen.layerPass ? check.lacks('layerRenderSteps') : undefined,
    );
    attachment.watch(device, 'setBindGroup', {
      before: (index, group, offsets) => this.#isBreakable && this.#noteBound(index, group, offsets),
    });
    attachment.watch(device, 'startRenderPass', {
      before: (pass) => this.#start(pass, targetOf(pass.renderTarget ?? device.backBuffer)),
      after: () => this.#restoreOps?.(),
    });
    attachment.watch(device, 'endRenderPass', {
      after: () => {
        attachment.recorder.endPass();
        this.#isBreakable = false;
      },
    });
    if (!device.pushMarker) return;
    const [debugged, groups] = [device as Required<Device>, this.#debugGroups];
    attachment.watch(debugged, 'pushMarker', { before: (name) => device.passEncoder && groups.push(name) });
    attachment.watch(debugged, 'popMarker', { before: () => device.passEncoder && groups.pop() });
  }

  rasterIn(): Raster {
    const { vx, vy, vw, vh, sx, sy, sw, sh, renderTarget, backBuffer } = this.#device;
    const target = renderTarget ?? backBuffer;
    // Rows count from the top, unless the target is flipped.
    return this.#raster.of(
      fill(this.#viewport, vx, vy, vw, vh),
      fill(this.#scissor, sx, sy, sw, sh),
      target.flipY ? target.height : undefined,
    );
  }

  beforeDraw(report: (state: DrawState) => void, likeness?: object): void {
    this.#checkDevice(this.#app);
    if (likeness) this.#seen.layer = true;
    const { depthState, blendState, stencilEnabled, stencilFront } = this.#device;
    const writesColor = blendState.redWrite || blendState.greenWrite || blendState.blueWrite;
    const coverage = coverageOf(writesColor, stencilEnabled && stencilFront.func !== FUNC_ALWAYS, blendState.blend);
    this.#state
      .set(depthState.func !== FUNC_ALWAYS, depthState.write, coverage, this.rasterIn())
      .beforeDraw(report, likeness);
  }

  beforeClear(target: EngineTarget, color: boolean, depth: boolean): void {
    this.#attachment.recorder.clear(target, color, depth, this.rasterIn().scissor);
  }

  isUnbreakable(): boolean {
    return !this.#isBreakable;
  }

  currentBuffers(): Buffers {
    const device = this.#device;
    const impl = implementationOf(device.renderTarget);
    const depth = (impl.depthAttachment?.multisampledDepthBuffer ?? impl.depthAttachment?.depthTexture) as GPUTexture;
    check(
      { impl, depth },
      'depth',
      ...within('impl', 'renderPassDescriptor.colorAttachments colorAttachments depthAttachment'),
    );
    const { format, transient } = impl.colorAttachments[0] ?? {};
    if (transient && this.#isBreakable) {
      throw unsupported('a transient colour buffer', 'Create the device without transientColor.');
    }
    return this.#graphics.buffersOf({
      device: device.wgpu,
      depth,
      color: { ...impl.renderPassDescriptor.colorAttachments[0] },
      format,
      upsideDown: device.renderTarget?.flipY,
      dropsSamples: !format || impl.renderPassDescriptor.colorAttachments[0].storeOp === 'discard',
      record: (work) => (device.passEncoder ? this.#interrupt(work) : work(device.getCommandEncoder())),
    });
  }

  get slots(): Slot[] | undefined {
    return this.#device.shader?.meshBindGroupFormat?.textureFormats;
  }

  prepare(needs: Needs): Promise<unknown> {
    const { wgpu, samples, backBufferViewFormat: format = navigator.gpu.getPreferredCanvasFormat() } = this.#device;
    return this.#graphics.prepare(wgpu, { format, sampleCount: samples }, needs);
  }

  /** The engine changes its offsets in place, so they are copied. Later releases want them in a typed array. */
  #noteBound(index: number, group: BindGroup, given: number[] | undefined): void {
    const offsets = given ?? group.uniformBufferOffsets;
    const bound = (this.#bound[index] ??= { group, offsets: offsets.slice() });
    bound.group = group;
    if (bound.offsets.length !== offsets.length) bound.offsets = offsets.slice();
    for (let i = 0; i < offsets.length; i++) bound.offsets[i] = offsets[i];
  }

  #start(pass: Pass, target: EngineTarget): void {
    this.#checkPass({ pass });
    const { depthStencilOps, colorArrayOps } = pass;
    const steps = pass.layerRenderSteps ?? pass.renderActions;
    if (steps) this.#seen.layerPass = true;
    const mayDrawScene = Boolean(steps ?? pass._skipEnd);
    const [depthOps, stores] = [{ ...depthStencilOps }, colorArrayOps.map(({ store }) => store)];
    this.#restoreOps = () => {
      Object.assign(depthStencilOps, depthOps);
      colorArrayOps.forEach((ops, i) => (ops.store = stores[i]));
    };
    // With discs, an effect's pass may be where a target first proves to be shown.
    this.#isBreakable = this.#attachment.hasDrapes || (mayDrawScene && this.#mayOverwriteDepth());
    this.#bound.length = 0;
    depthStencilOps.storeDepth ||= mayDrawScene;
    if (this.#isBreakable) {
      depthStencilOps.storeStencil = true;
      for (const ops of colorArrayOps) ops.store = true;
    }
    const losesDepth = depthOps.clearDepth || !(mayDrawScene || depthOps.storeDepth);
    this.#attachment.recorder.clear(target, Boolean(colorArrayOps[0]?.clear), losesDepth);
  }

  /** The engine draws all of a camera's layers, and even several cameras, in one pass. */
  #mayOverwriteDepth(): boolean {
    const { layers, sky } = this.#app.scene;
    const { cameras, layerList } = layers;
    const sharesTarget = new Set(cameras.map(({ renderTarget }) => renderTarget)).size < cameras.length;
    const clearsDepth = layerList.some((layer) => layer.enabled && layer.clearDepthBuffer);
    return sharesTarget || clearsDepth || sky.depthWrite || this.#attachment.exclusion.list.length > 0;
  }

  #interrupt(work: Work): void {
    const device = this.#device;
    const descriptor = implementationOf(device.renderTarget).renderPassDescriptor;
    if (!this.#isBreakable) {
      throw unsupported('a pass that overwrites its depth unannounced', 'Clear depth with a layer’s clearDepthBuffer.');
    }
    const { vx, vy, vw, vh, sx, sy, sw, sh, stencilRef } = device;
    const blendColor = { ...device.blendColor };
    this.#debugGroups.forEach(() => device.passEncoder?.popDebugGroup());
    device.passEncoder?.end();
    const encoder = device.getCommandEncoder();
    try {
      work(encoder);
    } finally {
      const pass = (device.passEncoder = encoder.beginRenderPass(resumed(descriptor)));
      for (const name of this.#debugGroups) pass.pushDebugGroup(name);
      device.setupPassEncoderDefaults();
      pass.setViewport(vx, vy, vw, vh, 0, 1);
      pass.setScissorRect(sx, sy, sw, sh);
      pass.setStencilReference((device.stencilRef = stencilRef));
      pass.setBlendConstant(Object.assign(device.blendColor, blendColor));
      this.#bound.forEach(({ group, offsets }, index) => device.setBindGroup(index, group, offsets));
    }
  }
}
