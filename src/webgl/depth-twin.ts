import { watchCanvasDepth } from './draw-calls.js';
import { Restorable, type Resources, type Surface } from './resources.js';
import { borrow, type Gl } from './state.js';

/**
 * For a canvas whose depth can't be copied, as in Firefox without stencil: each draw that tests depth there is made
 * again into a depth buffer of ours. All that use one context share it.
 */
export class DepthTwin {
  readonly #gl: Gl;
  readonly #held: Restorable<{ resources: Resources; surface?: Surface; time?: unknown }>;
  readonly #stop: () => void;

  constructor(gl: Gl) {
    this.#gl = gl;
    this.#held = new Restorable(gl, (resources) => ({ resources }));
    this.#stop = watchCanvasDepth(gl, (repeat) => {
      if (gl.isContextLost()) return;
      const { framebuffer } = this.#surfaceForFrame();
      borrow(gl, (state) => (state.framebuffers(framebuffer), repeat()));
    });
  }

  /** Undefined until something has been drawn. */
  get surface(): Surface | undefined {
    return this.#held.current.surface;
  }

  destroy(): void {
    this.#stop();
    this.#held.destroy();
  }

  /** Like the canvas, it starts clear once that has been shown or resized. */
  #surfaceForFrame(): Surface {
    const [gl, held] = [this.#gl, this.#held.current];
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    const time = globalThis.document?.timeline.currentTime;
    const fits = held.surface?.width === width && held.surface.height === height;
    if (held.surface && fits && time === held.time) return held.surface;
    held.time = time;
    return borrow(gl, (state) => {
      held.surface = held.resources.refit(state, held.surface, width, height, gl.DEPTH_COMPONENT24);
      if (fits && gl.getContextAttributes()?.preserveDrawingBuffer) return held.surface;
      state.framebuffers(held.surface.framebuffer);
      state.switch(gl.SCISSOR_TEST, false);
      state.depthWrite();
      gl.clearBufferfv(gl.DEPTH, 0, [1]);
      return held.surface;
    });
  }
}
