import { borrowShared, type Loan } from '../depth/shared.js';
import type { Pair, StoredDepth } from '../depth/depth-buffer.js';
import { describe } from '../projection/checks.js';
import { calibrationOf, isFirefox } from './calibration.js';
import { DepthTwin } from './depth-twin.js';
import { checkContext, enableExtensions, type Surface } from './resources.js';
import type { BorrowedState, Gl } from './state.js';

/** Depth in a texture, with its rows from the bottom up unless `flipY` is false. */
export interface DepthCopy extends StoredDepth {
  surface: Surface;
}

interface Source {
  framebuffer: WebGLFramebuffer | null;
  format: number;
  sampleOffset: Pair | undefined;
  /** On most systems, Firefox gives a 16-bit renderbuffer more bits than it says, and then can't copy it. */
  mayFail?: boolean;
}

/** No shader can read the canvas's depth, a renderbuffer, or what it draws into. A copy serves for all three. */
export class DepthCopier {
  readonly #gl: Gl;
  readonly #twin: Loan<DepthTwin> | undefined;
  /** By depth attachment, since asking waits for the GPU's process. */
  readonly #known = new WeakMap<object, Omit<Source, 'framebuffer'> & { shape: string }>();

  constructor(gl: Gl) {
    checkContext(gl);
    enableExtensions(gl);
    this.#gl = gl;
    const needsTwin = gl.getContextAttributes()?.depth && calibrationOf(gl).canvasFormat === null;
    this.#twin = needsTwin ? borrowShared('depth twins', gl, () => new DepthTwin(gl)) : undefined;
  }

  /** Copies a framebuffer of this size into the surface that `into` gives for its format. */
  copy(
    state: BorrowedState,
    framebuffer: WebGLFramebuffer | null,
    { width, height }: { width: number; height: number },
    into: (format: number) => Surface,
  ): DepthCopy {
    const gl = this.#gl;
    const source =
      framebuffer === null ? this.#canvas(width, height) : this.#describe(state, framebuffer, width, height);
    const surface = into(source.format);
    state.framebuffers(surface.framebuffer, source.framebuffer);
    state.switch(gl.SCISSOR_TEST, false);
    state.switch(gl.RASTERIZER_DISCARD, false);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
    if (source.mayFail && gl.getError() === gl.INVALID_OPERATION) {
      throw new Error('This browser can’t copy a DEPTH_COMPONENT16 renderbuffer. Use DEPTH_COMPONENT24, or a texture');
    }
    // ANGLE on Vulkan puts off resolving samples to the end of the pass, and would copy what is cleared or drawn next.
    // A fence ends the pass, which a flush doesn't.
    if (source.sampleOffset) gl.deleteSync(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0));
    const isFloat = source.format === gl.DEPTH_COMPONENT32F || source.format === gl.DEPTH32F_STENCIL8;
    const step = isFloat ? 0 : source.format === gl.DEPTH_COMPONENT16 ? 2 ** -16 : 2 ** -24;
    return { surface, width, height, flipY: true, step, sampleOffset: source.sampleOffset };
  }

  destroy(): void {
    this.#twin?.giveBack();
  }

  #canvas(width: number, height: number): Source {
    const gl = this.#gl;
    if (!gl.getContextAttributes()?.depth)
      throw new Error('The canvas has no depth buffer. Create it with depth: true');
    checkSize(width, height, gl.drawingBufferWidth, gl.drawingBufferHeight);
    const { canvasFormat, sampleOffsets } = calibrationOf(gl);
    if (canvasFormat) return { framebuffer: null, format: canvasFormat, sampleOffset: sampleOffsets.get(0) };
    const surface = this.#twin?.value.surface;
    if (surface?.width === width && surface.height === height) return { ...surface, sampleOffset: undefined };
    throw new Error(
      'This browser can’t copy the depth of a canvas without stencil, so depthpick has to see the frame being drawn. ' +
        'Create it before you draw, or create the context with stencil: true',
    );
  }

  #describe(state: BorrowedState, framebuffer: WebGLFramebuffer, width: number, height: number): Source {
    const gl = this.#gl;
    if (Object.prototype.toString.call(framebuffer) !== '[object WebGLFramebuffer]') {
      throw new TypeError(
        `framebuffer must be a WebGLFramebuffer, or null for the canvas, got ${describe(framebuffer)}`,
      );
    }
    state.framebuffers(framebuffer);
    const ask = (name: number, point: number = gl.DEPTH_ATTACHMENT): number =>
      gl.getFramebufferAttachmentParameter(gl.DRAW_FRAMEBUFFER, point, name);
    const type = ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (type === gl.NONE) throw new Error('The framebuffer has no depth attachment');
    const attachment = ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) as unknown as object;
    let shape = `${width} ${height}`;
    let format: number | undefined;
    // Of a texture, WebGL tells neither the size nor the format.
    if (type === gl.RENDERBUFFER) {
      state.renderbuffer(attachment);
      const names = [gl.RENDERBUFFER_WIDTH, gl.RENDERBUFFER_HEIGHT, gl.RENDERBUFFER_INTERNAL_FORMAT];
      const [across, down, stored] = names.map((name) => gl.getRenderbufferParameter(gl.RENDERBUFFER, name) as number);
      checkSize(width, height, across, down);
      format = stored === gl.DEPTH_STENCIL ? gl.DEPTH24_STENCIL8 : stored;
      shape += format;
    }
    if (this.#known.get(attachment)?.shape !== shape) {
      const [bits, stencil] = [ask(gl.FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), ask(gl.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE)];
      const isFloat = ask(gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) === gl.FLOAT;
      const [whole, float] = stencil
        ? [gl.DEPTH24_STENCIL8, gl.DEPTH32F_STENCIL8]
        : [bits === 16 ? gl.DEPTH_COMPONENT16 : gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT32F];
      const samples = gl.getParameter(gl.SAMPLES) as number;
      const sampleOffset = samples > 1 ? calibrationOf(gl).sampleOffsets.get(samples) : undefined;
      const mayFail = format === gl.DEPTH_COMPONENT16 && isFirefox(gl);
      this.#known.set(attachment, { shape, mayFail, format: format ?? (isFloat ? float : whole), sampleOffset });
    }
    return { framebuffer, ...(this.#known.get(attachment) as Omit<Source, 'framebuffer'>) };
  }
}

function checkSize(width: number, height: number, across: number, down: number): void {
  if (width === across && height === down) return;
  throw new RangeError(`The projector's frame must be the framebuffer's, ${across}×${down}, got ${width}×${height}`);
}
