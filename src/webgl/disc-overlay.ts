import { manyDiscs, oneDisc, type DiscSource } from '../depth/checked-disc.js';
import { constantsFor } from '../depth/disc-batch.js';
import type { Disc, PixelDisc } from '../depth/disc.js';
import type { Projector } from '../projection/projector.js';
import { DiscPass } from './disc-pass.js';
import { checkTexture, Overlay } from './overlay.js';

/** What the discs of one call share. */
export interface DrapeOptions {
  /** The camera that drew the depth, with the framebuffer's size. WebGL's matrices need its `clipDepth`. */
  projector: Projector;
  /** With its top row first. Its own filters are used, so give it mips. A plain fill without one. */
  texture?: WebGLTexture;
  /** True when the textures' colours are multiplied by their alpha, so that clear texels leave no fringe. */
  premultipliedAlpha?: boolean;
  /** Lies over the whole frame, bottom row first as a framebuffer's is. Its red channel scales the opacity. */
  mask?: WebGLTexture;
}

/** What `draw` takes: one disc, placed by its `center` or by a `pixel`. */
export type DiscOptions = DrapeOptions & (Disc | PixelDisc);

/** What `drawMany` takes. */
export interface ManyDiscsOptions extends DrapeOptions {
  /** Later discs lie on top. Each may have a texture of its own. */
  discs: readonly ((Disc | PixelDisc) & { texture?: WebGLTexture })[];
}

/**
 * Drapes discs over a finished frame, from its depth alone. All GL state is left as it was found.
 *
 * @example
 * const overlay = new DiscOverlay(gl);
 * drawScene();
 * overlay.draw(null, { projector, pixel: [x, y], radius: 3 });
 */
export class DiscOverlay {
  readonly #overlay: Overlay<DiscPass>;

  constructor(gl: WebGL2RenderingContext) {
    this.#overlay = new Overlay(gl, 'DiscOverlay', (resources) => new DiscPass(resources));
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare(
    framebuffer: WebGLFramebuffer | null,
    options: DrapeOptions & Partial<Pick<PixelDisc, 'pixel' | 'maxAngle'>>,
  ): Promise<void> {
    this.#check(options);
    const kind = { masked: Boolean(options.mask), premultiplied: Boolean(options.premultipliedAlpha) };
    await this.#overlay.prepare(framebuffer, options, (pass, depth) =>
      pass.prepare(depth, kind, [constantsFor(options)]),
    );
  }

  /** `framebuffer` holds the depth and takes the paint in its first attachment. Null is the canvas. */
  draw(framebuffer: WebGLFramebuffer | null, options: DiscOptions): void {
    this.#drape(framebuffer, options, oneDisc(options));
  }

  /** As `draw`, for any number of discs over one copy of the depth. */
  drawMany(framebuffer: WebGLFramebuffer | null, options: ManyDiscsOptions): void {
    const discs = manyDiscs(options.discs, options.texture, (own) => checkTexture('texture', own));
    if (options.discs.length > 0) this.#drape(framebuffer, options, discs);
    else this.#check(options);
  }

  /** Frees its GL objects. It can't draw afterwards. */
  destroy(): void {
    this.#overlay.destroy();
  }

  #check(options: DrapeOptions): void {
    this.#overlay.check(options);
    checkTexture('texture', options.texture);
  }

  #drape(framebuffer: WebGLFramebuffer | null, options: DrapeOptions, discs: DiscSource<WebGLTexture>): void {
    this.#check(options);
    const premultiplied = Boolean(options.premultipliedAlpha);
    this.#overlay.drape(framebuffer, options, (pass, state, drawing) =>
      pass.draw(state, { ...drawing, discs, premultiplied }),
    );
  }
}
