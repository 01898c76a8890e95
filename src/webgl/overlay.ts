import { checkProjector, depthConstantsOf, type DepthConstants } from '../depth/depth-buffer.js';
import type { Loan } from '../depth/shared.js';
import { describe } from '../projection/checks.js';
import type { Projector } from '../projection/projector.js';
import { DepthCopier } from './depth-copier.js';
import { Restorable, type Resources, type Surface } from './resources.js';
import type { BorrowedState } from './state.js';
import type { Drawing } from './tile-depths.js';
import type { Gl } from './tracked-state.js';

interface Options {
  projector: Projector;
  mask?: WebGLTexture;
}

/** What `DiscOverlay` and `ShapeOverlay` share: a pass that outlives lost contexts, and a copy of the depth for it. */
export class Overlay<Pass> {
  readonly #gl: Gl;
  readonly #name: string;
  readonly #copier: Loan<DepthCopier>;
  readonly #held: Restorable<{ resources: Resources; pass: Pass; copy?: Surface }>;
  #destroyed = false;
  #hasReported = false;

  constructor(gl: Gl, name: string, createPass: (resources: Resources) => Pass) {
    this.#gl = gl;
    this.#name = name;
    this.#copier = DepthCopier.of(gl);
    this.#held = new Restorable(gl, (resources) => ({ resources, pass: createPass(resources) }));
  }

  check({ projector, mask }: Options): void {
    if (this.#destroyed) throw new Error(`The ${this.#name} was destroyed`);
    checkProjector(projector);
    checkTexture('mask', mask);
  }

  async prepare(
    framebuffer: WebGLFramebuffer | null,
    { projector }: Options,
    compile: (pass: Pass, depth: DepthConstants) => Promise<void>,
  ): Promise<void> {
    const copier = this.#copier.value;
    const compiling = this.#held.prepare(({ resources, pass }) => {
      const samples = resources.borrow(
        (state) => (state.framebuffers(framebuffer), state.gl.getParameter(state.gl.SAMPLES)),
      );
      const isOffCenter = samples > 1 && (framebuffer !== null || copier.canvas?.access !== 'redrawn');
      return compile(pass, depthConstantsOf(Boolean(projector.logDepth), isOffCenter));
    });
    await Promise.all([compiling, copier.prepare()]);
  }

  drape(
    framebuffer: WebGLFramebuffer | null,
    { projector, mask }: Options,
    draw: (pass: Pass, state: BorrowedState, drawing: Drawing) => void,
  ): void {
    // Like any other draw, it does nothing while the context is lost.
    if (this.#gl.isContextLost()) return;
    const held = this.#held.current;
    try {
      held.resources.borrow((state) => {
        const into = (format: number): Surface =>
          (held.copy = held.resources.refit(state, held.copy, projector.width, projector.height, format));
        const depth = this.#copier.value.copy(state, { framebuffer, size: projector, isDrawing: true, into });
        draw(held.pass, state, { framebuffer, depth, projector, mask });
      });
    } catch (error) {
      if (framebuffer !== null || this.#copier.value.canvas?.access !== 'lost') throw error;
      // It happens on a few devices only, where a throw would stop a loop that runs everywhere else.
      if (!this.#hasReported) reportError(error);
      this.#hasReported = true;
    }
  }

  destroy(): void {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#copier.giveBack();
    this.#held.destroy(new Error(`The ${this.#name} was destroyed`));
  }
}

export function checkTexture(name: string, texture: WebGLTexture | undefined): void {
  if (texture === undefined || Object.prototype.toString.call(texture) === '[object WebGLTexture]') return;
  throw new TypeError(`${name} must be a WebGLTexture, got ${describe(texture)}`);
}
