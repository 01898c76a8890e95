import { checkProjector } from '../depth/depth-buffer.js';
import type { DepthPick, PickOptions } from '../depth/pick.js';
import type { Projector } from '../projection/projector.js';
import { watchCanvasDepth } from './draw-calls.js';
import { DepthCopier, type DepthCopy } from './depth-copier.js';
import { PickPass } from './pick-pass.js';
import { Restorable, type Resources } from './resources.js';
import { borrow, type Gl } from './state.js';

interface Held {
  resources: Resources;
  pass: PickPass;
  /** The last copy of the canvas, and of any framebuffer. */
  copies: (DepthCopy | undefined)[];
}

/**
 * Finds the world point under a pixel from a framebuffer's depth, without waiting for the GPU. Create it before you draw.
 *
 * @example
 * const picker = new DepthPicker(gl);
 * const hit = await picker.pick(null, projector, x, y);
 */
export class DepthPicker {
  readonly #gl: Gl;
  readonly #copier: DepthCopier;
  readonly #held: Restorable<Held>;
  readonly #stopWatching: () => void;
  #pass: PickPass | undefined;
  /** The canvas's depth is cleared once it has been shown, so it is copied at the end of each task that draws there. */
  #canvas: 'unseen' | 'drawn' | 'kept' = 'unseen';
  #destroyed = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#copier = new DepthCopier(gl);
    this.#held = new Restorable(gl, (resources) => ({ resources, pass: new PickPass(resources), copies: [] }));
    if (!gl.isContextLost()) this.#pass = this.#held.current.pass;
    this.#stopWatching = watchCanvasDepth(gl, () => {
      if (this.#canvas !== 'drawn') queueMicrotask(() => this.#keepCanvas());
      this.#canvas = 'drawn';
    });
  }

  /**
   * The point at the centre of the pixel that holds (x, y), counted from the top left; null on sky or outside the
   * viewport. `framebuffer` is null for the canvas. It sees what was drawn before the call and nothing after. Rejects
   * when the context is lost, and on `destroy()`.
   */
  async pick(
    framebuffer: WebGLFramebuffer | null,
    projector: Projector,
    x: number,
    y: number,
    options: PickOptions = {},
  ): Promise<DepthPick | null> {
    if (this.#destroyed) throw new Error('The DepthPicker was destroyed');
    checkProjector(projector);
    const { pass, copies } = this.#held.current;
    this.#pass = pass;
    const [kept] = framebuffer === null && this.#canvas === 'kept' ? copies : [];
    const { drawingBufferWidth: width, drawingBufferHeight: height } = this.#gl;
    const isKept = [kept, projector].every((size) => size?.width === width && size.height === height);
    return pass.pick(kept && isKept ? kept : this.#copy(framebuffer, projector), projector, x, y, options);
  }

  /** Frees what it holds and rejects pending picks. */
  destroy(): void {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#pass?.close(new Error('The DepthPicker was destroyed'));
    this.#stopWatching();
    this.#copier.destroy();
    this.#held.destroy();
  }

  #copy(framebuffer: WebGLFramebuffer | null, size: { width: number; height: number }): DepthCopy {
    const { resources, copies } = this.#held.current;
    const slot = Number(framebuffer !== null);
    return (copies[slot] = borrow(this.#gl, (state) =>
      this.#copier.copy(state, framebuffer, size, (format) =>
        resources.refit(state, copies[slot]?.surface, size.width, size.height, format),
      ),
    ));
  }

  #keepCanvas(): void {
    const gl = this.#gl;
    this.#canvas = 'kept';
    if (this.#destroyed || !gl.getContextAttributes()?.depth) return;
    this.#copy(null, { width: gl.drawingBufferWidth, height: gl.drawingBufferHeight });
  }
}
