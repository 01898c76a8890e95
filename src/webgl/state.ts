import { sharedByCopies } from '../depth/shared.js';

export type Gl = WebGL2RenderingContext;

interface IndexedBlending {
  enableiOES(capability: number, index: number): void;
  disableiOES(capability: number, index: number): void;
  blendEquationSeparateiOES(index: number, ...modes: number[]): void;
  blendFuncSeparateiOES(index: number, ...factors: number[]): void;
  colorMaskiOES(index: number, ...mask: boolean[]): void;
}

const busy = sharedByCopies('borrowed contexts', () => new WeakSet<Gl>());

/** Whether the calls that a context gets now are our own. */
export const isBorrowed = (gl: Gl): boolean => busy.has(gl);

/** Lends `work` a context. Whatever it sets through `state` is put back, so that no engine's cache goes stale. */
export function borrow<Result>(gl: Gl, work: (state: BorrowedState) => Result): Result {
  const state = new BorrowedState(gl);
  const wasBusy = busy.has(gl);
  busy.add(gl);
  try {
    return work(state);
  } finally {
    state.restore();
    if (!wasBusy) busy.delete(gl);
  }
}

/** Each part is asked for only if it is changed: in Chromium, some of those questions wait for the GPU's process. */
export class BorrowedState {
  readonly gl: Gl;
  readonly #undo = new Map<string, () => void>();

  constructor(gl: Gl) {
    this.gl = gl;
  }

  restore(): void {
    for (const undo of [...this.#undo.values()].reverse()) undo();
  }

  switch(capability: number, isOn: boolean): void {
    const { gl } = this;
    const set = (on: boolean): void => (on ? gl.enable(capability) : gl.disable(capability));
    if (gl.isEnabled(capability) !== isOn) this.#set(`switch ${capability}`, () => !isOn, set, isOn);
  }

  framebuffers(draw: WebGLFramebuffer | null, read?: WebGLFramebuffer | null): void {
    const { gl } = this;
    this.#bind(gl.DRAW_FRAMEBUFFER_BINDING, (to) => gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to), draw);
    if (read !== undefined)
      this.#bind(gl.READ_FRAMEBUFFER_BINDING, (to) => gl.bindFramebuffer(gl.READ_FRAMEBUFFER, to), read);
  }

  renderbuffer(buffer: WebGLRenderbuffer): void {
    this.#bind(this.gl.RENDERBUFFER_BINDING, (to) => this.gl.bindRenderbuffer(this.gl.RENDERBUFFER, to), buffer);
  }

  program(program: WebGLProgram): void {
    const { gl } = this;
    const get = (): WebGLProgram | null => {
      const found = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null;
      // One that was deleted while in use goes as soon as it is replaced.
      return found && gl.getProgramParameter(found, gl.DELETE_STATUS) ? null : found;
    };
    this.#set('program', get, (to) => gl.useProgram(to), program);
  }

  vertexArray(array: WebGLVertexArrayObject): void {
    this.#bind(this.gl.VERTEX_ARRAY_BINDING, (to) => this.gl.bindVertexArray(to), array);
  }

  feedback(feedback: WebGLTransformFeedback | null): void {
    const { gl } = this;
    this.#bind(gl.TRANSFORM_FEEDBACK_BINDING, (to) => gl.bindTransformFeedback(gl.TRANSFORM_FEEDBACK, to), feedback);
  }

  buffer(
    name: 'ARRAY' | 'UNIFORM' | 'COPY_READ' | 'COPY_WRITE' | 'TRANSFORM_FEEDBACK' | 'PIXEL_UNPACK',
    buffer: WebGLBuffer | null,
  ): void {
    const { gl } = this;
    this.#bind(gl[`${name}_BUFFER_BINDING`], (to) => gl.bindBuffer(gl[`${name}_BUFFER`], to), buffer);
  }

  uniforms(index: number, buffer: WebGLBuffer, offset: number, size: number): void {
    type Range = [WebGLBuffer | null, number, number];
    const { gl } = this;
    const ask = (name: number): never => gl.getIndexedParameter(name, index) as never;
    const get = (): Range =>
      ask(gl.UNIFORM_BUFFER_BINDING)
        ? [ask(gl.UNIFORM_BUFFER_BINDING), ask(gl.UNIFORM_BUFFER_START), ask(gl.UNIFORM_BUFFER_SIZE)]
        : [null, 0, 0];
    const set = (range: Range): void =>
      range[2]
        ? gl.bindBufferRange(gl.UNIFORM_BUFFER, index, ...range)
        : gl.bindBufferBase(gl.UNIFORM_BUFFER, index, range[0]);
    // Either call binds it to the general point too.
    this.buffer('UNIFORM', buffer);
    this.#set<Range>(`uniforms ${index}`, get, set, [buffer, offset, size]);
  }

  /** Leaves the unit active. */
  texture(unit: number, texture: WebGLTexture | null, sampler: WebGLSampler | null = null): void {
    type Pair = [WebGLTexture | null, WebGLSampler | null];
    const { gl } = this;
    this.#bind(gl.ACTIVE_TEXTURE, (to: number) => gl.activeTexture(to), gl.TEXTURE0 + unit);
    const set = (pair: Pair): void => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, pair[0]);
      gl.bindSampler(unit, pair[1]);
    };
    const get = (): Pair => [gl.getParameter(gl.TEXTURE_BINDING_2D), gl.getParameter(gl.SAMPLER_BINDING)];
    this.#set<Pair>(`texture ${unit}`, get, set, [texture, sampler]);
  }

  /** For uploading tightly packed rows as they are. */
  plainUnpacking(): void {
    const { gl } = this;
    this.buffer('PIXEL_UNPACK', null);
    const rows = [gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_PIXELS, gl.UNPACK_SKIP_ROWS];
    for (const name of [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, gl.UNPACK_ALIGNMENT, ...rows]) {
      this.#bind(name, (to: number) => gl.pixelStorei(name, to), name === gl.UNPACK_ALIGNMENT ? 4 : 0);
    }
  }

  depthWrite(): void {
    this.#bind(this.gl.DEPTH_WRITEMASK, (to: boolean) => this.gl.depthMask(to), true);
  }

  scissor(...box: [number, number, number, number]): void {
    this.switch(this.gl.SCISSOR_TEST, true);
    this.#bind(this.gl.SCISSOR_BOX, ([x, y, width, height]) => this.gl.scissor(x, y, width, height), box);
  }

  /** Has every fragment in the viewport written to a framebuffer, as it is or blended as premultiplied colour. */
  drawInto(framebuffer: WebGLFramebuffer | null, viewport: [number, number, number, number], blends = false): void {
    const { gl } = this;
    this.framebuffers(framebuffer);
    this.#bind(gl.VIEWPORT, ([x, y, width, height]) => gl.viewport(x, y, width, height), viewport);
    const tests = [gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.CULL_FACE, gl.RASTERIZER_DISCARD];
    for (const test of [...tests, gl.SAMPLE_ALPHA_TO_COVERAGE, gl.SAMPLE_COVERAGE]) this.switch(test, false);

    // The plain calls would also reset what an engine has set for its other attachments.
    const first = gl.getExtension('OES_draw_buffers_indexed') as IndexedBlending | null;
    type Mask = [boolean, boolean, boolean, boolean];
    const mask = (to: Mask): void => (first ? first.colorMaskiOES(0, ...to) : gl.colorMask(...to));
    this.#bind<Mask>(gl.COLOR_WRITEMASK, mask, [true, true, true, true]);
    const blend = (on: boolean): void =>
      first ? first[on ? 'enableiOES' : 'disableiOES'](gl.BLEND, 0) : gl[on ? 'enable' : 'disable'](gl.BLEND);
    this.#set('blend', () => gl.isEnabled(gl.BLEND), blend, blends);
    if (!blends) return;
    const names = [
      gl.BLEND_EQUATION_RGB,
      gl.BLEND_EQUATION_ALPHA,
      gl.BLEND_SRC_RGB,
      gl.BLEND_DST_RGB,
      gl.BLEND_SRC_ALPHA,
      gl.BLEND_DST_ALPHA,
    ];
    const set = ([color, alpha, a, b, c, d]: number[]): void => {
      if (!first) return (gl.blendEquationSeparate(color, alpha), gl.blendFuncSeparate(a, b, c, d));
      first.blendEquationSeparateiOES(0, color, alpha);
      first.blendFuncSeparateiOES(0, a, b, c, d);
    };
    const over = [gl.ONE, gl.ONE_MINUS_SRC_ALPHA];
    this.#set('blending', () => names.map((name) => gl.getParameter(name)), set, [
      gl.FUNC_ADD,
      gl.FUNC_ADD,
      ...over,
      ...over,
    ]);
  }

  /** Of the bound framebuffer's attachments. WebGL refuses a draw that leaves one of them unwritten. */
  firstAttachmentOnly(framebuffer: WebGLFramebuffer): void {
    const { gl } = this;
    const length = gl.getParameter(gl.MAX_DRAW_BUFFERS) as number;
    const get = (): number[] => Array.from({ length }, (_, i) => gl.getParameter(gl.DRAW_BUFFER0 + i));
    const set = (buffers: number[]): void => {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
      gl.drawBuffers(buffers);
    };
    this.#set('attachments', get, set, [gl.COLOR_ATTACHMENT0]);
  }

  #bind<Value>(name: number, set: (value: Value) => void, value: Value): void {
    this.#set(String(name), () => this.gl.getParameter(name), set, value);
  }

  #set<Value>(key: string, get: () => Value, set: (value: Value) => void, value: Value): void {
    if (!this.#undo.has(key)) {
      const found = get();
      this.#undo.set(key, () => set(found));
    }
    set(value);
  }
}
