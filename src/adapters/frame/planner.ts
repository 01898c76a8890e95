// Follows a frame's record as it is written, and says what GPU work must come before each entry: where depth is copied,
// and where discs are draped. It holds the state, and the pure functions beside it make the decisions. It knows no GPU,
// no engine and no page, so the same record always gives the same steps.
import { areaIn, isEmpty, isWithin, touches, type Area } from './area.js';
import { afterCover, afterEffect, afterRender, isFirstHand } from './color-contents.js';
import type { Appearance, ColorContents } from './color-contents.js';
import { afterClear, afterWrite, meaningOf, occupantsOf, inheritanceOf, type DepthContents } from './depth-contents.js';
import {
  forecastOf,
  remembering,
  shouldDrape,
  verdictOn,
  type History,
  type Moment,
  type Verdict,
} from './forecast.js';
import { isCanvas, isOverlay } from './record.js';
import type { BufferName, ClearPass, DrawRun, EffectPass, Frame, ScenePass, Target, View } from './record.js';
import { NEVER_CLEARED, NO_DEPTH_BUFFER, ON_A_MESH, refusal, UNBREAKABLE, UNSEEN } from './refusals.js';
import { begun, draped, drawnInto, ended, holdsDepth, isInBuffer, kept, released } from './render-state.js';
import type { Step, Transition } from './render-state.js';
import { hasSurfaces, isOurs, isPicture, newRender, testedDrawsOf, type Render } from './render.js';
import { Screen } from './screen.js';
import { drawnPart, isSameView, otherScene } from './view.js';

/** Each may hold a copy of the depth. Other cameras' renders are counted apart from ours. */
const MOST_RENDERS = 32;
const TOO_MANY = refusal(`over ${MOST_RENDERS} views in one frame`, 'Attach to fewer of them.');

// These two are asked for each draw.
const isDrawnOrRefused = ({ render }: Appearance): unknown => hasSurfaces(render) || render.refusal;
const isOurScene = ({ render }: Appearance): boolean => isOurs(render) && !render.auxiliary;

export class Planner {
  readonly screen = new Screen();
  /** Those of the current frame that drew depth. */
  renders: Render[] = [];
  readonly #perform: (render: Render, step: Step) => void;
  readonly #depths = new Map<BufferName, DepthContents>();
  /** Those of any frame whose depth is in a buffer or a copy. */
  readonly #holders = new Set<Render>();
  #history: History = new Map();
  /** Undefined until a frame has reached a canvas. */
  #lastPictures: Render[] | undefined;
  #renderCount = 0;

  /** `perform` must do its step before the engine goes on. */
  constructor(perform: (render: Render, step: Step) => void) {
    this.#perform = perform;
  }

  beginFrame(frame: Frame): void {
    this.#releaseUnshown();
    this.screen.frame = frame;
    this.renders = [];
  }

  clear({ target, color, depth, scissor }: ClearPass): void {
    const area = areaIn(target, scissor);
    if (color) this.#paintOver(target.color, (contents) => afterCover(contents, area));
    if (depth && target.depth) {
      this.#vacate(target.depth, area);
      this.#depths.set(target.depth, afterClear(this.#depthsIn(target.depth), area));
    }
    this.#releaseErased();
  }

  /** A camera has its turn, though it may draw nothing. */
  beginScene({ target, view }: ScenePass): void {
    if (view.owner === 'ours') this.screen.sceneFrame = this.#frame;
    if (view.owner === 'other scene') this.screen.write(target.color, (contents) => contents);
    else this.#mark(target, view);
  }

  /** Before the first draw of a run. */
  draw(pass: ScenePass, run: DrawRun): void {
    const { target, view } = pass;
    const area = areaIn(target, drawnPart(view));
    if (isEmpty(area)) return;
    for (const { render } of isOverlay(run.kind) ? this.#firstHandIn(target.color) : []) {
      if (!run.isUnbreakable)
        this.#drape(render, run.kind === 'excluded' ? 'before an exclusion' : 'before an overlay');
      if (render.order === 'plain') render.order = 'overlaid';
    }
    if (run.reads?.some((color) => this.showsScene(color))) {
      this.#mark(target, { ...view, owner: 'ours', auxiliary: true, refusal: ON_A_MESH });
    }

    const last = occupantsOf(this.#depthsIn(target.depth), area).at(-1)?.render;
    const latest = last?.frame === this.#frame ? last : undefined;
    const canContinue = latest !== undefined && this.#canContinue(latest, target, area);
    switch (meaningOf(pass, run.kind, { latest, canContinue, isWanted: this.#isWanted(pass, area) })) {
      case 'lacks a depth buffer':
        return this.#mark(target, { ...view, auxiliary: true, refusal: NO_DEPTH_BUFFER });
      case 'writes foreign depth':
        if (view.owner === 'other scene') this.#mark(target, view);
        return this.#writeDepth(target, area);
      case 'begins a render':
        return this.#addDraws(this.#begin(pass), view, run);
      case 'continues':
        return this.#addDraws(latest as Render, view, run);
    }
  }

  /** Whether a mesh that has the scene as its texture could be all that a buffer shows of it. */
  needsReads(color: BufferName): boolean {
    return this.screen.sceneFrame === this.#frame && !this.screen.contentsOf(color)?.some(isDrawnOrRefused);
  }

  showsScene(color: BufferName): boolean {
    return Boolean(this.screen.contentsOf(color)?.some(isOurScene));
  }

  effect(pass: EffectPass): void {
    const { target, reads, readsDepth = [], coverage } = pass;
    const isKnown = (color: BufferName): boolean => color !== target.color && Boolean(this.screen.contentsOf(color));
    const [sources, depthSources] = [reads.filter(isKnown), readsDepth.filter(isKnown)];
    for (const color of [target.color, ...sources, ...depthSources]) this.endPass(color);
    const moment = this.#leadsToCanvas(target) ? 'read by a shown effect' : 'read by an effect';
    for (const color of sources) for (const { render } of this.#firstHandIn(color)) this.#drape(render, moment);
    if (pass.writesDepth) this.#writeDepth(target, areaIn(target, drawnPart(pass)));
    if (coverage === 'writes no color') return;

    const contentsOf = (colors: BufferName[]): ColorContents =>
      colors.flatMap((one) => this.screen.contentsOf(one) ?? []);
    const read = [...contentsOf(sources), ...contentsOf(depthSources).map((one) => ({ ...one, byDepth: true }))];
    const hasSource = sources.length + depthSources.length > 0;
    this.#paintOver(target.color, (contents) =>
      hasSource ? afterEffect(contents, read, pass, this.#frame) : contents,
    );
    // It may show the scene by a way that wasn't seen, which matters only if nothing else shows it.
    if (!hasSource && coverage === 'replaces' && reads.length > 0)
      this.#mark(target, { ...otherScene(pass), refusal: UNSEEN });
  }

  /** The engine is done with a colour buffer for now, or with all of them, but for one that is `spared`. */
  endPass(color?: BufferName, spared?: BufferName): void {
    for (const render of this.#holders) {
      if (render.target.color === (color ?? render.target.color) && render.target.color !== spared) this.#end(render);
    }
  }

  /** What has been drawn has reached a canvas. Learns from it, and says how each render's drapes have fared. */
  present(): Map<Render, Verdict> {
    this.screen.noteOutcomes();
    const { shown } = this.screen;
    const renders = [...new Set([...shown.map(({ render }) => render), ...this.renders])]
      .filter(isOurs)
      .filter(hasSurfaces);
    const waysOf = (render: Render): BufferName[] => shown.flatMap((one) => (one.render === render ? one.via : []));
    this.#history = remembering(this.#history, renders, waysOf);
    this.#lastPictures = renders.filter(({ outcome }) => isPicture(outcome));
    this.#releaseUnshown();
    return new Map(this.renders.map((render) => [render, verdictOn(render)]));
  }

  /** A buffer is gone for good. */
  forget(buffer: BufferName): void {
    this.screen.forget(buffer);
    this.#depths.delete(buffer);
  }

  /** The GPU has lost all that was drawn, or is no longer followed. */
  reset(): void {
    for (const render of this.#holders) this.#apply(render, released(render.state));
    this.#depths.clear();
    this.screen.canvases.clear();
  }

  get #frame(): number {
    return this.screen.frame.number;
  }

  #depthsIn(depth: BufferName | undefined): DepthContents {
    return (depth && this.#depths.get(depth)) || [];
  }

  /** What this frame has drawn straight into a buffer. */
  #firstHandIn(color: BufferName): ColorContents {
    return this.screen.contentsOf(color)?.filter((one) => isFirstHand(one) && one.render.frame === this.#frame) ?? [];
  }

  #canContinue(render: Render, { color }: Target, area: Area): boolean {
    const isWhole = this.#firstHandIn(color).some((one) => one.render === render && one.holes.length === 0);
    return isWhole && isInBuffer(render.state) && isWithin(area, render.area);
  }

  /** Another camera's depth only says where it hides ours. On a canvas, it is known by now whether it can. */
  #isWanted({ target, view }: ScenePass, area: Area): boolean {
    if (view.owner !== 'other camera') return view.owner === 'ours';
    const contents = this.screen.contentsOf(target.color) ?? [];
    return !isCanvas(target.color) || contents.some((one) => isOurs(one.render) && touches(one, area));
  }

  /** In the very first frame, any effect may. */
  #leadsToCanvas({ color, leadsToCanvas }: Target): boolean {
    const last = this.#history.get(color);
    return !this.#lastPictures || isCanvas(color) || (last ? isPicture(last) : Boolean(leadsToCanvas));
  }

  /** Notes that a view was there, for a pick to find. */
  #mark(target: Target, view: View): void {
    const drawn = this.#firstHandIn(target.color);
    if (drawn.some(({ render, holes }) => holes.length === 0 && isSameView(render.view, view))) return;
    const mark = newRender(++this.#renderCount, this.#frame, target, view);
    this.screen.write(target.color, (contents) => afterRender(contents, mark));
  }

  #begin({ target, view }: ScenePass): Render {
    this.endPass(target.color);
    const render = newRender(++this.#renderCount, this.#frame, target, view);
    const before = this.renders.filter((one) => one.view.camera === view.camera);
    render.identity += ` #${before.length + 1}`;
    const untouched = this.#lastPictures?.filter((last) => !this.screen.isWrittenNow(last.target.color)) ?? [];
    render.forecast = forecastOf(render, this.screen.frame, this.#history, untouched);

    const occupants = occupantsOf(this.#depthsIn(target.depth), render.area);
    const { isClean, earlier } = inheritanceOf(occupants, view, this.#firstHandIn(target.color));
    if (earlier) this.#end(earlier);
    // Surfaces that it draws again just as they were would change no depth, and so be missed.
    if (earlier && (earlier.refusal || !holdsDepth(earlier.state))) render.refusal ??= earlier.refusal ?? NEVER_CLEARED;
    if (!this.#makeRoomFor(render, earlier)) render.refusal ??= TOO_MANY;
    this.#apply(render, begun(isClean, earlier?.id));
    this.#writeDepth(target, render.area, render);
    this.screen.write(target.color, (contents) => afterRender(contents, render));
    this.renders.push(render);
    return render;
  }

  /** Views that are baked into an atlas, say, give way to those that are shown. */
  #makeRoomFor(render: Render, needed: Render | undefined): boolean {
    const rivals = this.renders.filter(
      (one) => holdsDepth(one.state) && !one.refusal && isOurs(one) === isOurs(render),
    );
    if (rivals.length < MOST_RENDERS) return true;
    const isSpare = (one: Render): boolean =>
      one !== needed &&
      this.screen.buffersWith(one).every((color) => color === one.target.color && !isPicture(one.forecast));
    const spare = rivals.find(isSpare);
    if (spare) this.#apply(spare, released(spare.state));
    return spare !== undefined;
  }

  #addDraws(render: Render, view: View, run: DrawRun): void {
    if (run.kind === 'excluded' && run.isUnbreakable) {
      this.#apply(render, released(render.state));
      render.refusal ??= UNBREAKABLE;
    }
    const isPrepass = render.auxiliary && Boolean(view.auxiliary);
    // After a pre-pass, the surfaces are in the depth already.
    const isAfterExcluded = render.state.exclusions > 0 && isPrepass === render.auxiliary;
    // Transparent surfaces always come later. That matters if there are no others, as on transparent ground.
    const isFirstSurface = run.kind === 'test and write' && testedDrawsOf(render) === 0;
    render.missesSurfaces ||= isAfterExcluded && (Boolean(run.isTooLate) || isFirstSurface);
    this.#apply(
      render,
      drawnInto(render.state, run.kind, hasSurfaces(render) ? (isPrepass ? 'pre-pass' : 'later') : 'first'),
    );
    if (run.kind === 'sky' || run.kind === 'shell') return;
    render.auxiliary &&= Boolean(view.auxiliary);
    if (render.order === 'overlaid' && !isOverlay(run.kind)) render.order = 'layered';
    render.earlierTestedDraws = testedDrawsOf(render);
    render.draws.push(run);
  }

  #paintOver(color: BufferName, change: (contents: ColorContents) => ColorContents): void {
    if (isCanvas(color)) this.screen.noteOutcomes();
    // Discs that came later would lie on top of what is painted now.
    this.endPass(color);
    this.screen.write(color, change);
  }

  #writeDepth({ depth }: Target, area: Area, render?: Render): void {
    if (!depth) return;
    this.#vacate(depth, area);
    this.#depths.set(depth, afterWrite(this.#depthsIn(depth), area, this.#frame, render));
  }

  /** Depth is about to be written over, so whoever still needs what is there gets a copy. */
  #vacate(depth: BufferName, area: Area): void {
    for (const { render } of occupantsOf(this.#depthsIn(depth), area)) {
      if (!render || !isInBuffer(render.state)) continue;
      const isNeeded =
        render.frame === this.#frame
          ? this.screen.buffersWith(render).length > 0
          : // Canvases may share a depth buffer, and be drawn at different times.
            this.screen.canvases.size > 1 && this.screen.shown.some((one) => one.render === render);
      if (isNeeded) this.#end(render);
      this.#apply(render, (isNeeded ? kept : released)(render.state));
    }
  }

  #end(render: Render): void {
    if (render.state.depth !== 'drawing') return;
    this.#apply(render, ended(render.state));
    this.#drape(render, 'end of pass');
  }

  #drape(render: Render, moment: Moment): void {
    const isWanted = this.screen.frame.hasDiscs && render.frame === this.#frame;
    if (isWanted && shouldDrape(render, moment)) this.#apply(render, draped(render.state));
  }

  /** Those of the current frame may yet be shown. */
  #releaseUnshown(): void {
    const shown = new Set(this.screen.shown.map(({ render }) => render));
    for (const render of this.#holders) {
      if (render.frame < this.#frame && !shown.has(render)) this.#apply(render, released(render.state));
    }
  }

  /** A copy that no buffer has any trace of goes at once, so that this frame's can take its place. */
  #releaseErased(): void {
    for (const render of this.#holders) {
      if (render.state.depth !== 'kept' || render.frame === this.#frame) continue;
      const isInDepth = this.#depthsIn(render.target.depth).some((occupant) => occupant.render === render);
      if (!isInDepth && this.screen.buffersWith(render).length === 0) this.#apply(render, released(render.state));
    }
  }

  #apply(render: Render, [state, steps]: Transition): void {
    render.state = state;
    if (holdsDepth(state)) this.#holders.add(render);
    else this.#holders.delete(render);
    if (!render.refusal) for (const step of steps) this.#perform(render, step);
  }
}
