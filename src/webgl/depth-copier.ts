import type { Box, Size, StoredDepth } from '../depth/depth-buffer.js';
import { borrowShared, type Loan } from '../depth/shared.js';
import { Calibration } from './calibration.js';
import { CanvasDepth } from './canvas-depth.js';
import { blitDepth } from './depth-source.js';
import { FramebufferDepth } from './framebuffer-depth.js';
import { checkContext, Restorable, wholeOf, type Surface } from './resources.js';
import type { BorrowedState } from './state.js';
import type { Gl } from './tracked-state.js';

/** Depth in a texture, with its rows from the bottom up unless `flipY` is false. */
export interface DepthCopy extends StoredDepth {
  surface: Surface;
}

export interface CopyRequest {
  /** Null is the canvas. */
  framebuffer: WebGLFramebuffer | null;
  size: Size;
  /** The texels that are wanted. Default: all. */
  box?: Box;
  /** Whether the framebuffer is being drawn to in any case. */
  isDrawing: boolean;
  /** Gives the surface to copy into, of that size. */
  into(format: number): Surface;
}

interface Sources {
  calibration: Calibration;
  canvas: CanvasDepth;
  framebuffers: FramebufferDepth;
  /** The canvas's size at the last copy. */
  verifiedAt?: string;
}

/** No shader can read the canvas's depth, a renderbuffer, or what it draws into. A copy serves for all three. */
export class DepthCopier {
  readonly #sources: Restorable<Sources>;
  readonly #stopListening: () => void;

  /** All that use one context share it. */
  static of(gl: Gl): Loan<DepthCopier> {
    checkContext(gl);
    return borrowShared('WebGL depth', gl, () => new DepthCopier(gl));
  }

  constructor(gl: Gl) {
    this.#sources = new Restorable(gl, (resources) => {
      const calibration = new Calibration(resources);
      const framebuffers = new FramebufferDepth(resources.tracked, calibration);
      return { calibration, framebuffers, canvas: new CanvasDepth(resources, calibration) };
    });
    this.#stopListening = this.#sources.tracked.listen(() => {
      if (gl.isContextLost()) return [];
      const { canvas, framebuffers } = this.#sources.current;
      return [() => canvas.stopListening(), () => framebuffers.stopListening()];
    });
  }

  get bytes(): number {
    return this.#sources.bytes;
  }

  /** Undefined while the context is lost. */
  get canvas(): Readonly<Pick<CanvasDepth, 'access' | 'attributes'>> | undefined {
    return this.#sources.existing?.canvas;
  }

  prepare(): Promise<void> {
    return this.#sources.prepare(({ calibration, canvas }) => Promise.all([calibration.prepare(), canvas.prepare()]));
  }

  copy(state: BorrowedState, { framebuffer, size, box = wholeOf(size), isDrawing, into }: CopyRequest): DepthCopy {
    const { gl } = state;
    const sources = this.#sources.current;
    // A first frame and a resize are when an app sets most, and so shows whether we hear it.
    const canvasSize = `${gl.drawingBufferWidth} ${gl.drawingBufferHeight}`;
    if (sources.verifiedAt !== canvasSize) this.#sources.tracked.verify();
    sources.verifiedAt = canvasSize;
    const source =
      framebuffer === null
        ? sources.canvas.source(state, size, isDrawing)
        : sources.framebuffers.source(state, framebuffer, size);
    const surface = into(source.format);
    blitDepth(state, source, surface, box);
    const isFloat = source.format === gl.DEPTH_COMPONENT32F || source.format === gl.DEPTH32F_STENCIL8;
    const step = isFloat ? 0 : source.format === gl.DEPTH_COMPONENT16 ? 2 ** -16 : 2 ** -24;
    return { surface, width: size.width, height: size.height, flipY: true, step, sampleOffset: source.sampleOffset };
  }

  destroy(): void {
    this.#stopListening();
    this.#sources.destroy(new Error('Nothing reads this context’s depth any more'));
  }
}
