// Writes the frame's record, as an engine's adapter reports each clear, draw and effect just before it happens. It gives
// the engine's objects their names, tells one frame from the next, and hands each entry to the planner.
import type { Rectangle } from 'depthpick';
import type { Verdict } from '../frame/forecast.js';
import { Planner } from '../frame/planner.js';
import { CHECKSUM_BITS, isOverlay, MAIN_CANVAS } from '../frame/record.js';
import type { BufferName, DrawKind, DrawRun, Effect, Frame, ScenePass, Target, View } from '../frame/record.js';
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

/** What only the engine knows of a draw. An adapter fills the same one in again for each, as it does its `DrawState`. */
export interface Drawn {
  /** Its depth is no place in the world. */
  is?: 'sky' | 'shell';
  /** True for what the user has excluded. */
  isExcluded?: boolean;
  /** True for what belongs after all opaque objects though it doesn't blend, as glass does. */
  isLateByNature?: boolean;
  /** Any whole number that stands for the object. */
  id?: number;
  /** Visits the buffers that it samples, as their `Target.color`. Called only when it matters. */
  forEachRead(visit: (buffer: object) => void): void;
}

export function readsOf(drawn: Drawn): object[] {
  const reads: object[] = [];
  drawn.forEachRead((buffer) => reads.push(buffer));
  return reads;
}

export interface RecorderListener {
  hasDrapes(): boolean;
  /** The `Target.color` of the pass that the user has named. */
  namedPass(): object | undefined;
  perform(render: Render, step: Step, buffers: () => Buffers): void;
  /** The engine has begun to draw, in a task of the page's. */
  taskBegan(isNewFrame: boolean): void;
  /** With verdicts, if it has drawn to a canvas. */
  taskEnded(verdicts: Map<Render, Verdict> | undefined): void;
}

function kindOf(state: DrawState, { is, isExcluded }: Drawn): DrawKind | undefined {
  if (state.writesDepth) {
    if (is === 'sky' || (state.flattensDepth && !is)) return 'sky';
    return isExcluded ? 'excluded' : (is ?? (state.testsDepth ? 'test and write' : 'write only'));
  }
  if (state.coverage === 'writes no color') return undefined;
  return !state.testsDepth || (isExcluded && !is) ? 'no depth' : is ? undefined : 'test only';
}

/** Spreads the bits of an id, so that sums of different ones seldom agree. */
const scrambled = (id: number): number => (((id & 0x7fff) * (id & 0x7fff)) ^ ((id & 0xffffff) * 31)) & CHECKSUM_BITS;

function lengthen(run: DrawRun, id: number): void {
  run.count++;
  run.objects = (run.objects + scrambled(id)) & CHECKSUM_BITS;
}

export class Recorder {
  readonly planner: Planner;
  readonly canvases: Canvases;
  readonly names: Names;
  /** What the browser does to a canvas. A resize clears its colour in any case. */
  browser = {
    preservesCanvas: false,
    /** Whether it also clears the depth of the target that is being drawn into, once the canvas has been shown. */
    ownsDepth: (): boolean => false,
    /** Whether a copy destroys the canvas's depth. The canvas's passes then last until a clear, or the end of the task. */
    hasFragileDepth: (): boolean => false,
  };
  readonly #listener: RecorderListener;
  /** The scene pass that further draws may join, the adapter's objects for it, and the run that `drawAgain` adds to. */
  #open: { pass: ScenePass; target: EngineTarget; view: EngineView; run: DrawRun | undefined } | undefined;
  #target: EngineTarget | undefined;
  /** The last frame with an excluded draw. */
  #excludedIn: Frame | undefined;
  #time: unknown;
  #task: 'none' | 'drawing' | 'has reached a canvas' = 'none';
  #isClosed = false;
  /** A buffer with the scene in it that the current draw samples. */
  #sceneRead: BufferName | undefined;
  readonly #noteRead = (buffer: object): void => {
    const name = this.names.known(buffer);
    if (name && this.planner.showsScene(name)) this.#sceneRead = name;
  };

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

  /** One that only lengthens a run allocates nothing. */
  draw(target: EngineTarget, view: EngineView, state: DrawState, drawn: Drawn): void {
    const kind = kindOf(state, drawn);
    if (this.#open) this.#open.run = undefined;
    if (this.#isClosed || !kind) return;
    const pass = this.#scenePass(target, view);
    const mayShowScene = view.owner === 'other scene' || !state.writesDepth;
    this.#sceneRead = undefined;
    const needsReads = mayShowScene && this.planner.needsReads(pass.target.color);
    if (needsReads) drawn.forEachRead(this.#noteRead);
    const last = pass.draws.length > 0 ? pass.draws[pass.draws.length - 1] : undefined;
    if (last?.kind === kind && last.reads?.[0] === this.#sceneRead) {
      if (this.#open && !needsReads) this.#open.run = last;
      return lengthen(last, drawn.id ?? 0);
    }
    const run: DrawRun = { kind, count: 1, objects: scrambled(drawn.id ?? 0) };
    if (this.#sceneRead) run.reads = [this.#sceneRead];
    this.#frame.hasDiscs = this.#listener.hasDrapes();
    const mayBreakPass = kind === 'excluded' || (this.#frame.hasDiscs && isOverlay(kind));
    if (mayBreakPass && target.isUnbreakable?.()) run.isUnbreakable = true;
    if (kind === 'excluded') this.#excludedIn = this.#frame;
    const isOpaque =
      kind === 'test and write' && ['replaces', 'masked'].includes(state.coverage) && !drawn.isLateByNature;
    if (isOpaque && this.#excludedIn === this.#frame) run.isTooLate = true;
    pass.draws.push(run);
    this.#target = target;
    this.planner.draw(pass, run);
  }

  /** The short way, for a draw that differs from the last in nothing but its object. False if `draw` is needed after all. */
  drawAgain(id: number): boolean {
    const run = this.#open?.run;
    if (run) lengthen(run, id);
    return run !== undefined;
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
    this.#frame.hasDiscs = this.#listener.hasDrapes();
    this.planner.endPass(color, this.browser.hasFragileDepth() ? MAIN_CANVAS : undefined);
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
    if (open?.target === engineTarget && open.view === view) return open.pass;
    const isSameTarget = open?.target.color === engineTarget.color && open.target.depth === engineTarget.depth;
    if (isSameTarget && open.view.camera === view.camera && isSameView(open.view, view)) {
      open.target = engineTarget;
      open.view = view;
      return open.pass;
    }
    const target = this.#enter(engineTarget, true);
    const camera = view.camera && this.names.ofCamera(view.camera);
    const pass = this.#add<ScenePass>({ kind: 'scene', target, view: { ...view, camera }, draws: [] });
    this.#open = { pass, target: engineTarget, view, run: undefined };
    this.planner.beginScene(pass);
    return pass;
  }

  /** Before each pass. */
  #enter(engineTarget: EngineTarget, writesColor: boolean): Target {
    if (this.#task === 'none') this.#beginTask();
    this.#open = undefined;
    const named = this.#listener.namedPass();
    this.#frame.namedPass = named && this.names.ofColor(named);
    this.#frame.hasDiscs = this.#listener.hasDrapes();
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
    if (this.browser.hasFragileDepth()) this.planner.endPass(MAIN_CANVAS);
    for (const canvas of this.canvases.dropUnused(this.#frame.number)) this.planner.forget(this.names.ofColor(canvas));
    this.#listener.taskEnded(this.planner.present());
  }
}
