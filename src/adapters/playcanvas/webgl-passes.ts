import type { Attachment } from '../core/attachment.js';
import type { DrawState } from '../core/recorder.js';
import { flipped } from '../frame/area.js';
import type { Raster } from '../frame/record.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { valuesOf, type Device, type Passes } from './internals.js';

/** On WebGL 2 a pass clears by the device's own `clear`, and anything may come between two draws. */
export class WebGlPasses extends WebGlGraphics implements Passes {
  readonly #device: Device;

  constructor(device: Device, attachment: Attachment) {
    super(device.gl, attachment);
    this.#device = device;
    // Before the engine resolves the samples and discards the depth.
    attachment.watch(device, 'endRenderPass', { before: () => attachment.recorder.endPass() });
  }

  override rasterIn(height: number): Raster {
    const raster = super.rasterIn(height);
    if (!this.#device.renderTarget?.flipY) return raster;
    const { viewport, scissor } = raster;
    return { ...raster, viewport: flipped(viewport, height), scissor: scissor && flipped(scissor, height) };
  }

  override beforeDraw(report: (state: DrawState) => void): void {
    if (!this.#device.transformFeedbackBuffers) super.beforeDraw(report);
  }

  texturesRead(): object[] {
    return valuesOf(this.#device.shader?.impl.samplers);
  }
}
