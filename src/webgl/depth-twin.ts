import { intercept } from '../depth/intercept.js';
import { depthCalls } from './draw-calls.js';
import type { Resources, Surface } from './resources.js';

/**
 * For a canvas whose depth can't be copied, as in Firefox without stencil: each draw that tests depth there is made
 * again into a depth buffer of ours.
 */
export class DepthTwin {
  /** Undefined until something has been drawn. */
  surface: Surface | undefined;
  readonly #resources: Resources;
  readonly #isPreserved: boolean;
  #time: unknown;

  constructor(resources: Resources, isPreserved: boolean) {
    this.#resources = resources;
    this.#isPreserved = isPreserved;
  }

  /** Returns the ways to stop. */
  listen(): (() => void)[] {
    const { gl, tracked } = this.#resources;
    return depthCalls(tracked).map(({ host, name, touchesCanvas }) =>
      intercept(host, name, {
        after: (...args) => {
          if (!touchesCanvas(args[0]) || gl.isContextLost()) return;
          gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.#surfaceForFrame().framebuffer);
          tracked.isBorrowed = true;
          try {
            host[name](...args);
          } finally {
            tracked.isBorrowed = false;
            gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
          }
        },
      }),
    );
  }

  /** Like the canvas, it starts clear once that has been shown or resized. */
  #surfaceForFrame(): Surface {
    const { gl } = this.#resources;
    const { surface } = this;
    const time = globalThis.document?.timeline.currentTime;
    const fits = surface?.width === gl.drawingBufferWidth && surface.height === gl.drawingBufferHeight;
    if (fits && (time === this.#time || this.#isPreserved)) return surface;
    this.#time = time;
    return (this.surface = this.#cleared());
  }

  #cleared(): Surface {
    const resources = this.#resources;
    const { gl } = resources;
    return resources.borrow((state) => {
      const surface = resources.refit(
        state,
        this.surface,
        gl.drawingBufferWidth,
        gl.drawingBufferHeight,
        gl.DEPTH_COMPONENT24,
      );
      state.drawInto(surface.framebuffer, [0, 0, 1, 1], 'depth');
      gl.clearBufferfv(gl.DEPTH, 0, [1]);
      return surface;
    });
  }
}
