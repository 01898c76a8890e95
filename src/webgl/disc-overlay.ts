import { checkProjector } from '../depth/depth-buffer.js';
import { checkedDisc, checkedDiscs, type CheckedDisc, type Disc, type PixelDisc } from '../depth/disc.js';
import { describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { DepthCopier } from './depth-copier.js';
import { DiscPass } from './disc-pass.js';
import { Restorable, type Resources, type Surface } from './resources.js';
import { borrow, type Gl } from './state.js';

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
  readonly #gl: Gl;
  readonly #copier: DepthCopier;
  readonly #held: Restorable<{ resources: Resources; pass: DiscPass; copy?: Surface }>;
  #destroyed = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#copier = new DepthCopier(gl);
    this.#held = new Restorable(gl, (resources) => ({ resources, pass: new DiscPass(resources) }));
  }

  /** `framebuffer` holds the depth and takes the paint in its first attachment. Null is the canvas. */
  draw(framebuffer: WebGLFramebuffer | null, options: DiscOptions): void {
    this.#drape(framebuffer, options, [checkedDisc(options, '')]);
  }

  /** As `draw`, for any number of discs over one copy of the depth. */
  drawMany(framebuffer: WebGLFramebuffer | null, options: ManyDiscsOptions): void {
    this.#drape(framebuffer, options, checkedDiscs(options.discs, options.texture));
  }

  /** Frees its GL objects. It can't draw afterwards. */
  destroy(): void {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#copier.destroy();
    this.#held.destroy();
  }

  #drape(
    framebuffer: WebGLFramebuffer | null,
    { projector, mask, premultipliedAlpha }: DrapeOptions,
    discs: CheckedDisc<WebGLTexture>[],
  ): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    checkProjector(projector);
    checkTexture('mask', mask);
    for (const { texture } of discs) checkTexture('texture', texture);
    // Like any other draw, it does nothing while the context is lost.
    if (discs.length === 0 || this.#gl.isContextLost()) return;
    const held = this.#held.current;
    borrow(this.#gl, (state) => {
      const into = (format: number): Surface =>
        (held.copy = held.resources.refit(state, held.copy, projector.width, projector.height, format));
      const depth = this.#copier.copy(state, framebuffer, projector, into);
      held.pass.draw(state, { framebuffer, depth, projector, discs, mask, premultiplied: Boolean(premultipliedAlpha) });
    });
  }
}

function checkTexture(name: string, texture: WebGLTexture | undefined): void {
  if (texture === undefined || Object.prototype.toString.call(texture) === '[object WebGLTexture]') return;
  throw new TypeError(`${name} must be a WebGLTexture, got ${describe(texture)}`);
}
