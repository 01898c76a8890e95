import { ShapeReader } from '../depth/shape-list.js';
import type { Shape } from '../depth/shape.js';
import type { DrapeOptions } from './disc-overlay.js';
import { Overlay } from './overlay.js';
import { ShapePass } from './shape-pass.js';

/** What a `ShapeOverlay`'s `draw` takes. */
export interface ShapeOptions extends Pick<DrapeOptions, 'projector' | 'mask'> {
  /** Later shapes lie on top. A bad one throws, and then nothing is drawn. */
  shapes: readonly Shape[];
}

/**
 * Drapes lines and areas over a finished frame, from its depth alone. All GL state is left as it was found.
 *
 * @example
 * const overlay = new ShapeOverlay(gl);
 * drawScene();
 * overlay.draw(null, { projector, shapes: [{ path: points, width: 3, widthUnits: 'pixels' }] });
 */
export class ShapeOverlay {
  readonly #overlay: Overlay<ShapePass>;
  #reader = new ShapeReader();

  constructor(gl: WebGL2RenderingContext) {
    this.#overlay = new Overlay(gl, 'ShapeOverlay', (resources) => new ShapePass(resources));
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare(framebuffer: WebGLFramebuffer | null, options: ShapeOptions): Promise<void> {
    this.#overlay.check(options);
    const list = this.#reader.read(options.shapes);
    if (!list) return;
    await this.#overlay.prepare(framebuffer, options, (pass, depth) =>
      pass.prepare(depth, Boolean(options.mask), list.constants),
    );
  }

  /** `framebuffer` holds the depth and takes the paint in its first attachment. Null is the canvas. */
  draw(framebuffer: WebGLFramebuffer | null, options: ShapeOptions): void {
    this.#overlay.check(options);
    const list = this.#reader.read(options.shapes);
    if (!list) return;
    const shapes = { list, pixelScale: 1, isLinear: false };
    this.#overlay.drape(framebuffer, options, (pass, state, drawing) => pass.draw(state, drawing, shapes));
  }

  /** Frees its GL objects. It can't draw afterwards. */
  destroy(): void {
    this.#overlay.destroy();
    this.#reader = new ShapeReader();
  }
}
