import type { Size } from '../depth/depth-buffer.js';
import { intercept } from '../depth/intercept.js';
import { describe } from '../projection/checks.js';
import type { Calibration } from './calibration.js';
import { isFirefox } from './canvas-depth.js';
import { checkSize, type DepthSource } from './depth-source.js';
import type { BorrowedState } from './state.js';
import type { Calls, TrackedState } from './tracked-state.js';

type Description = Omit<DepthSource, 'framebuffer'> & Size;

const DEPTH_FORMATS = [
  ...(['DEPTH_COMPONENT16', 'DEPTH_COMPONENT24', 'DEPTH_COMPONENT32F'] as const),
  ...(['DEPTH24_STENCIL8', 'DEPTH32F_STENCIL8'] as const),
];

/** What the app's framebuffers have for depth. Asking waits for the GPU's process, so it is done again only after a change. */
export class FramebufferDepth {
  readonly #tracked: TrackedState;
  readonly #calibration: Calibration;
  readonly #attachments = new WeakMap<WebGLFramebuffer, object>();
  #descriptions = new WeakMap<object, Description>();
  readonly #stops: (() => void)[];

  constructor(tracked: TrackedState, calibration: Calibration) {
    const { gl } = tracked;
    this.#tracked = tracked;
    this.#calibration = calibration;
    const attach = (target: number, point: number, attachment: unknown): void => {
      if (point !== gl.DEPTH_ATTACHMENT && point !== gl.DEPTH_STENCIL_ATTACHMENT) return;
      const binding = target === gl.READ_FRAMEBUFFER ? gl.READ_FRAMEBUFFER_BINDING : gl.DRAW_FRAMEBUFFER_BINDING;
      const framebuffer = gl.getParameter(binding);
      if (framebuffer) this.#attachments.set(framebuffer, attachment as object);
    };
    const forget = (attachment: unknown): boolean => this.#descriptions.delete(attachment as object);
    const depthFormats = new Set<number>(DEPTH_FORMATS.map((name) => gl[name]));
    const storeTexture = (_target: number, _level: number, format: number): void => {
      if (depthFormats.has(format) && !tracked.isBorrowed) this.#descriptions = new WeakMap();
    };
    const changes: Calls = {
      framebufferRenderbuffer: (target, point, _kind, buffer) => attach(target, point, buffer),
      framebufferTexture2D: (target, point, _kind, texture) => attach(target, point, texture),
      framebufferTextureLayer: (target, point, texture) => attach(target, point, texture),
      renderbufferStorage: () => forget(gl.getParameter(gl.RENDERBUFFER_BINDING)),
      renderbufferStorageMultisample: () => forget(gl.getParameter(gl.RENDERBUFFER_BINDING)),
      texImage2D: storeTexture,
      texImage3D: storeTexture,
      texStorage2D: storeTexture,
      texStorage3D: storeTexture,
      deleteRenderbuffer: forget,
      deleteTexture: forget,
    };
    this.#stops = Object.entries(changes).map(([name, before]) => intercept(gl as unknown as Calls, name, { before }));
  }

  source(state: BorrowedState, framebuffer: WebGLFramebuffer, { width, height }: Size): DepthSource {
    if (Object.prototype.toString.call(framebuffer) !== '[object WebGLFramebuffer]') {
      throw new TypeError(
        `framebuffer must be a WebGLFramebuffer, or null for the canvas, got ${describe(framebuffer)}`,
      );
    }
    const known = this.#descriptions.get(this.#attachments.get(framebuffer) as object);
    const isKnown = known?.width === width && known.height === height && !this.#tracked.isDeaf;
    return { framebuffer, ...(isKnown ? known : this.#describe(state, framebuffer, width, height)) };
  }

  stopListening(): void {
    for (const stop of this.#stops.splice(0)) stop();
  }

  #describe(state: BorrowedState, framebuffer: WebGLFramebuffer, width: number, height: number): Description {
    const { gl } = state;
    state.framebuffers(framebuffer);
    const ask = (name: number): number =>
      gl.getFramebufferAttachmentParameter(gl.DRAW_FRAMEBUFFER, gl.DEPTH_ATTACHMENT, name);
    const type = ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (type === gl.NONE) throw new Error('The framebuffer has no depth attachment');
    const attachment = ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME) as unknown as object;
    let format: number;
    let ifRefused: string | undefined;
    if (type === gl.RENDERBUFFER) {
      state.renderbuffer(attachment);
      const names = [gl.RENDERBUFFER_WIDTH, gl.RENDERBUFFER_HEIGHT, gl.RENDERBUFFER_INTERNAL_FORMAT];
      const [across, down, stored] = names.map((name) => gl.getRenderbufferParameter(gl.RENDERBUFFER, name) as number);
      checkSize(width, height, across, down);
      format = stored === gl.DEPTH_STENCIL ? gl.DEPTH24_STENCIL8 : stored;
      // On most systems, Firefox gives a 16-bit renderbuffer more bits than it says, and then can't copy it.
      if (format === gl.DEPTH_COMPONENT16 && isFirefox(gl)) {
        ifRefused = 'This browser can’t copy a DEPTH_COMPONENT16 renderbuffer. Use DEPTH_COMPONENT24, or a texture';
      }
    } else {
      // Of a texture, WebGL tells neither the size nor the format.
      const [bits, stencil] = [ask(gl.FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE), ask(gl.FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE)];
      const [whole, float] = stencil
        ? [gl.DEPTH24_STENCIL8, gl.DEPTH32F_STENCIL8]
        : [bits === 16 ? gl.DEPTH_COMPONENT16 : gl.DEPTH_COMPONENT24, gl.DEPTH_COMPONENT32F];
      format = ask(gl.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) === gl.FLOAT ? float : whole;
    }
    const samples = gl.getParameter(gl.SAMPLES) as number;
    const sampleOffset = samples > 1 ? this.#calibration.sampleOffsetFor(samples) : undefined;
    const description = { width, height, format, sampleOffset, ifRefused };
    this.#attachments.set(framebuffer, attachment);
    this.#descriptions.set(attachment, description);
    return description;
  }
}
