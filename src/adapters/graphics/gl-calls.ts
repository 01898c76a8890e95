import { intercept } from '../../depth/intercept.js';
import { drawCalls } from '../../webgl/draw-calls.js';
import { contextLost } from '../../webgl/resources.js';
import { isBorrowed, type Gl } from '../../webgl/state.js';
import type { Attachment } from '../core/attachment.js';
import type { DrawState, EngineTarget, Recorder } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { GlState } from './gl-state.js';

/** Has the draws and clears that an engine announces recorded as its context gets them, with the state that it has then. */
export class GlCalls {
  readonly #gl: Gl;
  readonly #attachment: Attachment;
  readonly #recorder: Recorder;
  readonly #state: GlState;
  /** What each framebuffer was when it was last cleared or drawn into. The context stands for the canvas's. */
  readonly #targets = new WeakMap<object, EngineTarget>();
  #reportDraw: ((state: DrawState) => void) | undefined;
  #clearing: EngineTarget | undefined;
  /** Undefined until the state is known, which it no longer is once the context has been lost. */
  #stopListening: (() => void)[] | undefined;

  constructor(gl: Gl, attachment: Attachment) {
    const { recorder, refusals, undo } = attachment;
    this.#gl = gl;
    this.#attachment = attachment;
    this.#recorder = recorder;
    this.#state = new GlState(gl, attachment);
    recorder.browser = {
      preservesCanvas: Boolean(gl.getContextAttributes()?.preserveDrawingBuffer),
      ownsDepth: () => this.#framebuffer === gl,
    };
    refusals.push(() => (gl.isContextLost() ? contextLost() : undefined));
    const onLoss = (): void => (this.#forgetContext(), recorder.reset());
    gl.canvas.addEventListener('webglcontextlost', onLoss);
    undo.push(() => (this.#forgetContext(), gl.canvas.removeEventListener('webglcontextlost', onLoss)));

    attachment.watch(gl, 'clear', {
      before: (mask) => this.#clear(Boolean(mask & gl.COLOR_BUFFER_BIT), Boolean(mask & gl.DEPTH_BUFFER_BIT)),
    });
    attachment.watch(gl, 'clearBufferfv', {
      before: (buffer, attachment) => this.#clear(buffer === gl.COLOR && attachment === 0, buffer === gl.DEPTH),
    });
    attachment.watch(gl, 'clearBufferfi', { before: () => this.#clear(false, true) });
  }

  /** Whether what the engine does now has any effect. */
  get isDrawing(): boolean {
    if (this.#gl.isContextLost() || isBorrowed(this.#gl)) return false;
    this.#stopListening ??= this.#listen();
    return this.#state.isRasterizing;
  }

  rasterIn(height: number): Raster {
    return this.#state.rasterIn(height);
  }

  beforeDraw(report: (state: DrawState) => void): void {
    if (this.isDrawing) this.#reportDraw = report;
  }

  beforeClear(target: EngineTarget): void {
    this.#clearing = target;
  }

  afterCall(): void {
    this.#reportDraw = this.#clearing = undefined;
  }

  /** So that a clear which goes past the engine is known for what it is. */
  protected noteTarget(target: EngineTarget): void {
    this.#targets.set(this.#framebuffer, target);
  }

  get #framebuffer(): object {
    return this.#gl.getParameter(this.#gl.DRAW_FRAMEBUFFER_BINDING) ?? this.#gl;
  }

  #listen(): (() => void)[] {
    this.#state.catchUp();
    const before = this.#attachment.guard(() => {
      const report = this.#reportDraw;
      if (!report || !this.isDrawing) return;
      this.#reportDraw = undefined;
      report(this.#state);
    });
    return drawCalls(this.#gl).map(([host, name]) => intercept(host, name, { before }));
  }

  #forgetContext(): void {
    for (const stop of this.#stopListening ?? []) stop();
    this.#stopListening = undefined;
  }

  #clear(color: boolean, depth: boolean): void {
    if (!(color || depth) || !this.isDrawing) return;
    if (this.#clearing) this.noteTarget(this.#clearing);
    const target = this.#targets.get(this.#framebuffer);
    if (!target) return;
    const { colorMask, depthMask } = this.#state;
    this.#recorder.clear(
      target,
      color && colorMask === 'all',
      depth && depthMask,
      this.rasterIn(target.height).scissor,
    );
  }
}
