import { WITHOUT_ANTIALIASING } from '../../webgl/canvas-depth.js';
import { DepthCopier } from '../../webgl/depth-copier.js';
import { Restorable } from '../../webgl/resources.js';
import type { Gl } from '../../webgl/tracked-state.js';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import type { Buffers, Needs } from '../core/graphics.js';
import type { EngineTarget } from '../core/recorder.js';
import type { Api } from './api.js';
import { GlCalls } from './gl-calls.js';
import { texelsOf } from './pool.js';
import { ContextTools } from './webgl-tools.js';

interface GlPass {
  color: object;
  resolved?: { into: WebGLFramebuffer | null; blit: Parameters<Gl['blitFramebuffer']> };
}

/** The adapters' work on WebGL 2. No depth outlasts its pass there, so each render's is copied as that ends. */
export class WebGlGraphics extends GlCalls implements Api {
  readonly #copier: DepthCopier;
  readonly #tools: Restorable<ContextTools>;
  readonly #passes = new WeakMap<WebGLFramebuffer, GlPass>();

  constructor(gl: Gl, attachment: Attachment) {
    // The first listener is the last to hear of a call. This one has to know of the copies that the others make before it.
    const loan = DepthCopier.of(gl);
    attachment.undo.push(loan.giveBack);
    super(gl, attachment);
    const [copier, tools] = [loan.value, new Restorable(gl, (resources) => new ContextTools(resources, loan.value))];
    this.#copier = copier;
    this.#tools = tools;
    attachment.undo.push(() => tools.destroy(new Error('This picking was destroyed')));
    attachment.housekeeper.parts.push(copier, tools, { bytes: 0, tidy: (usage) => tools.existing?.tidy(usage) });
    attachment.recorder.browser.hasFragileDepth = () => this.#isFragile(null);
    // An engine resolves samples by itself when it leaves a target, and discs have to be there by then.
    attachment.watch(gl, 'blitFramebuffer', {
      before: (...blit) => {
        const pass = !this.tracked.isBorrowed && this.#passes.get(gl.getParameter(gl.READ_FRAMEBUFFER_BINDING));
        if (!pass) return;
        attachment.recorder.endPass(pass.color);
        if (blit[8] & gl.COLOR_BUFFER_BIT) pass.resolved ??= { into: this.framebuffer, blit };
      },
    });
  }

  /** Undefined while the context is lost. */
  get canvasAttributes(): WebGLContextAttributes | undefined {
    return this.#copier.canvas?.attributes;
  }

  /** Our own fragments would count toward an occlusion query. */
  isUnbreakable(): boolean {
    return this.tracked.isInOcclusionQuery || this.#isFragile(this.framebuffer);
  }

  /** For a target with this many samples, or else for the canvas. */
  prepare(needs: Needs, samples?: number): Promise<unknown> {
    const isCanvasOffCenter = this.canvasAttributes?.antialias && this.#copier.canvas?.access !== 'redrawn';
    const isOffCenter = samples === undefined ? Boolean(isCanvasOffCenter) : samples > 1;
    return Promise.all([this.#copier.prepare(), this.#tools.prepare((tools) => tools.prepare(needs, isOffCenter))]);
  }

  /** Of the framebuffer that is bound now. */
  currentBuffers(target: EngineTarget): Buffers {
    const [{ framebuffer }, tools] = [this, this.#tools.current];
    const pass: GlPass = { color: target.color };
    let isOffCenter = false;
    if (framebuffer) this.#passes.set(framebuffer, pass);
    this.noteTarget(target);
    return {
      readDepth: (part) => {
        if (this.isBeforeDepthDraw && this.#isFragile(framebuffer)) {
          throw unsupported(
            'a frame that goes on testing the canvas’s depth after it has to be copied, which on this device destroys it',
            WITHOUT_ANTIALIASING,
          );
        }
        const depth = tools.copy(framebuffer, target, texelsOf(part, target, !target.upsideDown));
        isOffCenter = Boolean(depth.copy.sampleOffset?.some(Boolean));
        return depth;
      },
      drape: (drape) => {
        tools.drape(framebuffer, drape);
        // A target that proves to be shown only when an effect reads it has been resolved already.
        if (pass.resolved) tools.resolve(framebuffer, pass.resolved.into, pass.resolved.blit);
      },
      prepare: (needs) => this.#tools.prepare((current) => current.prepare(needs, isOffCenter)),
    };
  }

  #isFragile(framebuffer: WebGLFramebuffer | null): boolean {
    return framebuffer === null && this.#copier.canvas?.access === 'fragile';
  }
}
