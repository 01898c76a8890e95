import shapePickGlsl from '../../../shaders/library/webgl/shape-pick.wgsl?glsl';
import siftGlsl from '../../../shaders/library/webgl/sift-depth.wgsl?glsl';
import { DepthBuffer, depthConstantsOf, type Box, type Size } from '../../depth/depth-buffer.js';
import type { DepthCopier, DepthCopy } from '../../webgl/depth-copier.js';
import { DiscPass } from '../../webgl/disc-pass.js';
import { PickPass } from '../../webgl/pick-pass.js';
import { Programs } from '../../webgl/programs.js';
import { rectangleOf, type Resources, type Surface } from '../../webgl/resources.js';
import { ShapePass } from '../../webgl/shape-pass.js';
import type { BorrowedState } from '../../webgl/state.js';
import type { Gl } from '../../webgl/tracked-state.js';
import type { Depth, Drape, Needs, SiftOrMask, Usage } from '../core/graphics.js';
import { questionsTo } from './api.js';
import { DiscImages } from './disc-images.js';
import { Pool, type Lease } from './pool.js';

interface GlDepth extends Depth {
  copy: DepthCopy;
}

/** As sift-depth.wgsl numbers them. */
const SIFTS: SiftOrMask[] = ['add', 'erase', 'skip', 'mask'];

/** The copies, picks and drapes of one WebGL context, for as long as it isn't lost. */
export class ContextTools {
  readonly #resources: Resources;
  readonly #copier: DepthCopier;
  readonly #picks: PickPass;
  readonly #shapePicks: PickPass;
  readonly #discs: DiscPass;
  readonly #shapes: ShapePass;
  readonly #sifts: Programs;
  readonly #copies: Pool<Surface>;
  readonly #images: DiscImages<WebGLTexture>;

  constructor(resources: Resources, copier: DepthCopier) {
    this.#resources = resources;
    this.#copier = copier;
    this.#picks = new PickPass(resources);
    this.#shapePicks = new PickPass(resources, shapePickGlsl);
    this.#discs = new DiscPass(resources);
    this.#shapes = new ShapePass(resources);
    this.#sifts = new Programs(resources, siftGlsl);
    this.#copies = new Pool((surface) => resources.deleteSurface(surface));
    this.#images = new DiscImages(
      (levels, linear) => this.#upload(levels, linear),
      (texture) => resources.delete(texture),
    );
  }

  prepare({ discs, shapes, logDepth, sifts, isLayered }: Needs, isOffCenter: boolean): Promise<unknown> {
    const depth = depthConstantsOf(logDepth, isOffCenter);
    const drapes = (masked: boolean): Promise<unknown> =>
      Promise.all([
        this.#discs.prepare(depth, { masked, premultiplied: true }, discs),
        shapes && this.#shapes.prepare(depth, masked, shapes),
      ]);
    return Promise.all([
      drapes(false),
      isLayered && drapes(true),
      (isLayered || sifts.length > 0) && this.#sifts.prepare(),
      this.#picks.prepare(),
      shapes && this.#shapePicks.prepare(),
    ]);
  }

  copy(framebuffer: WebGLFramebuffer | null, target: Size & { upsideDown?: boolean }, box: Box): GlDepth {
    let lease: Lease<Surface> | undefined;
    try {
      const copy = this.#resources.borrow((state) => {
        const into = (format: number): Surface => (lease = this.#take(state, target, format, box)).texture;
        return this.#copier.copy(state, { framebuffer, size: target, box, isDrawing: true, into });
      });
      return this.#depthOf(copy, lease as Lease<Surface>, box, Boolean(target.upsideDown));
    } catch (error) {
      lease?.giveBack();
      throw error;
    }
  }

  drape(
    framebuffer: WebGLFramebuffer | null,
    { depth, mask, projector, shapes, discs, linear, leftHanded }: Drape,
  ): void {
    const drawing = {
      framebuffer,
      depth: (depth as GlDepth).copy,
      mask: (mask as GlDepth | undefined)?.copy.surface.texture,
      projector,
    };
    this.#resources.borrow((state) => {
      if (shapes) this.#shapes.draw(state, drawing, shapes);
      this.#discs.draw(state, {
        ...drawing,
        discs: this.#images.forTarget(discs, linear, leftHanded),
        premultiplied: true,
      });
    });
  }

  /** Makes an engine's blit again. */
  resolve(from: WebGLFramebuffer | null, into: WebGLFramebuffer | null, blit: Parameters<Gl['blitFramebuffer']>): void {
    this.#resources.borrow((state) => {
      state.framebuffers(into, from);
      state.switch('SCISSOR_TEST', false);
      state.gl.blitFramebuffer(...blit);
    });
  }

  tidy({ frame, hasDiscs, hasShapes, images }: Usage): void {
    this.#copies.sweep(frame);
    this.#images.keepOnly(images);
    if (!hasDiscs) this.#discs.free();
    if (!hasShapes) this.#shapes.free();
  }

  #take(state: BorrowedState, { width, height }: Size, format: number, box: Box): Lease<Surface> {
    return this.#copies.take(`${width} ${height} ${format}`, box, () =>
      this.#resources.surface(state, width, height, format),
    );
  }

  #depthOf(copy: DepthCopy, lease: Lease<Surface>, box: Box, upsideDown: boolean): GlDepth {
    return {
      copy,
      isLive: false,
      release: lease.giveBack,
      sift: (how, earlier, reversed) => {
        const sifted = this.#sift(copy, box, how, earlier as GlDepth | undefined, reversed);
        return this.#depthOf({ ...copy, surface: sifted.texture }, sifted, box, upsideDown);
      },
      ...questionsTo((projector, shapes) => {
        const buffer = new DepthBuffer({ ...copy, flipY: !upsideDown }, projector);
        if (!shapes) return [buffer, this.#picks.on(buffer, copy.surface)];
        return [buffer, this.#shapePicks.on(buffer, copy.surface, (state) => this.#shapes.bind(state, shapes, buffer))];
      }),
    };
  }

  #sift(copy: DepthCopy, box: Box, how: SiftOrMask, earlier: GlDepth | undefined, reversed: boolean): Lease<Surface> {
    return this.#resources.borrow((state) => {
      this.#sifts.use(
        state,
        {},
        { how: SIFTS.indexOf(how), hasEarlier: Boolean(earlier), skyDepth: Number(!reversed) },
      );
      const into = this.#take(state, copy, state.gl.RG32F, box);
      state.texture(0, copy.surface.texture);
      state.texture(1, (earlier?.copy ?? copy).surface.texture);
      state.drawInto(into.texture.framebuffer, rectangleOf(box));
      this.#resources.draw(state);
      return into;
    });
  }

  #upload(levels: ImageData[], linear: boolean): WebGLTexture {
    const { gl } = this.#resources;
    const bytes = levels.reduce((sum, { data }) => sum + data.length, 0);
    const texture = this.#resources.create('Texture', bytes);
    this.#resources.borrow((state) => {
      state.texture(0, texture);
      state.pixelTransfer(null);
      const format = linear ? gl.SRGB8_ALPHA8 : gl.RGBA8;
      levels.forEach(({ data, width, height }, level) =>
        gl.texImage2D(gl.TEXTURE_2D, level, format, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data),
      );
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
      for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
        gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE);
    });
    return texture;
  }
}
