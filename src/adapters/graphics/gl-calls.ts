import { intercept } from '../../depth/intercept.js';
import { beforeEachDraw } from '../../webgl/draw-calls.js';
import { contextLost } from '../../webgl/resources.js';
import { TrackedState, type Calls, type Gl } from '../../webgl/tracked-state.js';
import type { Attachment } from '../core/attachment.js';
import type { DrawState, EngineTarget, Recorder } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { GlState } from './gl-state.js';

/** Has the draws and clears that an engine announces recorded as its context gets them, with the state that it has then. */
export class GlCalls {
  protected readonly tracked: TrackedState;
  /** True while a draw that uses depth waits for the recorder. */
  protected isBeforeDepthDraw = false;
  readonly #gl: Gl;
  readonly #recorder: Recorder;
  readonly #state: GlState;
  /** What each framebuffer was when it was last cleared or drawn into. The context stands for the canvas's. */
  readonly #targets = new WeakMap<object, EngineTarget>();
  #reportDraw: ((state: DrawState) => void) | undefined;
  #likeness: object | undefined;
  #id = 0;
  /** Of the last draw that was reported. */
  #lastLikeness: object | undefined;
  #lastRevision = 0;
  #clearing: EngineTarget | undefined;

  constructor(gl: Gl, attachment: Attachment) {
    const { recorder, refusals, undo } = attachment;
    const loan = TrackedState.of(gl);
    this.tracked = loan.value;
    this.#gl = gl;
    this.#recorder = recorder;
    this.#state = new GlState(this.tracked);
    recorder.browser.preservesCanvas = Boolean(gl.getContextAttributes()?.preserveDrawingBuffer);
    recorder.browser.ownsDepth = () => this.framebuffer === null;
    refusals.push(() => (gl.isContextLost() ? contextLost() : undefined));
    const onLoss = (): void => recorder.reset();
    gl.canvas.addEventListener('webglcontextlost', onLoss);

    const onDraw = (): void => {
      const report = this.#reportDraw;
      if (!report || this.tracked.isBorrowed) return;
      this.#reportDraw = undefined;
      const isAlike = this.#likeness === this.#lastLikeness && this.tracked.revision === this.#lastRevision;
      if (!(isAlike && this.#likeness && recorder.drawAgain(this.#id))) this.#draw(report, attachment);
    };
    const onClear = (name: string, before: (first: number, second: number) => void): (() => void) =>
      intercept(gl as unknown as Calls, name, { before, onError: attachment.fail });
    const stop = this.tracked.listen(() => [
      ...beforeEachDraw(this.tracked, onDraw),
      onClear('clear', (mask) => this.#clear(Boolean(mask & gl.COLOR_BUFFER_BIT), Boolean(mask & gl.DEPTH_BUFFER_BIT))),
      onClear('clearBufferfv', (buffer, index) => this.#clear(buffer === gl.COLOR && index === 0, buffer === gl.DEPTH)),
      onClear('clearBufferfi', () => this.#clear(false, true)),
    ]);
    undo.push(stop, loan.giveBack, () => gl.canvas.removeEventListener('webglcontextlost', onLoss));
  }

  /** Whether what the engine does now has any effect. Draws with the rasteriser off move particles, and nothing may come between them. */
  get isDrawing(): boolean {
    const { tracked } = this;
    return tracked.isReady && !tracked.isBorrowed && !tracked.on.RASTERIZER_DISCARD;
  }

  rasterIn(height: number, upsideDown?: boolean): Raster {
    return this.#state.rasterIn(height, upsideDown);
  }

  beforeDraw(report: (state: DrawState) => void, likeness?: object, id = 0): void {
    this.#reportDraw = report;
    this.#likeness = likeness;
    this.#id = id;
  }

  beforeClear(target: EngineTarget): void {
    this.#clearing = target;
  }

  afterCall(): void {
    this.#reportDraw = this.#clearing = undefined;
  }

  /** So that a clear which goes past the engine is known for what it is. */
  protected noteTarget(target: EngineTarget): void {
    this.#targets.set(this.framebuffer ?? this.#gl, target);
  }

  protected get framebuffer(): WebGLFramebuffer | null {
    return this.#gl.getParameter(this.#gl.DRAW_FRAMEBUFFER_BINDING);
  }

  #draw(report: (state: DrawState) => void, attachment: Attachment): void {
    this.#lastLikeness = undefined;
    try {
      if (!this.isDrawing) return;
      this.isBeforeDepthDraw = this.tracked.on.DEPTH_TEST;
      report(this.#state);
      // What writes no colour may be an outline's shell.
      if (this.#state.channels > 0) this.#lastLikeness = this.#likeness;
      this.#lastRevision = this.tracked.revision;
    } catch (error) {
      attachment.fail(error);
    } finally {
      this.isBeforeDepthDraw = false;
    }
  }

  #clear(color: boolean, depth: boolean): void {
    if (!(color || depth) || !this.isDrawing) return;
    if (this.#clearing) this.noteTarget(this.#clearing);
    const target = this.#targets.get(this.framebuffer ?? this.#gl);
    if (!target) return;
    const writesDepth = this.tracked.args.depthMask[0] === 1;
    const { scissor } = this.rasterIn(target.height);
    this.#recorder.clear(target, color && this.#state.channels === 3, depth && writesDepth, scissor);
  }
}
