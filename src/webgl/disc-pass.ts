import discGlsl from '../../shaders/library/webgl/disc.wgsl?glsl';
import pixelDiscGlsl from '../../shaders/library/webgl/pixel-disc.wgsl?glsl';
import tilesGlsl from '../../shaders/library/webgl/tile-depths.wgsl?glsl';
import { DepthBuffer } from '../depth/depth-buffer.js';
import {
  batchDiscs,
  INSTANCE_BYTES,
  INSTANCE_MEMBERS,
  MEASURING_OFFSET,
  TRANSFORMS_SIZE,
  pixelDiscOffset,
  TILE,
  type DiscBatch,
} from '../depth/disc-batch.js';
import type { CheckedDisc } from '../depth/disc.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import type { Projector } from '../projection/projector.js';
import type { DepthCopy } from './depth-copier.js';
import { Programs } from './programs.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

export interface DiscDrawing {
  framebuffer: WebGLFramebuffer | null;
  depth: DepthCopy;
  projector: Projector;
  discs: CheckedDisc<WebGLTexture>[];
  mask: WebGLTexture | undefined;
  premultiplied: boolean;
}

/** The shaders' bindings. */
const [DEPTH, RANGES, MASK, TRANSFORMS, IMAGE] = [0, 2, 3, 4, 5];

/** The steps of WebGPU's overlay, with a small draw for each of its dispatches. */
export class DiscPass {
  readonly #resources: Resources;
  readonly #programs: Record<'centering' | 'measuring' | 'disc', Programs>;
  readonly #objects: Record<'data' | 'instances' | 'noVertices' | 'unfiltered', object>;
  #ranges: Surface | undefined;
  #transforms: Surface | undefined;

  constructor(resources: Resources) {
    const { gl } = resources;
    this.#resources = resources;
    const [centering, measuring, disc] = [pixelDiscGlsl, tilesGlsl, discGlsl].map(
      (glsl) => new Programs(resources, glsl),
    );
    this.#programs = { centering, measuring, disc };
    const [instances, noVertices] = [resources.create('VertexArray'), resources.create('VertexArray')];
    const unfiltered = resources.create('Sampler');
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.samplerParameteri(unfiltered, name, gl.NEAREST);
    this.#objects = { data: resources.create('Buffer'), instances, noVertices, unfiltered };
  }

  draw(state: BorrowedState, { framebuffer, depth, projector, discs, mask, premultiplied }: DiscDrawing): void {
    const { gl } = state;
    const { data, instances, unfiltered } = this.#objects;
    const source = new DepthBuffer(depth, projector);
    const batch = batchDiscs(source, discs, true);
    if (batch.runs.length === 0) return;
    state.buffer('ARRAY', data);
    gl.bufferData(gl.ARRAY_BUFFER, batch.data, gl.STREAM_DRAW);
    const { ranges, transforms } = this.#measure(state, source, depth, batch);

    const [left, top, right, bottom] = source.pixels;
    state.drawInto(framebuffer, [0, 0, depth.width, depth.height], true);
    if (framebuffer) state.firstAttachmentOnly(framebuffer);
    state.scissor(left, depth.height - bottom, right - left, bottom - top);
    state.texture(RANGES, ranges.texture);
    // A unit that is left empty is warned of, even if it is never read.
    state.texture(MASK, mask ?? transforms.texture, unfiltered);
    state.vertexArray(instances);
    for (const { first, count, tiles, texture, constants } of batch.runs) {
      this.#programs.disc.use(state, { ...source.constants, ...constants, masked: Boolean(mask), premultiplied });
      state.texture(IMAGE, texture ?? transforms.texture);
      for (let member = 0; member < INSTANCE_MEMBERS; member++) {
        const offset = batch.instancesOffset + first * INSTANCE_BYTES + 16 * member;
        gl.enableVertexAttribArray(member);
        gl.vertexAttribPointer(member, 4, gl.FLOAT, false, INSTANCE_BYTES, offset);
        gl.vertexAttribDivisor(member, 1);
      }
      gl.drawArraysInstanced(gl.TRIANGLES, 0, 6 * tiles, count);
    }
  }

  #measure(
    state: BorrowedState,
    { constants }: DepthBuffer,
    depth: DepthCopy,
    { pixelDiscCount, tiles }: DiscBatch<unknown>,
  ): { ranges: Surface; transforms: Surface } {
    const { gl } = state;
    const { centering, measuring } = this.#programs;
    const side = Math.max(Math.ceil(Math.max(depth.width, depth.height) / TILE), this.#ranges?.width ?? 0);
    const ranges = (this.#ranges = this.#resources.refit(state, this.#ranges, side, side, gl.RGBA32F));
    const transforms = (this.#transforms ??= this.#resources.surface(state, ...TRANSFORMS_SIZE, gl.RGBA32F));
    const bind = (binding: number, offset: number): void =>
      state.uniforms(centering.pointOf(binding), this.#objects.data, offset, UNIFORM_ALIGNMENT);
    bind(1, 0);
    state.texture(DEPTH, depth.surface.texture);
    state.vertexArray(this.#objects.noVertices);
    for (let row = 0; row < pixelDiscCount; row++) {
      centering.use(state, { ...constants });
      state.drawInto(transforms.framebuffer, [0, row, TRANSFORMS_SIZE[0], 1]);
      bind(2, pixelDiscOffset(row));
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    measuring.use(state, { ...constants, atPixel: pixelDiscCount > 0 });
    state.drawInto(ranges.framebuffer, [tiles[0], tiles[1], tiles[2] - tiles[0], tiles[3] - tiles[1]]);
    state.texture(TRANSFORMS, transforms.texture);
    bind(2, MEASURING_OFFSET);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return { ranges, transforms };
  }
}
