import { checkProjector, DepthBuffer, type Size } from '../depth/depth-buffer.js';
import { intercept } from '../depth/intercept.js';
import { checkedPixel, checkedPixels, pickAll, type DepthPick, type PickOptions } from '../depth/pick.js';
import type { Dispatch } from '../depth/queries.js';
import type { Loan } from '../depth/shared.js';
import { visibleIn, type VisibleOptions } from '../depth/visibility.js';
import type { Projector } from '../projection/projector.js';
import type { Vec3Like } from '../projection/types.js';
import { DepthCopier, type DepthCopy } from './depth-copier.js';
import { depthCalls } from './draw-calls.js';
import { PickPass } from './pick-pass.js';
import { Restorable, type Resources, type Surface } from './resources.js';
import type { Gl } from './tracked-state.js';

interface Held {
  resources: Resources;
  pass: PickPass;
  /** For copies of the canvas, and of any framebuffer. */
  surfaces: (Surface | undefined)[];
  /** The canvas as the last task that drew there left it. */
  kept?: DepthCopy;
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
  readonly #copier: Loan<DepthCopier>;
  readonly #held: Restorable<Held>;
  readonly #stopWatching: () => void;
  /** The canvas's depth is cleared once it has been shown, so it is copied at the end of each task that draws there. */
  #isDrawnInTask = false;
  #destroyed = false;

  constructor(gl: WebGL2RenderingContext) {
    this.#gl = gl;
    this.#copier = DepthCopier.of(gl);
    this.#held = new Restorable(gl, (resources) => ({ resources, pass: new PickPass(resources), surfaces: [] }));
    const { tracked } = this.#held;
    this.#stopWatching = tracked.listen(() =>
      depthCalls(tracked).map(({ host, name, touchesCanvas }) =>
        intercept(host, name, { after: (first) => !this.#isDrawnInTask && touchesCanvas(first) && this.#noteDrawn() }),
      ),
    );
  }

  /** Compiles in the background what picks need, so that the first doesn't hitch. */
  async prepare(): Promise<void> {
    await Promise.all([this.#held.prepare(({ pass }) => pass.prepare()), this.#copier.value.prepare()]);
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
    return (await this.pickMany(framebuffer, projector, [checkedPixel(x, y)], options))[0];
  }

  /**
   * What `pick` would give at each [x, y], from one copy of the depth, one draw and one read-back.
   *
   * @example
   * const hits = await picker.pickMany(null, projector, [[10, 20], [300, 40]]);
   */
  async pickMany(
    framebuffer: WebGLFramebuffer | null,
    projector: Projector,
    pixels: readonly ArrayLike<number>[],
    options: PickOptions = {},
  ): Promise<(DepthPick | null)[]> {
    const [buffer, dispatch] = this.#depthOf(framebuffer, projector);
    return pickAll(buffer, checkedPixels(pixels), options, dispatch);
  }

  /**
   * For each point of the world, whether it is in view with no surface in front of it. One draw and one read-back.
   *
   * @example
   * const shown = await picker.visible(null, projector, labels.map((label) => label.position));
   */
  async visible(
    framebuffer: WebGLFramebuffer | null,
    projector: Projector,
    points: readonly Vec3Like[],
    options: VisibleOptions = {},
  ): Promise<boolean[]> {
    const [buffer, dispatch] = this.#depthOf(framebuffer, projector);
    return visibleIn(buffer, points, options, dispatch);
  }

  /** Frees what it holds and rejects pending picks. */
  destroy(): void {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.#stopWatching();
    this.#copier.giveBack();
    this.#held.destroy(new Error('The DepthPicker was destroyed'));
  }

  #depthOf(framebuffer: WebGLFramebuffer | null, projector: Projector): [DepthBuffer, Dispatch] {
    if (this.#destroyed) throw new Error('The DepthPicker was destroyed');
    checkProjector(projector);
    const { pass, kept } = this.#held.current;
    const isKept =
      framebuffer === null && !this.#isDrawnInTask && this.#isCanvasSized(kept) && this.#isCanvasSized(projector);
    const copy = kept && isKept ? kept : this.#copy(framebuffer, projector);
    const buffer = new DepthBuffer(copy, projector);
    return [buffer, pass.on(buffer, copy.surface)];
  }

  #isCanvasSized(size: Size | undefined): boolean {
    return size?.width === this.#gl.drawingBufferWidth && size.height === this.#gl.drawingBufferHeight;
  }

  #copy(framebuffer: WebGLFramebuffer | null, size: Size): DepthCopy {
    const held = this.#held.current;
    const { resources, surfaces } = held;
    const slot = Number(framebuffer !== null);
    if (framebuffer === null && this.#isCanvasSized(size)) held.kept = undefined;
    return resources.borrow((state) => {
      const into = (format: number): Surface =>
        (surfaces[slot] = resources.refit(state, surfaces[slot], size.width, size.height, format));
      return this.#copier.value.copy(state, { framebuffer, size, isDrawing: false, into });
    });
  }

  #noteDrawn(): void {
    this.#isDrawnInTask = true;
    queueMicrotask(() => {
      this.#isDrawnInTask = false;
      try {
        const size = { width: this.#gl.drawingBufferWidth, height: this.#gl.drawingBufferHeight };
        this.#held.current.kept = this.#copy(null, size);
      } catch {
        // A pick from the canvas will try again, and reject with the reason.
      }
    });
  }
}
