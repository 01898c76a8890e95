import type { Attachment } from '../core/attachment.js';
import type { Needs } from '../core/graphics.js';
import type { DrawState } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { check, type Device, type Passes, type Slot } from './internals.js';

/** On WebGL 2 a pass clears by the device's own `clear`, and anything may come between two draws. */
export class WebGlPasses extends WebGlGraphics implements Passes {
  readonly #device: Device;
  readonly #checkShader = check.once('shader.impl.samplers');

  constructor(device: Device, attachment: Attachment) {
    check({ graphicsDevice: device }, 'graphicsDevice.gl');
    super(device.gl, attachment);
    this.#device = device;
    // Before the engine resolves the samples and discards the depth.
    attachment.watch(device, 'endRenderPass', { before: () => attachment.recorder.endPass() });
  }

  override rasterIn(height: number): Raster {
    return super.rasterIn(height, this.#device.renderTarget?.flipY);
  }

  override beforeDraw(report: (state: DrawState) => void, likeness?: object): void {
    if (!this.#device.transformFeedbackBuffers) super.beforeDraw(report, likeness);
  }

  get slots(): Slot[] | undefined {
    this.#checkShader(this.#device);
    return this.#device.shader?.impl.samplers;
  }

  override prepare(needs: Needs): Promise<unknown> {
    return super.prepare(needs, this.#device.samples);
  }
}
