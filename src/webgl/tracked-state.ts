// What a context has been told. Asking it would wait for the GPU's process: for nearly everything in WebKit, and for some
// things in Chromium. So it is asked once, and listened to from then on. Bindings are cheap to ask for, and aren't kept.
import { intercept } from '../depth/intercept.js';
import { borrowShared, type Loan } from '../depth/shared.js';

export type Gl = WebGL2RenderingContext;
export type Calls = Record<string, (...args: number[]) => unknown>;

const SWITCHES = [
  ...(['BLEND', 'CULL_FACE', 'DEPTH_TEST', 'POLYGON_OFFSET_FILL', 'RASTERIZER_DISCARD'] as const),
  ...(['SAMPLE_ALPHA_TO_COVERAGE', 'SAMPLE_COVERAGE', 'SCISSOR_TEST', 'STENCIL_TEST'] as const),
];
export type Switch = (typeof SWITCHES)[number];

/** By the method that sets each, with the parameters that give its arguments back. */
const SETTINGS = {
  activeTexture: ['ACTIVE_TEXTURE'],
  blendEquationSeparate: ['BLEND_EQUATION_RGB', 'BLEND_EQUATION_ALPHA'],
  blendFuncSeparate: ['BLEND_SRC_RGB', 'BLEND_DST_RGB', 'BLEND_SRC_ALPHA', 'BLEND_DST_ALPHA'],
  colorMask: ['COLOR_WRITEMASK'],
  depthFunc: ['DEPTH_FUNC'],
  depthMask: ['DEPTH_WRITEMASK'],
  depthRange: ['DEPTH_RANGE'],
  scissor: ['SCISSOR_BOX'],
  stencilFunc: ['STENCIL_FUNC'],
  viewport: ['VIEWPORT'],
} as const;
export type Setting = keyof typeof SETTINGS;

export const PACKING = ['PACK_ROW_LENGTH', 'PACK_SKIP_PIXELS', 'PACK_SKIP_ROWS'] as const;
export const UNPACKING = [
  ...(['UNPACK_ALIGNMENT', 'UNPACK_FLIP_Y_WEBGL', 'UNPACK_PREMULTIPLY_ALPHA_WEBGL'] as const),
  ...(['UNPACK_ROW_LENGTH', 'UNPACK_SKIP_PIXELS', 'UNPACK_SKIP_ROWS'] as const),
];

/** Each has a twin in OES_draw_buffers_indexed, which sets it for one attachment. */
export const BLEND_CALLS = /^(blend|colorMask$|enable$|disable$)/;

const EXTENSIONS = [
  'EXT_color_buffer_float',
  'KHR_parallel_shader_compile',
  'OES_draw_buffers_indexed',
  'WEBGL_multi_draw',
] as const;

export class TrackedState {
  readonly gl: Gl;
  /** Whether the calls that the context gets now are our own. */
  isBorrowed = false;
  /** True once the app is known to get past our listeners, as by methods that it bound earlier. Then we have to ask. */
  isDeaf = false;
  /** Changes whenever anything that bears on a draw may have. */
  revision = 0;
  /** Blending and the colour mask are the first attachment's. */
  readonly on = Object.fromEntries(SWITCHES.map((name) => [name, false])) as Record<Switch, boolean>;
  /** The arguments that each method last had, with 1 for true. */
  readonly args = Object.fromEntries(Object.keys(SETTINGS).map((name) => [name, [0, 0, 0, 0]])) as Record<
    Setting,
    number[]
  >;
  readonly pixelStore = new Map<number, number>();
  isInOcclusionQuery = false;
  extensions: Partial<Record<(typeof EXTENSIONS)[number], Calls | null>> = {};
  lastUniformPoint = 0;
  #drawBuffers = new WeakMap<WebGLFramebuffer, number[]>();
  readonly #deleted = new WeakSet<WebGLProgram>();
  #isKnown = false;
  readonly #listeners = new Map<() => (() => void)[], (() => void)[]>();
  readonly #onLoss = (): void => this.#stopListening();
  readonly #onRestore = (): void => void this.isReady;

  /** All that use one context share it. */
  static of(gl: Gl): Loan<TrackedState> {
    return borrowShared('WebGL state', gl, () => new TrackedState(gl));
  }

  constructor(gl: Gl) {
    this.gl = gl;
    gl.canvas.addEventListener('webglcontextlost', this.#onLoss);
    // Ahead of the app's own listener, which may draw.
    gl.canvas.addEventListener('webglcontextrestored', this.#onRestore, { capture: true });
    this.listen(() => this.#listenToSetters());
    void this.isReady;
  }

  /** False from when a context's loss is heard of until it is restored. */
  get isReady(): boolean {
    if (this.#isKnown || this.gl.isContextLost()) return this.#isKnown;
    this.#isKnown = true;
    this.#enableExtensions();
    this.lastUniformPoint = this.gl.getParameter(this.gl.MAX_UNIFORM_BUFFER_BINDINGS) - 1;
    this.ask();
    for (const start of this.#listeners.keys()) this.#listeners.set(start, start());
    return true;
  }

  /**
   * `start` sets listeners, and returns the ways to stop them. It is run again for a restored context, whose extensions
   * are new objects. Returns the way to stop for good.
   */
  listen(start: () => (() => void)[]): () => void {
    this.#listeners.set(start, this.#isKnown ? start() : []);
    return () => {
      for (const stop of this.#listeners.get(start) ?? []) stop();
      this.#listeners.delete(start);
    };
  }

  /** Blocks, so it is for the start and for a context that we are deaf to. */
  ask(): void {
    const { gl } = this;
    if (gl.isContextLost()) return;
    for (const name of SWITCHES) this.on[name] = gl.isEnabled(gl[name]);
    for (const name of [...PACKING, ...UNPACKING]) this.pixelStore.set(gl[name], Number(gl.getParameter(gl[name])));
    for (const [name, parameters] of Object.entries(SETTINGS)) {
      const values = parameters.map((parameter) => gl.getParameter(gl[parameter]));
      const given = Array.from(typeof values[0] === 'object' ? values[0] : values, Number);
      given.forEach((value, i) => (this.args[name as Setting][i] = value));
    }
    const program = gl.getParameter(gl.CURRENT_PROGRAM);
    if (program && gl.getProgramParameter(program, gl.DELETE_STATUS)) this.#deleted.add(program);
    this.#drawBuffers = new WeakMap();
    this.#revise();
  }

  /** Checks what has been heard against the context's own word. Call it once the app has set some state. */
  verify(): void {
    const summary = (): string => JSON.stringify([this.on, this.args, [...this.pixelStore]]);
    const heard = summary();
    this.ask();
    this.isDeaf ||= summary() !== heard;
  }

  isDeleted(program: WebGLProgram): boolean {
    return this.#deleted.has(program);
  }

  /** Of a framebuffer that is bound to be drawn into. */
  drawBuffersOf(framebuffer: WebGLFramebuffer): number[] {
    const { gl } = this;
    const buffers =
      this.#drawBuffers.get(framebuffer) ??
      Array.from({ length: gl.getParameter(gl.MAX_DRAW_BUFFERS) }, (_, i) => gl.getParameter(gl.DRAW_BUFFER0 + i));
    this.#drawBuffers.set(framebuffer, buffers);
    return buffers;
  }

  destroy(): void {
    this.#stopListening();
    this.gl.canvas.removeEventListener('webglcontextlost', this.#onLoss);
    this.gl.canvas.removeEventListener('webglcontextrestored', this.#onRestore, { capture: true });
  }

  /** It stays a small integer, which needs no allocation. */
  #revise(): void {
    this.revision = (this.revision + 1) & 0xfffffff;
  }

  #stopListening(): void {
    this.#isKnown = this.isInOcclusionQuery = false;
    for (const stops of this.#listeners.values()) for (const stop of stops.splice(0)) stop();
  }

  /** Chromium binds the draw framebuffer for reading too when it first enables an extension, so that is put back. */
  #enableExtensions(): void {
    const { gl } = this;
    const read = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
    this.extensions = Object.fromEntries(EXTENSIONS.map((name) => [name, gl.getExtension(name)]));
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read);
  }

  #listenToSetters(): (() => void)[] {
    const indexed = this.extensions.OES_draw_buffers_indexed;
    const context = this.gl as unknown as Calls;
    return Object.entries(this.#setters).flatMap(([name, note]) => {
      const stops = [intercept(context, name, { before: note })];
      if (!indexed || !BLEND_CALLS.test(name)) return stops;
      // Only these two take the attachment's index last.
      const before: typeof note = name.endsWith('able')
        ? (capability, index) => index === 0 && note(capability)
        : (index, a, b, c, d) => index === 0 && note(a, b, c, d);
      stops.push(intercept(indexed, `${name}iOES`, { before }));
      // Babylon.js binds the extension's methods as it starts, and keeps them on the context under these names.
      if (`${name}Indexed` in context) stops.push(intercept(context, `${name}Indexed`, { before }));
      return stops;
    });
  }

  /** What each of the context's methods means. An engine may call them for every draw, so they allocate nothing. */
  get #setters(): Calls {
    const { gl, on, args } = this;
    const switches = new Map<number, Switch>(SWITCHES.map((name) => [gl[name], name]));
    const turn = (isOn: boolean) => (capability: number) => {
      const name = switches.get(capability);
      if (name) on[name] = isOn;
      this.#revise();
    };
    const put = (values: number[], a = 0, b = 0, c = 0, d = 0): void => {
      values[0] = a | 0;
      values[1] = b | 0;
      values[2] = c | 0;
      values[3] = d | 0;
      this.#revise();
    };
    const bit = (flag: unknown): number => (flag ? 1 : 0);
    const clamped = (depth: number): number => Math.fround(Math.min(Math.max(depth, 0), 1));
    const isOcclusion = (kind: number): boolean =>
      kind === gl.ANY_SAMPLES_PASSED || kind === gl.ANY_SAMPLES_PASSED_CONSERVATIVE;
    return {
      enable: turn(true),
      disable: turn(false),
      activeTexture: (unit) => (args.activeTexture[0] = unit),
      blendEquation: (mode) => put(args.blendEquationSeparate, mode, mode),
      blendEquationSeparate: (color, alpha) => put(args.blendEquationSeparate, color, alpha),
      blendFunc: (source, target) => put(args.blendFuncSeparate, source, target, source, target),
      blendFuncSeparate: (a, b, c, d) => put(args.blendFuncSeparate, a, b, c, d),
      colorMask: (red, green, blue, alpha) => put(args.colorMask, bit(red), bit(green), bit(blue), bit(alpha)),
      depthFunc: (func) => put(args.depthFunc, func),
      depthMask: (flag) => put(args.depthMask, bit(flag)),
      depthRange: (near, far) =>
        near <= far && ((args.depthRange[0] = clamped(near)), (args.depthRange[1] = clamped(far)), this.#revise()),
      // WebGL refuses a negative size, and takes NaN as 0.
      scissor: (x, y, width, height) => (width | height) >= 0 && put(args.scissor, x, y, width, height),
      viewport: (x, y, width, height) => (width | height) >= 0 && put(args.viewport, x, y, width, height),
      stencilFunc: (func) => put(args.stencilFunc, func),
      stencilFuncSeparate: (face, func) => face === gl.BACK || put(args.stencilFunc, func),
      pixelStorei: (name, value) => this.pixelStore.has(name) && this.pixelStore.set(name, Number(value)),
      beginQuery: (kind) => isOcclusion(kind) && (this.isInOcclusionQuery = true),
      endQuery: (kind) => isOcclusion(kind) && (this.isInOcclusionQuery = false),
      deleteProgram: (program) => program && this.#deleted.add(program as unknown as WebGLProgram),
      drawBuffers: (buffers) => this.#noteDrawBuffers(buffers as unknown as ArrayLike<number>),
    };
  }

  /** One that we have never drawn into is asked about when we first do. */
  #noteDrawBuffers(buffers: ArrayLike<number>): void {
    const known = this.#drawBuffers.get(this.gl.getParameter(this.gl.DRAW_FRAMEBUFFER_BINDING));
    for (let i = 0; known && i < known.length; i++) known[i] = buffers[i] ?? this.gl.NONE;
  }
}
