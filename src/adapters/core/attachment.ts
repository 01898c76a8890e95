// What the user holds, joined to the core. An engine's side of `attach` tells `recorder` what is drawn, through listeners
// that it sets with `watch` or `guard`, or that call `fail`, so that no error of ours is thrown into the engine's frame.
import { intercept, type Listener } from '../../depth/intercept.js';
import { checkShapes } from '../../depth/shape-list.js';
import type { Shape } from '../../depth/shape.js';
import { refusalAmong } from '../frame/answer.js';
import type { Verdict } from '../frame/forecast.js';
import { inspectionOf, type Inspection } from '../frame/inspection.js';
import { NOT_SHOWN, ON_A_MESH, PAINTED_HIDDEN, UNFORESEEN } from '../frame/refusals.js';
import { hasSurfaces, isOurs, shortfallsOf, type Render } from '../frame/render.js';
import { isCanvasElement } from './canvases.js';
import { CursorState } from './cursor.js';
import { Draper, type AnyDisc } from './draper.js';
import { asError, Reporter, unsupported } from './errors.js';
import { Exclusion, type Hierarchy } from './exclusion.js';
import { Executor } from './executor.js';
import type { Wanted } from './graphics.js';
import { Housekeeper } from './housekeeper.js';
import { Hovers } from './hovers.js';
import { Picks } from './picks.js';
import { PointerTracker } from './pointer.js';
import type { Reader } from './reader.js';
import { Recorder } from './recorder.js';
import type { AttachOptions, Cursor, Picking } from './types.js';
import { visibleOn } from './visible.js';

/** How long a pick waits for a frame when the canvas shows none. */
const FRAME_WAIT_MILLISECONDS = 250;
/** After this many frames in a row with a wrong forecast, yet another won't help. */
const MOST_MISSES = 4;

const notOnPage = (): Error =>
  unsupported(
    'a canvas that isn’t on a page',
    'Add it to one, or else use depthpick/webgpu or /webgl with pixels of your own.',
  );

export interface Host extends Omit<AttachOptions<never>, 'pass'> {
  /** The engine's canvas. Any other is learnt of when it is drawn to. */
  canvas: unknown;
  /** Whether the engine has drawn before now. */
  hasDrawn: boolean;
  /** The `Target.color` of the pass that the user has named. */
  namedPass(): object | undefined;
  hierarchy: Hierarchy;
}

export class Attachment {
  readonly picking: Picking;
  readonly recorder: Recorder;
  /** Run by `destroy()`. */
  readonly undo: (() => void)[] = [];
  /** While one of them gives an error, every pick rejects with it. */
  readonly refusals: (() => Error | undefined)[] = [];
  readonly housekeeper: Housekeeper;
  readonly exclusion: Exclusion;
  /** Compiles for the kind of target that the engine draws into by default. It serves until a frame has been seen. */
  prepareUnseen: (wanted: Wanted) => Promise<unknown> = async () => {};
  readonly #reporter = new Reporter();
  readonly #executor = new Executor((render, depth) => this.#draper.drape(render, depth));
  readonly #cursor: CursorState;
  readonly #draper: Draper;
  readonly #hovers: Hovers;
  readonly #requestFrame: (() => void) | undefined;
  readonly #waitingForFrame = new Set<() => void>();
  /** The canvas's size, for as long as it shows a frame from before `attach`. */
  #unseenFrame: string | undefined;
  /** What a listener has thrown. It spoils the record of the next frame to reach a canvas, whose number it then gets. */
  #listenerError: { error: Error; frame?: number } | undefined;
  /** The frames in a row, before this one, that had a wrong forecast; and whether this one has. */
  #misses = { before: 0, now: false };
  /** True when `prepare()` had to guess what the picture would be drawn into. */
  #hasGuessed = false;
  #isDestroyed = false;
  /** Hands an error that a listener has thrown to the picks of that frame. */
  readonly fail = (error: unknown): void => {
    // The first of a frame's errors is the cause of the others.
    const isFirst = !this.#listenerError || this.#listenerError.frame !== undefined;
    if (isFirst) this.#listenerError = { error: asError(error) };
  };

  /** Tells the page once of something that doesn't stop picks. */
  readonly report = (error: unknown): void => this.#reporter.report(asError(error));

  constructor({ canvas, hasDrawn, namedPass, hierarchy, requestFrame, eventSource }: Host) {
    if (!isCanvasElement(Object(canvas))) throw notOnPage();
    if (requestFrame !== undefined && typeof requestFrame !== 'function') {
      throw new TypeError(`requestFrame must be a function, got ${String(requestFrame)}`);
    }
    if (eventSource != null && typeof eventSource.contains !== 'function') {
      throw new TypeError(`eventSource must be an element, got ${String(eventSource)}`);
    }
    this.#requestFrame = requestFrame;
    this.recorder = new Recorder(canvas as HTMLCanvasElement, {
      namedPass,
      hasDrapes: () => this.#draper.hasDrapes,
      perform: (...step) => this.#executor.perform(...step),
      taskBegan: (isNewFrame) => this.#beginTask(isNewFrame),
      taskEnded: (verdicts) => this.#endTask(verdicts),
    });
    this.#unseenFrame = hasDrawn ? this.#canvasSize : undefined;
    this.exclusion = new Exclusion(hierarchy, this.report);
    const pointer = new PointerTracker(this.recorder.canvases, eventSource ?? undefined, () => {
      if (this.#cursor.update()) this.#askForFrame();
      this.#hovers.notePointerMoved();
    });
    this.#cursor = new CursorState(pointer, { onChange: () => this.#askForFrame(), onError: this.report });
    const reader: Reader = {
      recorder: this.recorder,
      ready: (isBlank) => this.#ready(isBlank),
      canRead: (shownOn) => this.#canRead(shownOn),
      read: (...wanted) => this.#executor.read(...wanted),
      shapesOn: (render) => this.#executor.shapesOn(render),
    };
    const picks = new Picks(reader);
    this.#hovers = new Hovers(pointer, picks, this.report);
    this.#draper = new Draper(this.recorder, this.#cursor, this.#reporter);
    this.housekeeper = new Housekeeper(() => this.#draper.usage());
    this.undo.push(
      () => pointer.destroy(),
      () => this.#hovers.stopAll(),
      () => this.housekeeper.close(),
    );
    const methods: Omit<Picking, 'discs' | 'shapes' | 'cursor' | 'exclude'> = {
      pick: (event, options) => picks.one(event, options),
      pickMany: (pointers, options) => picks.many(pointers, options),
      visible: (points, options) => visibleOn(reader, points, options),
      onHover: (listener, options) => {
        this.#checkAlive();
        return this.#hovers.add(listener, options);
      },
      prepare: () => this.#prepare(),
      inspect: () => this.#inspect(),
      destroy: () => this.#destroy(),
    };
    this.picking = Object.defineProperties(methods, {
      discs: { enumerable: true, get: () => this.#draper.discs, set: (discs) => this.#setDiscs(discs) },
      shapes: { enumerable: true, get: () => this.#draper.shapes, set: (shapes) => this.#setShapes(shapes) },
      cursor: { enumerable: true, get: () => this.#cursor.options, set: (cursor) => this.#setCursor(cursor) },
      exclude: { enumerable: true, get: () => this.exclusion.list, set: (list) => this.#setExclude(list) },
    }) as Picking;
  }

  /** Runs the engine's side of `attach`, and leaves nothing behind if that throws. */
  start(follow: () => void): Picking {
    try {
      follow();
      return this.picking;
    } catch (error) {
      this.#destroy();
      throw error;
    }
  }

  get isDestroyed(): boolean {
    return this.#isDestroyed;
  }

  get hasDrapes(): boolean {
    return this.#draper.hasDrapes;
  }

  /** For whatever the engine calls. An error goes to the picks of that frame. */
  guard<Args extends unknown[]>(listener: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      try {
        listener(...args);
      } catch (error) {
        this.fail(error);
      }
    };
  }

  /** Listens to one of the engine's methods, guarded, until `destroy()`. */
  watch<Name extends string, Engine extends Record<Name, (...args: never[]) => unknown>>(
    host: Engine,
    name: Name,
    listener: Listener<Parameters<Engine[Name]>>,
  ): void {
    this.undo.push(intercept(host, name, { ...listener, onError: this.fail }));
  }

  get #refusal(): Error | undefined {
    return this.refusals.map((refusal) => refusal()).find(Boolean) ?? this.#listenerError?.error;
  }

  /** Why picks reject on each canvas, as far as the record tells. */
  get #canvasRefusals(): string[] {
    const { canvases, names, planner } = this.recorder;
    return canvases.all
      .map((canvas) => names.ofColor(canvas))
      .flatMap((name) => refusalAmong(planner.screen, name, planner.screen.shownOn(name)) ?? []);
  }

  get #pictures(): Render[] {
    const shown = new Set(this.recorder.planner.screen.shown.map(({ render }) => render));
    return [...shown].filter((render) => isOurs(render) && !render.auxiliary);
  }

  /** Why the depth of any of our pictures can't be read. */
  get #renderErrors(): Error[] {
    return this.#pictures.flatMap((render) => this.#executor.errorOf(render) ?? []);
  }

  get #canvasSize(): string {
    const { width, height } = this.recorder.canvases.main;
    return `${width} ${height}`;
  }

  #beginTask(isNewFrame: boolean): void {
    this.#cursor.update();
    if (!isNewFrame) return;
    this.#executor.copies = [];
    this.#misses = { before: this.#misses.now ? this.#misses.before + 1 : 0, now: false };
  }

  #endTask(verdicts: Map<Render, Verdict> | undefined): void {
    if (verdicts && this.#listenerError) {
      const { number } = this.recorder.planner.screen.frame;
      this.#listenerError.frame ??= number;
      if (this.#listenerError.frame !== number) this.#listenerError = undefined;
    }
    if (this.hasDrapes && this.#refusal) this.#reporter.report(this.#refusal);
    this.housekeeper.tidy(this.recorder.planner.screen.frame.number);
    if (!verdicts) return;
    if (this.#hasGuessed && this.#pictures.some(hasSurfaces)) this.#prepare().catch(this.report);
    this.#unseenFrame = undefined;
    for (const wake of this.#waitingForFrame) wake();
    this.#hovers.noteFrameDrawn();
    for (const { render } of this.recorder.planner.screen.shown) shortfallsOf(render).forEach(this.report);
    if (!this.hasDrapes) return;
    for (const error of this.#renderErrors) this.#reporter.report(error);
    this.#actOn(verdicts);
  }

  /** A wrong forecast is put right by the next frame. What that can't mend is reported. */
  #actOn(verdicts: Map<Render, Verdict>): void {
    const all = [...verdicts.values()];
    // An app may show another scene or camera on purpose. With these two, it most likely shows ours.
    const unseen = this.#canvasRefusals.find((message) => message === NOT_SHOWN || message === ON_A_MESH);
    const whyMissing = unseen ?? (all.includes('missing') ? UNFORESEEN : undefined);
    // An app may draw at once when asked, which joins this same frame.
    const hasAsked = this.#misses.now;
    this.#misses.now ||= whyMissing !== undefined || all.some((verdict) => verdict !== 'right');
    const isHopeless = this.#misses.before >= MOST_MISSES;
    if (isHopeless && whyMissing) this.#reporter.report(new Error(whyMissing));
    for (const [{ forecast, outcome }, verdict] of verdicts) {
      // A render that was the picture and no longer is, as when an app changes its view, is no mistake of ours.
      const isMistaken = verdict === 'needless' && ['swapped target', 'same target'].includes(forecast.basis);
      if (isMistaken && outcome.role === 'hidden') this.#reporter.report(new Error(PAINTED_HIDDEN));
    }
    if (this.#misses.now && !hasAsked && !isHopeless) this.#askForFrame();
  }

  async #ready(isBlank: () => boolean): Promise<void> {
    // Called from within the engine's frame, it lets that frame end first.
    await Promise.resolve();
    if (isBlank() && !this.#isDestroyed) await this.#nextFrame();
    this.#checkAlive();
    if (this.#refusal) throw this.#refusal;
  }

  #checkAlive(): void {
    if (this.#isDestroyed) throw new Error('This picking was destroyed');
  }

  #canRead(canvas: HTMLCanvasElement): boolean {
    if (!canvas.isConnected) throw notOnPage();
    const { canvases, planner } = this.recorder;
    if (!canvases.isBlank(canvas)) return true;
    if (planner.screen.canvases.size === 0 && planner.screen.sceneFrame >= 0) throw new Error(NOT_SHOWN);
    if (this.#unseenFrame !== this.#canvasSize) return false;
    throw unsupported('a frame that was drawn before attach', 'Draw another, or give attach `requestFrame`.');
  }

  async #prepare(): Promise<void> {
    // Called from within the engine's frame, it lets that frame end first.
    await Promise.resolve();
    if (this.#isDestroyed) return;
    const draper = this.#draper;
    const wanted = {
      discs: draper.kinds,
      shapes: draper.readShapes()?.constants,
      excludes: this.exclusion.list.length > 0,
    };
    const pictures = this.#pictures.filter(hasSurfaces);
    this.#hasGuessed = pictures.length === 0;
    if (this.#hasGuessed) await this.prepareUnseen(wanted);
    else await Promise.all(pictures.map((render) => this.#executor.prepare(render, wanted)));
  }

  #inspect(): Inspection {
    const { planner } = this.recorder;
    const { screen } = planner;
    const refusals = [
      this.#refusal?.message,
      ...this.#canvasRefusals,
      ...this.#renderErrors.map(({ message }) => message),
      ...this.#reporter.messages.values(),
    ];
    const inspection: Inspection = {
      ...inspectionOf(screen, planner.renders),
      copies: this.#executor.copies,
      bytesHeld: this.housekeeper.bytes,
      refusals: [...new Set(refusals)].filter((message) => typeof message === 'string'),
    };
    return JSON.parse(JSON.stringify(inspection));
  }

  #setDiscs(discs: readonly AnyDisc[]): void {
    if (!Array.isArray(discs)) throw new TypeError(`discs must be an array, got ${String(discs)}`);
    this.#draper.discs = discs;
    this.housekeeper.tidyLater();
    this.#askForFrame();
  }

  #setShapes(shapes: readonly Shape[]): void {
    checkShapes(shapes);
    this.#draper.shapes = shapes;
    this.housekeeper.tidyLater();
    this.#askForFrame();
  }

  #setCursor(cursor: Cursor | null): void {
    this.#cursor.set(cursor);
    this.housekeeper.tidyLater();
  }

  #setExclude(list: readonly object[]): void {
    this.exclusion.set(list);
    if (this.exclusion.hasChanged) this.#askForFrame();
  }

  #askForFrame(): void {
    if (!this.#isDestroyed) this.#requestFrame?.();
  }

  #nextFrame(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#waitingForFrame.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, FRAME_WAIT_MILLISECONDS);
      this.#waitingForFrame.add(wake);
      this.#askForFrame();
    });
  }

  #destroy(): void {
    const needsFrame = this.hasDrapes && !this.#isDestroyed;
    this.#isDestroyed = true;
    this.recorder.close();
    for (const undo of this.undo.splice(0)) undo();
    for (const wake of this.#waitingForFrame) wake();
    if (needsFrame) this.#requestFrame?.();
  }
}
