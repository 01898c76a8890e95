import siftGlsl from '../../../shaders/library/webgl/sift-depth.wgsl?glsl';
import { checkedDiscs } from '../../depth/disc.js';
import { DepthCopier, type DepthCopy } from '../../webgl/depth-copier.js';
import { DiscPass } from '../../webgl/disc-pass.js';
import { PickPass } from '../../webgl/pick-pass.js';
import { Programs } from '../../webgl/programs.js';
import { checkContext, Restorable, type Resources, type Surface } from '../../webgl/resources.js';
import { borrow, isBorrowed, type BorrowedState, type Gl } from '../../webgl/state.js';
import type { Attachment } from '../core/attachment.js';
import type { Buffers, Depth, Drape, SiftOrMask } from '../core/graphics.js';
import type { EngineTarget } from '../core/recorder.js';
import type { Api } from './api.js';
import { DiscImages } from './disc-images.js';
import { GlCalls } from './gl-calls.js';
import { Pool } from './pool.js';

interface GlDepth extends Depth {
  copy: DepthCopy;
}

interface GlPass {
  color: object;
  resolved?: { into: WebGLFramebuffer | null; blit: Parameters<Gl['blitFramebuffer']> };
}

/** As sift-depth.wgsl numbers them. */
const SIFTS: SiftOrMask[] = ['add', 'erase', 'skip', 'mask'];

/** The adapters' work on WebGL 2. No depth outlasts its pass there, so each render's is copied as that ends. */
export class WebGlGraphics extends GlCalls implements Api {
  readonly #gl: Gl;
  readonly #copier: DepthCopier;
  readonly #tools: Restorable<ContextTools>;
  readonly #passes = new WeakMap<WebGLFramebuffer, GlPass>();
  #lastTools: ContextTools | undefined;

  constructor(gl: Gl, attachment: Attachment) {
    checkContext(gl);
    super(gl, attachment);
    this.#gl = gl;
    this.#copier = new DepthCopier(gl);
    this.#tools = new Restorable(gl, (resources) => (this.#lastTools = new ContextTools(resources)));
    attachment.undo.push(() => {
      this.#lastTools?.picks.close(new Error('This picking was destroyed'));
      this.#copier.destroy();
      this.#tools.destroy();
    });
    attachment.memory.push(() => (gl.isContextLost() ? 0 : (this.#lastTools?.bytes ?? 0)));
    // An engine resolves samples by itself when it leaves a target, and discs have to be there by then.
    attachment.watch(gl, 'blitFramebuffer', {
      before: (...blit) => {
        const pass = !isBorrowed(gl) && this.#passes.get(gl.getParameter(gl.READ_FRAMEBUFFER_BINDING));
        if (!pass) return;
        attachment.recorder.endPass(pass.color);
        if (blit[8] & gl.COLOR_BUFFER_BIT)
          pass.resolved ??= { into: gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING), blit };
      },
    });
  }

  /** Our own fragments would count toward an occlusion query. */
  isUnbreakable(): boolean {
    const gl = this.#gl;
    return [gl.ANY_SAMPLES_PASSED, gl.ANY_SAMPLES_PASSED_CONSERVATIVE].some((kind) =>
      gl.getQuery(kind, gl.CURRENT_QUERY),
    );
  }

  /** Of the framebuffer that is bound now. */
  currentBuffers(target: EngineTarget): Buffers {
    const [gl, tools] = [this.#gl, this.#tools.current];
    const framebuffer = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    const pass: GlPass = { color: target.color };
    if (framebuffer) this.#passes.set(framebuffer, pass);
    this.noteTarget(target);
    return {
      readDepth: () => {
        const copy = borrow(gl, (state) =>
          this.#copier.copy(state, framebuffer, target, (format) => tools.take(state, target, format)),
        );
        return tools.depthOf(copy, Boolean(target.upsideDown));
      },
      drape: (drape) => {
        borrow(gl, (state) => tools.drape(state, framebuffer, drape));
        // A target that proves to be shown only when an effect reads it has been resolved already.
        const { resolved } = pass;
        if (!resolved) return;
        borrow(gl, (state) => {
          state.framebuffers(resolved.into, framebuffer);
          state.switch(gl.SCISSOR_TEST, false);
          gl.blitFramebuffer(...resolved.blit);
        });
      },
    };
  }
}

class ContextTools {
  readonly picks: PickPass;
  readonly #resources: Resources;
  readonly #discs: DiscPass;
  readonly #sifts: Programs;
  readonly #noVertices: WebGLVertexArrayObject;
  readonly #copies: Pool<Surface>;
  readonly #images: DiscImages<WebGLTexture>;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.picks = new PickPass(resources);
    this.#discs = new DiscPass(resources);
    this.#sifts = new Programs(resources, siftGlsl);
    this.#noVertices = resources.create('VertexArray');
    this.#copies = new Pool(({ texture, framebuffer }) => resources.delete(texture, framebuffer));
    this.#images = new DiscImages(
      (levels, linear) => this.#upload(levels, linear),
      (texture) => resources.delete(texture),
    );
  }

  get bytes(): number {
    return this.#copies.bytes + this.#images.bytes;
  }

  take(state: BorrowedState, { width, height }: { width: number; height: number }, format: number): Surface {
    const { gl } = this.#resources;
    const texelBytes =
      format === gl.DEPTH_COMPONENT16 ? 2 : format === gl.RG32F || format === gl.DEPTH32F_STENCIL8 ? 8 : 4;
    return this.#copies.take(`${width} ${height} ${format}`, width * height * texelBytes, () =>
      this.#resources.surface(state, width, height, format),
    );
  }

  depthOf(copy: DepthCopy, upsideDown: boolean): GlDepth {
    return {
      copy,
      isLive: false,
      release: () => this.#copies.giveBack(copy.surface),
      sift: (how, earlier, reversed) =>
        this.depthOf({ ...copy, surface: this.#sift(copy, how, earlier as GlDepth | undefined, reversed) }, upsideDown),
      pick: (...request) => this.picks.pick({ ...copy, flipY: !upsideDown }, ...request),
    };
  }

  drape(state: BorrowedState, framebuffer: WebGLFramebuffer | null, drape: Drape): void {
    const { depth, mask, projector, discs, linear, leftHanded } = drape;
    this.#discs.draw(state, {
      framebuffer,
      depth: (depth as GlDepth).copy,
      mask: (mask as GlDepth | undefined)?.copy.surface.texture,
      projector,
      discs: checkedDiscs(this.#images.forTarget(discs, linear, leftHanded), undefined),
      premultiplied: true,
    });
  }

  #sift(copy: DepthCopy, how: SiftOrMask, earlier: GlDepth | undefined, reversed: boolean): Surface {
    const { gl } = this.#resources;
    return borrow(gl, (state) => {
      const into = this.take(state, copy, gl.RG32F);
      this.#sifts.use(state, { how: SIFTS.indexOf(how), hasEarlier: Boolean(earlier), skyDepth: Number(!reversed) });
      state.texture(0, copy.surface.texture);
      state.texture(1, (earlier?.copy ?? copy).surface.texture);
      state.vertexArray(this.#noVertices);
      state.drawInto(into.framebuffer, [0, 0, into.width, into.height]);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      return into;
    });
  }

  #upload(levels: ImageData[], linear: boolean): WebGLTexture {
    const { gl } = this.#resources;
    const texture = this.#resources.create('Texture');
    borrow(gl, (state) => {
      state.texture(0, texture);
      state.plainUnpacking();
      levels.forEach(({ data, width, height }, level) =>
        gl.texImage2D(
          gl.TEXTURE_2D,
          level,
          linear ? gl.SRGB8_ALPHA8 : gl.RGBA8,
          width,
          height,
          0,
          gl.RGBA,
          gl.UNSIGNED_BYTE,
          data,
        ),
      );
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
      for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
        gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
    });
    return texture;
  }
}
