import { ShapeReader } from '../depth/shape-list.js';
import type { Shape } from '../depth/shape.js';
import { describe } from '../projection/checks.js';
import { GpuDepthBuffer } from './depth-source.js';
import type { DiscOverlayOptions, DrapeOptions } from './disc-overlay.js';
import { checkedTarget } from './drape-pass.js';
import { ShapePass } from './shape-pass.js';
import { checkPicture } from './texture-checks.js';

/** What a `ShapeOverlay`'s `draw` takes. */
export interface ShapeOptions extends Omit<DrapeOptions, 'texture' | 'premultipliedAlpha'> {
  /** Later shapes lie on top. A bad one throws, and then nothing is drawn. */
  shapes: readonly Shape[];
}

/**
 * Drapes lines and areas over a finished frame, from its depth texture alone.
 *
 * @example
 * const overlay = new ShapeOverlay(device, { format });
 * scenePass.end();
 * overlay.draw(encoder, { target, depth, projector, shapes: [{ path: points, width: 3, widthUnits: 'pixels' }] });
 */
export class ShapeOverlay {
  readonly #pass: ShapePass;
  readonly #target: Required<DiscOverlayOptions>;
  #reader: ShapeReader | undefined = new ShapeReader();

  constructor(device: GPUDevice, options: DiscOverlayOptions) {
    this.#target = checkedTarget(options);
    this.#pass = new ShapePass(device);
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare({ depth, projector, mask, shapes }: Omit<ShapeOptions, 'target'>): Promise<void> {
    const { variant } = new GpuDepthBuffer(depth, projector);
    const list = this.#reader?.read(shapes);
    if (list) await this.#pass.prepare(variant, { ...this.#target, masked: Boolean(mask) }, list.constants);
  }

  /** Records two passes of its own, however many shapes there are, so call it after the scene's pass has ended. */
  draw(encoder: GPUCommandEncoder, options: ShapeOptions): void {
    if (!this.#reader) throw new Error('The ShapeOverlay was destroyed');
    const { target, resolveTarget, mask, timestampWrites } = options;
    if (!target) throw new TypeError(`target must be a GPUTextureView, got ${describe(target)}`);
    const source = new GpuDepthBuffer(options.depth, options.projector);
    if (mask !== undefined) checkPicture('mask', mask, true);
    const list = this.#reader.read(options.shapes);
    const drawing = { ...this.#target, target, resolveTarget, source, mask, timestampWrites };
    this.#pass.draw(drawing, list && { list, pixelScale: 1, isLinear: false }, (work) => work(encoder));
  }

  /** Frees its buffers and textures, so submit what it has recorded first. It can't draw afterwards. */
  destroy(): void {
    this.#reader = undefined;
    this.#pass.free();
  }
}
