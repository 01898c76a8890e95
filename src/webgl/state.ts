import {
  BLEND_CALLS,
  PACKING,
  UNPACKING,
  type Calls,
  type Gl,
  type Setting,
  type Switch,
  type TrackedState,
} from './tracked-state.js';

type Rectangle = [x: number, y: number, width: number, height: number];
type BufferTarget = 'ARRAY' | 'UNIFORM' | 'PIXEL_PACK' | 'PIXEL_UNPACK';

/** Whatever could keep a fragment in the viewport from being written. */
const FILTERS: Switch[] = [
  'STENCIL_TEST',
  'SCISSOR_TEST',
  'CULL_FACE',
  'RASTERIZER_DISCARD',
  'SAMPLE_ALPHA_TO_COVERAGE',
  'SAMPLE_COVERAGE',
];

/** Lends `work` a context. Whatever it sets through `state` is put back, so that no engine's cache goes stale. */
export function borrow<Result>(tracked: TrackedState, work: (state: BorrowedState) => Result): Result {
  const state = new BorrowedState(tracked);
  const wasBorrowed = tracked.isBorrowed;
  if (tracked.isReady && tracked.isDeaf && !wasBorrowed) tracked.ask();
  tracked.isBorrowed = true;
  try {
    return work(state);
  } finally {
    state.restore();
    tracked.isBorrowed = wasBorrowed;
  }
}

/** It asks the context for bindings alone. The rest is known to the `TrackedState`. */
export class BorrowedState {
  readonly gl: Gl;
  readonly #tracked: TrackedState;
  readonly #undo = new Map<string | number, () => void>();

  constructor(tracked: TrackedState) {
    this.gl = tracked.gl;
    this.#tracked = tracked;
  }

  restore(): void {
    for (const undo of [...this.#undo.values()].reverse()) undo();
  }

  switch(name: Switch, isOn: boolean): void {
    const { gl, on, extensions } = this.#tracked;
    if (on[name] === isOn) return;
    // The plain calls would also reset what an engine has set for its other attachments.
    const first = name === 'BLEND' && extensions.OES_draw_buffers_indexed;
    const set = (to: boolean): unknown =>
      first ? first[to ? 'enableiOES' : 'disableiOES'](gl.BLEND, 0) : gl[to ? 'enable' : 'disable'](gl[name]);
    this.#set(name, () => !isOn, set, isOn);
  }

  /** Calls the context's method of this name. */
  set(name: Setting, ...values: number[]): void {
    const { gl, args, extensions } = this.#tracked;
    if (values.every((value, i) => value === args[name][i])) return;
    const first = BLEND_CALLS.test(name) && extensions.OES_draw_buffers_indexed;
    const set = (to: number[]): unknown =>
      first ? first[`${name}iOES`](0, ...to) : (gl as unknown as Calls)[name](...to);
    this.#set(name, () => args[name].slice(0, values.length), set, values);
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

  /** One that was deleted while in use goes as soon as it is replaced. */
  program(program: WebGLProgram): void {
    const { gl } = this;
    const get = (): WebGLProgram | null => {
      const found = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null;
      return found && this.#tracked.isDeleted(found) ? null : found;
    };
    this.#set('program', get, (to) => gl.useProgram(to), program);
  }

  vertexArray(array: WebGLVertexArrayObject): void {
    this.#bind(this.gl.VERTEX_ARRAY_BINDING, (to) => this.gl.bindVertexArray(to), array);
  }

  buffer(name: BufferTarget, buffer: WebGLBuffer | null): void {
    const { gl } = this;
    this.#bind(gl[`${name}_BUFFER_BINDING`], (to) => gl.bindBuffer(gl[`${name}_BUFFER`], to), buffer);
  }

  /** `binding` is the WGSL's. */
  uniforms(binding: number, buffer: WebGLBuffer, offset: number, size: number): void {
    type Range = [WebGLBuffer | null, number, number];
    const { gl } = this;
    const index = this.uniformPointOf(binding);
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

  /** From the top down, away from those that engines use. */
  uniformPointOf(binding: number): number {
    return this.#tracked.lastUniformPoint - binding;
  }

  /** Leaves the unit active. */
  texture(unit: number, texture: WebGLTexture | null, sampler: WebGLSampler | null = null): void {
    type Pair = [WebGLTexture | null, WebGLSampler | null];
    const { gl } = this;
    // Noted even if it is the same, since putting the textures back moves it.
    const active = (): number => this.#tracked.args.activeTexture[0];
    this.#set('activeTexture', active, (to) => gl.activeTexture(to), gl.TEXTURE0 + unit);
    const set = (pair: Pair): void => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, pair[0]);
      gl.bindSampler(unit, pair[1]);
    };
    const get = (): Pair => [gl.getParameter(gl.TEXTURE_BINDING_2D), gl.getParameter(gl.SAMPLER_BINDING)];
    this.#set<Pair>(`texture ${unit}`, get, set, [texture, sampler]);
  }

  /** For moving tightly packed rows as they are: into a buffer, or with none up from an array. */
  pixelTransfer(into: WebGLBuffer | null): void {
    const { gl, pixelStore } = this.#tracked;
    this.buffer(into ? 'PIXEL_PACK' : 'PIXEL_UNPACK', into);
    for (const name of into ? PACKING : UNPACKING) {
      const [found, wanted] = [pixelStore.get(gl[name]) as number, name === 'UNPACK_ALIGNMENT' ? 4 : 0];
      if (found !== wanted)
        this.#set(
          name,
          () => found,
          (to) => gl.pixelStorei(gl[name], to),
          wanted,
        );
    }
  }

  scissor(...box: Rectangle): void {
    this.switch('SCISSOR_TEST', true);
    this.set('scissor', ...box);
  }

  /** Has every fragment in the viewport written to a framebuffer: its colour as it is or blended, or its depth alone. */
  drawInto(
    framebuffer: WebGLFramebuffer | null,
    viewport: Rectangle,
    what: 'color' | 'blended' | 'depth' = 'color',
  ): void {
    const { gl } = this;
    this.framebuffers(framebuffer);
    this.set('viewport', ...viewport);
    for (const name of FILTERS) this.switch(name, false);
    this.set('colorMask', ...Array(4).fill(Number(what !== 'depth')));
    this.switch('DEPTH_TEST', what === 'depth');
    this.switch('BLEND', what === 'blended');
    if (what === 'blended') {
      this.set('blendEquationSeparate', gl.FUNC_ADD, gl.FUNC_ADD);
      this.set('blendFuncSeparate', gl.ONE, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    } else if (what === 'depth') {
      this.switch('POLYGON_OFFSET_FILL', false);
      this.set('depthFunc', gl.ALWAYS);
      this.set('depthMask', 1);
      this.set('depthRange', 0, 1);
    }
  }

  /** Of the bound framebuffer's attachments. WebGL refuses a draw that leaves one of them unwritten. */
  firstAttachmentOnly(framebuffer: WebGLFramebuffer): void {
    const { gl } = this;
    const found = [...this.#tracked.drawBuffersOf(framebuffer)];
    if (found.every((buffer, i) => buffer === (i === 0 ? gl.COLOR_ATTACHMENT0 : gl.NONE))) return;
    const set = (buffers: number[]): void => {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
      gl.drawBuffers(buffers);
    };
    this.#set('attachments', () => found, set, [gl.COLOR_ATTACHMENT0]);
  }

  #bind<Value>(name: number, set: (value: Value) => void, value: Value): void {
    this.#set(name, () => this.gl.getParameter(name), set, value);
  }

  #set<Value>(key: string | number, get: () => Value, set: (value: Value) => void, value: Value): void {
    if (!this.#undo.has(key)) {
      const found = get();
      this.#undo.set(key, () => set(found));
    }
    set(value);
  }
}
