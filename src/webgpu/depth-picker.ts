import { checkedPixel, checkedPixels, pickAll, type DepthPick, type PickOptions } from '../depth/pick.js';
import { visibleIn, type VisibleOptions } from '../depth/visibility.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3Like } from '../projection/types.js';
import { GpuDepthBuffer, type DepthSource } from './depth-source.js';
import { PickPass } from './pick-pass.js';

/**
 * Finds the world point under a pixel from a depth texture, with one dispatch and a read-back of 4 to 24 bytes.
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
    return (await this.pickMany(depth, projector, [checkedPixel(x, y)], options))[0];
  }

  /**
   * What `pick` would give at each [x, y], from one dispatch and one read-back.
   *
   * @example
   * const hits = await picker.pickMany(depthTexture, projector, [[10, 20], [300, 40]]);
   */
  async pickMany(
    depth: DepthSource,
    projector: Projector,
    pixels: readonly ArrayLike<number>[],
    options: PickOptions = {},
  ): Promise<(DepthPick | null)[]> {
    const buffer = new GpuDepthBuffer(depth, projector);
    return pickAll(buffer, checkedPixels(pixels), options, this.#pass.on(buffer));
  }

  /**
   * For each point of the world, whether it is in view with no surface in front of it. One dispatch and one read-back.
   *
   * @example
   * const shown = await picker.visible(depthTexture, projector, labels.map((label) => label.position));
   */
  async visible(
    depth: DepthSource,
    projector: Projector,
    points: readonly Vec3Like[],
    options: VisibleOptions = {},
  ): Promise<boolean[]> {
    const buffer = new GpuDepthBuffer(depth, projector);
    return visibleIn(buffer, points, options, this.#pass.on(buffer));
  }

  /** Frees the buffers and rejects pending picks. */
  destroy(): void {
    this.#pass.close(new Error('The DepthPicker was destroyed'));
  }
}
