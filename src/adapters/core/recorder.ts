// Writes the frame's record, as an engine's adapter reports each clear, draw and effect just before it happens. It gives
// the engine's objects their names, tells one frame from the next, and hands each entry to the planner.
import type { Rectangle } from 'depthpick';
import type { Verdict } from '../frame/forecast.js';
import { Planner } from '../frame/planner.js';
import type { DrawKind, DrawRun, Effect, Frame, ScenePass, Target, View } from '../frame/record.js';
import type { Step } from '../frame/render-state.js';
import type { Render } from '../frame/render.js';
import { isSameView } from '../frame/view.js';
import { Canvases, isCanvasElement } from './canvases.js';
import type { Buffers } from './graphics.js';
import { Names } from './names.js';

export type EngineView = View<object>;

export interface EngineTarget extends Target<object> {
  /** The API's side of the pass that is open. Throws for buffers that can't be served. */
  buffers(): Buffers;
  /** True while that pass can't be broken into between two draws. */
  isUnbreakable?(): boolean;
}

/** What the GPU has been told for a draw. */
export interface DrawState {
  testsDepth: boolean;
  writesDepth: boolean;
  coverage: Effect['coverage'];
  /** True when all its fragments get the same depth, as a sky's may. */
  flattensDepth?: boolean;
}

/** What only the engine knows of a draw. */
export interface Drawn {
  /** Its depth is no place in the world. */
  is?: 'sky' | 'shell';
  /** Any whole number that stands for the object. */
  id?: number;
  /** The buffers that it samples, as their `Target.color`. Asked for only when it matters. */
  reads(): object[];
}

export interface RecorderListener {
  hasDiscs(): boolean;
  /** The `Target.color` of the pass that the user has named. */
  namedPass(): object | undefined;
  perform(render: Render, step: Step, buffers: () => Buffers): void;
  /** The engine has begun to draw, in a task of the page's. */
  taskBegan(isNewFrame: boolean): void;
  /** With verdicts, if it has drawn to a canvas. */
  taskEnded(verdicts: Map<Render, Verdict> | undefined): void;
}

function kindOf({ testsDepth, writesDepth, coverage, flattensDepth }: DrawState, { is }: Drawn): DrawKind | undefined {
  if (writesDepth) return is ?? (flattensDepth ? 'sky' : testsDepth ? 'test and write' : 'write only');
  if (coverage === 'writes no color') return undefined;
  return !testsDepth ? 'no depth' : is ? undefined : 'test only';
}

/** Spreads the bits of an id, so that sums of different ones seldom agree. */
const scrambled = (id: number): number => Math.imul(id ^ (Math.imul(id, 0x9e3779b1) >>> 15), 0x85ebca6b) >> 2;

export class Recorder {
  readonly planner: Planner;
  readonly canvases: Canvases;
  readonly names: Names;
  /** What the browser does to a canvas once it has shown it. A resize clears its colour in any case. */
  browser = { preservesCanvas: false, ownsDepth: (): boolean => false };
  readonly #listener: RecorderListener;
  /** The scene pass that further draws may join, with the adapter's objects for it. */
  #open: { pass: ScenePass; target: EngineTarget; view: EngineView } | undefined;
  #target: EngineTarget | undefined;
  #time: unknown;
  #task: 'none' | 'drawing' | 'has reached a canvas' = 'none';
  #isClosed = false;

  constructor(canvas: HTMLCanvasElement, listener: RecorderListener) {
    this.#listener = listener;
    const buffers = (): Buffers => (this.#target as EngineTarget).buffers();
    this.planner = new Planner((render, step) => listener.perform(render, step, buffers));
    this.canvases = new Canvases(canvas);
    this.names = new Names((name) => this.planner.forget(name));
    this.names.ofColor(canvas);
  }

  /** Without `scissor`, all of it. */
  clear(engineTarget: EngineTarget, color: boolean, depth: boolean, scissor?: Rectangle): void {
    if (this.#isClosed || !(color || depth)) return;
    const target = this.#enter(engineTarget, color);
    this.planner.clear(this.#add({ kind: 'clear', by: 'engine', target, color, depth, scissor }));
  }

  /** A camera has its turn. Needed only if it may draw nothing. */
  beginView(target: EngineTarget, view: EngineView): void {
    if (!this.#isClosed) this.#scenePass(target, view);
  }

  draw(target: EngineTarget, view: EngineView, state: DrawState, drawn: Drawn): void {
    const kind = kindOf(state, drawn);
    if (this.#isClosed || !kind) return;
    const pass = this.#scenePass(target, view);
    const mayShowScene = view.owner === 'other scene' || !state.writesDepth;
    const reads =
      mayShowScene && this.planner.needsReads(pass.target.color) ? this.names.known(drawn.reads()) : undefined;
    const objects = scrambled(drawn.id ?? 0);
    const last = pass.draws.at(-1);
    if (last?.kind === kind && !reads?.length) {
      last.count++;
      last.objects = (last.objects + objects) | 0;
      return;
    }
    const run: DrawRun = { kind, count: 1, objects };
    if (reads?.length) run.reads = reads;
    this.#frame.hasDiscs = this.#listener.hasDiscs();
    if (this.#frame.hasDiscs && !state.testsDepth && target.isUnbreakable?.()) run.isUnbreakable = true;
    pass.draws.push(run);
    this.#target = target;
    this.planner.draw(pass, run);
  }

  effect(engineTarget: EngineTarget, effect: Effect<object>): void {
    if (this.#isClosed) return;
    const target = this.#enter(engineTarget, true);
    const [reads, readsDepth] = [effect.reads, effect.readsDepth ?? []].map((colors) =>
      colors.map((color) => this.names.ofColor(color)),
    );
    this.planner.effect(this.#add({ kind: 'effect', target, ...effect, reads, readsDepth }));
  }

  /** The engine is done with a colour buffer for now, or with all. On WebGL, report it before samples are resolved. */
  endPass(engineColor?: object): void {
    if (this.#isClosed) return;
    const color = engineColor && this.names.ofColor(engineColor);
    const last = this.#frame.passes.findLast((pass) => !color || pass.target.color === color);
    if (last?.kind === 'scene') last.isEnded = true;
    this.#open = undefined;
    this.#frame.hasDiscs = this.#listener.hasDiscs();
    this.planner.endPass(color);
  }

  /** Forgets every frame, as when the GPU has lost them. */
  reset(): void {
    this.#open = undefined;
    this.planner.reset();
    this.canvases.clear();
  }

  /** The engine may be in the middle of a call that we listen to. */
  close(): void {
    this.reset();
    this.#isClosed = true;
  }

  get #frame(): Frame {
    return this.planner.screen.frame;
  }

  #add<Kind extends Frame['passes'][number]>(pass: Kind): Kind {
    this.#frame.passes.push(pass);
    return pass;
  }

  #scenePass(engineTarget: EngineTarget, view: EngineView): ScenePass {
    const open = this.#open;
    const isSameTarget = open?.target.color === engineTarget.color && open.target.depth === engineTarget.depth;
    if (isSameTarget && open.view.camera === view.camera && isSameView(open.view, view)) return open.pass;
    const target = this.#enter(engineTarget, true);
    const camera = view.camera && this.names.ofCamera(view.camera);
    const pass = this.#add<ScenePass>({ kind: 'scene', target, view: { ...view, camera }, draws: [] });
    this.#open = { pass, target: engineTarget, view };
    this.planner.beginScene(pass);
    return pass;
  }

  /** Before each pass. */
  #enter(engineTarget: EngineTarget, writesColor: boolean): Target {
    if (this.#task === 'none') this.#beginTask();
    this.#open = undefined;
    const named = this.#listener.namedPass();
    this.#frame.namedPass = named && this.names.ofColor(named);
    this.#frame.hasDiscs = this.#listener.hasDiscs();
    const target = this.names.ofTarget(engineTarget);

    const { color } = engineTarget;
    const canvas = isCanvasElement(color) ? color : writesColor && color === named && this.canvases.main;
    if (!canvas) return target;
    const shown = this.canvases.frameOf(canvas);
    const isBlank = shown === undefined || (shown !== this.#frame.number && !this.browser.preservesCanvas);
    if (isBlank && canvas === color) {
      this.planner.clear(
        this.#add({ kind: 'clear', by: 'browser', target, color: true, depth: this.browser.ownsDepth() }),
      );
    }
    this.canvases.noteDrawn(canvas, this.#frame.number);
    this.#task = 'has reached a canvas';
    return target;
  }

  /** The page's animation clock stands still between two presentations. */
  #beginTask(): void {
    this.#task = 'drawing';
    queueMicrotask(() => this.#endTask());
    const time = document.timeline.currentTime;
    const isNewFrame = time !== this.#time;
    this.#time = time;
    this.#listener.taskBegan(isNewFrame);
    if (isNewFrame) this.planner.beginFrame({ number: this.#frame.number + 1, hasDiscs: false, passes: [] });
  }

  #endTask(): void {
    const hasReachedCanvas = this.#task === 'has reached a canvas';
    this.#task = 'none';
    this.#open = undefined;
    if (this.#isClosed) return;
    if (!hasReachedCanvas) return this.#listener.taskEnded(undefined);
    for (const canvas of this.canvases.dropUnused(this.#frame.number)) this.planner.forget(this.names.ofColor(canvas));
    this.#listener.taskEnded(this.planner.present());
  }
}
