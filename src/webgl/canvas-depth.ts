// How the canvas's depth is got at, which differs between browsers and drivers. It is found out just before the app first
// touches that depth, when the canvas is being drawn anyway. At any other time a draw of ours could blank what it shows.
import putBackGlsl from '../../shaders/library/webgl/put-back-depth.wgsl?glsl';
import type { Box, Pair, Size } from '../depth/depth-buffer.js';
import { intercept } from '../depth/intercept.js';
import { CORNER, type Calibration } from './calibration.js';
import { blitDepth, checkSize, type DepthSource } from './depth-source.js';
import { DepthTwin } from './depth-twin.js';
import { depthCalls } from './draw-calls.js';
import { Programs } from './programs.js';
import { rectangleOf, wholeOf, type Resources, type Surface } from './resources.js';
import type { BorrowedState } from './state.js';
import type { Gl } from './tracked-state.js';

/**
 * - `copied`: a blit copies it.
 * - `fragile`: a blit copies it, and leaves it undefined. Android's way of antialiasing is allowed to do that.
 * - `lost`: it is gone before a blit can copy it, so we keep our hands off.
 * - `redrawn`: no blit is accepted, and a `DepthTwin` stands in.
 */
type Access = 'unknown' | 'copied' | 'fragile' | 'lost' | 'redrawn';

export const WITHOUT_ANTIALIASING = 'Create the context with antialias: false, or draw into a render target.';
const SEE_THE_FRAME = 'so depthpick has to see the frame being drawn. Create it before you draw';

export const isFirefox = (gl: Gl): boolean => gl.getParameter(gl.VENDOR) === 'Mozilla';

/** A copy must have exactly the canvas's format. The likeliest comes first, as a wrong one is reported on the console. */
function likelyFormats(gl: Gl, stencil: boolean | undefined): number[] {
  if (stencil) return [gl.DEPTH24_STENCIL8, gl.DEPTH32F_STENCIL8];
  // Firefox checks a copy against one format, and its driver against another.
  if (isFirefox(gl)) return [];
  const usual = [gl.DEPTH_COMPONENT24, gl.DEPTH24_STENCIL8];
  if (/Chromium/.test(gl.getParameter(gl.VERSION))) usual.reverse();
  return [...usual, gl.DEPTH_COMPONENT16, gl.DEPTH_COMPONENT32F, gl.DEPTH32F_STENCIL8];
}

export class CanvasDepth {
  readonly attributes: WebGLContextAttributes;
  access: Access = 'unknown';
  readonly #resources: Resources;
  readonly #calibration: Calibration;
  readonly #puttingBack: Programs;
  readonly #formats: number[];
  #format: number;
  #sampleOffset: Pair | undefined;
  #twin: DepthTwin | undefined;
  /** Of fragile depth: its one copy, whether the app has touched it since, and in which frame the copy destroyed it. */
  #rescued: Surface | undefined;
  #isRescued = false;
  #destroyedAt: unknown;
  #stops: (() => void)[] = [];

  constructor(resources: Resources, calibration: Calibration) {
    const { gl } = resources;
    this.#resources = resources;
    this.#calibration = calibration;
    this.#puttingBack = new Programs(resources, putBackGlsl);
    this.attributes = gl.getContextAttributes() ?? {};
    this.#formats = likelyFormats(gl, this.attributes.stencil);
    this.#format = this.#formats[0];
    if (!this.attributes.depth) return;
    if (this.#formats.length === 0) this.#settle('redrawn');
    else this.#listen();
  }

  #listen(): void {
    this.#stops = depthCalls(this.#resources.tracked).map(({ host, name, isClear, touchesCanvas }) =>
      intercept(host, name, {
        before: (first) => touchesCanvas(first) && this.#beforeTouch(isClear),
        // It stays unknown, and whoever then needs the depth gets the error.
        onError: () => this.stopListening(),
      }),
    );
  }

  /** `isDrawing` says that the canvas is about to be drawn to in any case. */
  source(state: BorrowedState, size: Size, isDrawing: boolean): DepthSource {
    const { gl } = state;
    if (!this.attributes.depth) throw new Error('The canvas has no depth buffer. Create it with depth: true');
    checkSize(size.width, size.height, gl.drawingBufferWidth, gl.drawingBufferHeight);
    if (this.access === 'unknown' && isDrawing) this.#findOut(false);
    const source = { framebuffer: null, format: this.#format, sampleOffset: this.#sampleOffset };
    switch (this.access) {
      case 'copied':
        return source;
      case 'fragile':
        return { ...source, framebuffer: this.#rescue(state, source, size).framebuffer };
      case 'lost':
        throw new Error(
          `This device discards an antialiased canvas’s depth before it can be copied. ${WITHOUT_ANTIALIASING}`,
        );
      case 'redrawn': {
        const surface = this.#twin?.surface;
        if (surface?.width === size.width && surface.height === size.height)
          return { ...surface, sampleOffset: undefined };
        throw new Error(
          `This browser can’t copy the depth of a canvas without stencil, ${SEE_THE_FRAME}, or create the context with stencil: true`,
        );
      }
      case 'unknown': {
        state.framebuffers(null);
        const samples = gl.getParameter(gl.SAMPLES) as number;
        const sampleOffset = samples > 1 ? this.#calibration.sampleOffsetFor(samples) : undefined;
        return { ...source, sampleOffset, ifRefused: `This canvas’s depth has an unusual format, ${SEE_THE_FRAME}` };
      }
    }
  }

  async prepare(): Promise<void> {
    if (this.access === 'unknown' || this.access === 'fragile') await this.#puttingBack.prepare();
  }

  stopListening(): void {
    for (const stop of this.#stops.splice(0)) stop();
  }

  get #hasRoom(): boolean {
    const { gl } = this.#resources;
    return gl.drawingBufferWidth >= CORNER[2] && gl.drawingBufferHeight >= CORNER[3];
  }

  #beforeTouch(isClear: boolean): void {
    const { gl, tracked } = this.#resources;
    if (this.access === 'unknown' && this.#hasRoom) tracked.verify();
    const isWiped = isClear && !tracked.on.SCISSOR_TEST && tracked.args.depthMask[0] === 1;
    if (this.access === 'unknown') return this.#findOut(isWiped);
    const rescued = this.#isRescued ? this.#rescued : undefined;
    this.#isRescued = false;
    if (!rescued || isWiped || rescued.width !== gl.drawingBufferWidth || rescued.height !== gl.drawingBufferHeight)
      return;
    const isSameFrame = this.#destroyedAt === globalThis.document?.timeline.currentTime;
    if (isSameFrame || this.attributes.preserveDrawingBuffer) this.#putBack(rescued, wholeOf(rescued));
  }

  /** Unless the depth `isWiped` straight afterwards, it is left as it was. */
  #findOut(isWiped: boolean): void {
    const resources = this.#resources;
    const { gl } = resources;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    if (!this.#hasRoom) return;
    const whole = wholeOf({ width, height });
    resources.borrow((state) => {
      for (const format of this.#formats) {
        const saved = isWiped ? undefined : resources.surface(state, width, height, format);
        if (saved) blitDepth(state, { framebuffer: null, format, sampleOffset: [0, 0] }, saved, whole);
        // Where nothing can be read back, picks will say so, and discs go by what is likely.
        const { sampleOffset, survivesCopy } = this.#calibration.measure(state, null, format) ?? {
          sampleOffset: [0, 0] as Pair,
          survivesCopy: true,
        };
        if (sampleOffset && saved) this.#putBack(saved, survivesCopy ? CORNER : whole);
        resources.deleteSurface(saved);
        if (sampleOffset) {
          this.#format = format;
          this.#sampleOffset = this.attributes.antialias ? sampleOffset : undefined;
          return this.#settle(survivesCopy ? 'copied' : 'fragile');
        }
        const wasAccepted = gl.getError() === gl.NO_ERROR;
        this.#clear(state, wasAccepted ? whole : CORNER);
        if (wasAccepted && this.attributes.antialias) return this.#settle('lost');
      }
      this.#settle('redrawn');
    });
  }

  #settle(access: Access): void {
    this.access = access;
    if (access !== 'fragile') this.stopListening();
    if (access !== 'redrawn') return;
    this.#twin = new DepthTwin(this.#resources, Boolean(this.attributes.preserveDrawingBuffer));
    this.#stops = this.#twin.listen();
  }

  #rescue(state: BorrowedState, source: DepthSource, { width, height }: Size): Surface {
    const rescued = this.#resources.refit(state, this.#rescued, width, height, source.format);
    if (this.#isRescued && rescued === this.#rescued) return rescued;
    blitDepth(state, source, rescued, wholeOf(rescued));
    this.#isRescued = true;
    this.#destroyedAt = globalThis.document?.timeline.currentTime;
    return (this.#rescued = rescued);
  }

  /** All of a pixel's samples get the one that the copy has. */
  #putBack(copy: Surface, box: Box): void {
    this.#resources.borrow((state) => {
      this.#puttingBack.use(state);
      state.texture(0, copy.texture);
      state.drawInto(null, rectangleOf(box), 'depth');
      this.#resources.draw(state);
    });
  }

  #clear(state: BorrowedState, box: Box): void {
    state.drawInto(null, rectangleOf(box), 'depth');
    state.scissor(...rectangleOf(box));
    state.gl.clearBufferfv(state.gl.DEPTH, 0, [1]);
  }
}
