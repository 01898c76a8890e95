import type { DepthPick, PickOptions } from '../depth/pick.js';
import type { Projector } from '../projection/projector.js';
import { GpuDepthBuffer, type DepthSource } from './depth-source.js';
import { PickPass } from './pick-pass.js';

/**
 * Finds the world point under a pixel from a depth texture, with one dispatch and a read-back of 4 to 20 bytes.
 *
 * @example
 * const picker = new DepthPicker(device);
 * device.queue.submit([encoder.finish()]); // the scene, with its depth stored
 * const hit = await picker.pick(depthTexture, projector, x, y, { normal: true });
 */
export class DepthPicker {
  readonly #pass: PickPass;

  constructor(device: GPUDevice) {
    this.#pass = new PickPass(device);
  }

  /** Compiles in the background what picks from such a depth buffer need, so that the first doesn't hitch. */
  async prepare(depth: DepthSource, projector: Projector): Promise<void> {
    await this.#pass.prepare(new GpuDepthBuffer(depth, projector).variant);
  }

  /**
   * The point at the centre of the texel that holds (x, y); null on sky, on discarded depth, or outside the viewport.
   * It sees the work submitted before the call and none after. Rejects on device loss or `destroy()`.
   */
  async pick(
    depth: DepthSource,
    projector: Projector,
    x: number,
    y: number,
    options: PickOptions = {},
  ): Promise<DepthPick | null> {
    return this.#pass.pick(new GpuDepthBuffer(depth, projector), x, y, options);
  }

  /** Frees the buffers and rejects pending picks. */
  destroy(): void {
    this.#pass.close(new Error('The DepthPicker was destroyed'));
  }
}
