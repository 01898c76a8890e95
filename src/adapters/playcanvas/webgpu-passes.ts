import type { AppBase, RenderTarget } from 'playcanvas';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import type { Buffers } from '../core/graphics.js';
import type { DrawState, EngineTarget } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { coverageOf } from '../graphics/api.js';
import { resumed, WebGpuGraphics, type Work } from '../graphics/webgpu.js';
import {
  check,
  deviceOf,
  rasterOf,
  valuesOf,
  type Device,
  type GpuTarget,
  type Pass,
  type Passes,
} from './internals.js';

/** PlayCanvas's own constant. */
const FUNC_ALWAYS = 7;

const implementationOf = (target: RenderTarget | null): GpuTarget => (target as unknown as { impl: GpuTarget }).impl;

/** Has a WebGPU device keep what picks and discs need of a pass, and no more: on a phone, storing samples is dear. */
export class WebGpuPasses implements Passes {
  readonly #app: AppBase;
  readonly #device: Device;
  readonly #attachment: Attachment;
  readonly #graphics: WebGpuGraphics;
  /** What the open pass has bound, if it may have to be begun again. */
  #bound: Parameters<Device['setBindGroup']>[] | undefined;
  /** Puts back the engine's own wishes for the pass that is being begun. */
  #restoreOps: (() => void) | undefined;

  constructor(app: AppBase, attachment: Attachment, targetOf: (renderTarget: RenderTarget) => EngineTarget) {
    const device = deviceOf(app);
    const members = ['wgpu', 'submit', 'getCommandEncoder', 'setupPassEncoderDefaults', 'setBindGroup'];
    check(app, ...members.map((member) => `graphicsDevice.${member}`));
    this.#app = app;
    this.#device = device;
    this.#attachment = attachment;
    this.#graphics = new WebGpuGraphics(attachment, () => app.graphicsDevice && device.submit());
    attachment.watch(device, 'setBindGroup', {
      before: (index, group, offsets) => {
        if (this.#bound) this.#bound[index] = [index, group, (offsets ?? group.uniformBufferOffsets).slice()];
      },
    });
    attachment.watch(device, 'startRenderPass', {
      before: (pass) => this.#start(pass, targetOf(pass.renderTarget ?? device.backBuffer)),
      after: () => this.#restoreOps?.(),
    });
    attachment.watch(device, 'endRenderPass', {
      after: () => {
        attachment.recorder.endPass();
        this.#bound = undefined;
      },
    });
  }

  rasterIn(): Raster {
    return rasterOf(this.#device);
  }

  beforeDraw(report: (state: DrawState) => void): void {
    const { depthState, blendState, stencilEnabled, stencilFront } = this.#device;
    const writesColor = blendState.redWrite || blendState.greenWrite || blendState.blueWrite;
    const coverage = coverageOf(writesColor, stencilEnabled && stencilFront.func !== FUNC_ALWAYS, blendState.blend);
    report({ testsDepth: depthState.func !== FUNC_ALWAYS, writesDepth: depthState.write, coverage });
  }

  beforeClear(target: EngineTarget, color: boolean, depth: boolean): void {
    this.#attachment.recorder.clear(target, color, depth, this.rasterIn().scissor);
  }

  isUnbreakable(): boolean {
    return this.#bound === undefined;
  }

  currentBuffers(): Buffers {
    const device = this.#device;
    const impl = implementationOf(device.renderTarget);
    const depth = (impl.depthAttachment?.multisampledDepthBuffer ?? impl.depthAttachment?.depthTexture) as GPUTexture;
    check({ impl, depth }, 'depth', 'impl.renderPassDescriptor.colorAttachments');
    const { format, transient } = impl.colorAttachments[0] ?? {};
    if (transient && this.#bound) {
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

  texturesRead(): object[] {
    return valuesOf(this.#device.shader?.meshBindGroupFormat?.textureFormats);
  }

  #start(pass: Pass, target: EngineTarget): void {
    const { depthStencilOps, colorArrayOps } = pass;
    const mayDrawScene = Boolean(pass.layerRenderSteps ?? pass.renderActions ?? pass._skipEnd);
    const [depthOps, stores] = [{ ...depthStencilOps }, colorArrayOps.map(({ store }) => store)];
    this.#restoreOps = () => {
      Object.assign(depthStencilOps, depthOps);
      colorArrayOps.forEach((ops, i) => (ops.store = stores[i]));
    };
    // With discs, an effect's pass may be where a target first proves to be shown.
    this.#bound = this.#attachment.hasDiscs || (mayDrawScene && this.#mayOverwriteDepth()) ? [] : undefined;
    depthStencilOps.storeDepth ||= mayDrawScene;
    if (this.#bound) {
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
    return sharesTarget || clearsDepth || sky.depthWrite;
  }

  #interrupt(work: Work): void {
    const device = this.#device;
    const descriptor = implementationOf(device.renderTarget).renderPassDescriptor;
    if (!this.#bound) {
      throw unsupported('a pass that overwrites its depth unannounced', 'Clear depth with a layer’s clearDepthBuffer.');
    }
    const { vx, vy, vw, vh, sx, sy, sw, sh, stencilRef } = device;
    const blendColor = { ...device.blendColor };
    device.passEncoder?.end();
    const encoder = device.getCommandEncoder();
    try {
      work(encoder);
    } finally {
      const pass = (device.passEncoder = encoder.beginRenderPass(resumed(descriptor)));
      device.setupPassEncoderDefaults();
      pass.setViewport(vx, vy, vw, vh, 0, 1);
      pass.setScissorRect(sx, sy, sw, sh);
      pass.setStencilReference((device.stencilRef = stencilRef));
      pass.setBlendConstant(Object.assign(device.blendColor, blendColor));
      for (const binding of [...this.#bound]) if (binding) device.setBindGroup(...binding);
    }
  }
}
