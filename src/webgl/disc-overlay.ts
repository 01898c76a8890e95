import { manyDiscs, oneDisc, type DiscSource } from '../depth/checked-disc.js';
import { checkProjector, depthConstantsOf } from '../depth/depth-buffer.js';
import { constantsFor } from '../depth/disc-batch.js';
import type { Disc, PixelDisc } from '../depth/disc.js';
import type { Loan } from '../depth/shared.js';
import { describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { DepthCopier } from './depth-copier.js';
import { DiscPass } from './disc-pass.js';
import { Restorable, type Resources, type Surface } from './resources.js';
import type { Gl } from './tracked-state.js';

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
  readonly #copier: Loan<DepthCopier>;
  readonly #held: Restorable<{ resources: Resources; pass: DiscPass; copy?: Surface }>;
  #destroyed = false;
  #hasReported = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#copier = DepthCopier.of(gl);
    this.#held = new Restorable(gl, (resources) => ({ resources, pass: new DiscPass(resources) }));
  }

  /** Compiles in the background what a draw with such options needs, so that the first doesn't hitch. */
  async prepare(
    framebuffer: WebGLFramebuffer | null,
    options: DrapeOptions & Partial<Pick<PixelDisc, 'pixel' | 'maxAngle'>>,
  ): Promise<void> {
    this.#check(options);
    const copier = this.#copier.value;
    const kind = { masked: Boolean(options.mask), premultiplied: Boolean(options.premultipliedAlpha) };
    const compile = this.#held.prepare(({ resources, pass }) => {
      const samples = resources.borrow(
        (state) => (state.framebuffers(framebuffer), state.gl.getParameter(state.gl.SAMPLES)),
      );
      const isOffCenter = samples > 1 && (framebuffer !== null || copier.canvas?.access !== 'redrawn');
      return pass.prepare(depthConstantsOf(Boolean(options.projector.logDepth), isOffCenter), kind, [
        constantsFor(options),
      ]);
    });
    await Promise.all([compile, copier.prepare()]);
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
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#copier.giveBack();
    this.#held.destroy(new Error('The DiscOverlay was destroyed'));
  }

  #check({ projector, texture, mask }: DrapeOptions): void {
    if (this.#destroyed) throw new Error('The DiscOverlay was destroyed');
    checkProjector(projector);
    checkTexture('texture', texture);
    checkTexture('mask', mask);
  }

  #drape(framebuffer: WebGLFramebuffer | null, options: DrapeOptions, discs: DiscSource<WebGLTexture>): void {
    this.#check(options);
    // Like any other draw, it does nothing while the context is lost.
    if (this.#gl.isContextLost()) return;
    const { projector, mask, premultipliedAlpha } = options;
    const held = this.#held.current;
    try {
      held.resources.borrow((state) => {
        const into = (format: number): Surface =>
          (held.copy = held.resources.refit(state, held.copy, projector.width, projector.height, format));
        const depth = this.#copier.value.copy(state, { framebuffer, size: projector, isDrawing: true, into });
        held.pass.draw(state, {
          framebuffer,
          depth,
          projector,
          discs,
          mask,
          premultiplied: Boolean(premultipliedAlpha),
        });
      });
    } catch (error) {
      if (framebuffer !== null || this.#copier.value.canvas?.access !== 'lost') throw error;
      // It happens on a few devices only, where a throw would stop a loop that runs everywhere else.
      if (!this.#hasReported) reportError(error);
      this.#hasReported = true;
    }
  }
}

function checkTexture(name: string, texture: WebGLTexture | undefined): void {
  if (texture === undefined || Object.prototype.toString.call(texture) === '[object WebGLTexture]') return;
  throw new TypeError(`${name} must be a WebGLTexture, got ${describe(texture)}`);
}
