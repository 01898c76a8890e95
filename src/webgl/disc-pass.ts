import discGlsl from '../../shaders/library/webgl/disc.wgsl?glsl';
import pixelDiscGlsl from '../../shaders/library/webgl/pixel-disc.wgsl?glsl';
import tilesGlsl from '../../shaders/library/webgl/tile-depths.wgsl?glsl';
import type { DiscSource } from '../depth/checked-disc.js';
import { DepthBuffer, type DepthConstants } from '../depth/depth-buffer.js';
import {
  DiscBatch,
  INSTANCE_BYTES,
  INSTANCE_MEMBERS,
  INSTANCES_OFFSET,
  MEASURING_OFFSET,
  TILE,
  TRANSFORMS_SIZE,
  type DiscConstants,
} from '../depth/disc-batch.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import type { Projector } from '../projection/projector.js';
import type { DepthCopy } from './depth-copier.js';
import { Programs, type Constants } from './programs.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

export interface DiscDrawing {
  framebuffer: WebGLFramebuffer | null;
  depth: DepthCopy;
  projector: Projector;
  discs: DiscSource<WebGLTexture>;
  mask: WebGLTexture | undefined;
  premultiplied: boolean;
}

/** What the discs of one call share, and their shaders are compiled for. */
export interface DrapeKind {
  masked: boolean;
  premultiplied: boolean;
}

interface Memory {
  data: WebGLBuffer;
  instances: WebGLVertexArrayObject;
  unfiltered: WebGLSampler;
  transforms: Surface;
  ranges?: Surface;
}

/** The shaders' bindings. */
const [DEPTH, RANGES, MASK, TRANSFORMS, IMAGE] = [0, 2, 3, 4, 5];

/** The steps of WebGPU's disc pass, with a small draw for each of its dispatches. Its memory is made when it first draws. */
export class DiscPass {
  readonly #resources: Resources;
  readonly #centering: Programs;
  readonly #measuring: Programs;
  readonly #disc: Programs;
  #batch = new DiscBatch<WebGLTexture>();
  #memory: Memory | undefined;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#centering = new Programs(resources, pixelDiscGlsl);
    this.#measuring = new Programs(resources, tilesGlsl);
    this.#disc = new Programs(resources, discGlsl);
  }

  /** One batch may have any of `discs`. */
  async prepare(depth: DepthConstants, kind: DrapeKind, discs: DiscConstants[]): Promise<void> {
    await Promise.all(
      discs.flatMap((constants) => [
        constants.atPixel && this.#centering.prepare({ ...depth }),
        this.#measuring.prepare({ ...depth, atPixel: constants.atPixel }),
        this.#disc.prepare({ ...depth, ...constants, ...kind }),
      ]),
    );
  }

  draw(state: BorrowedState, { framebuffer, depth, projector, discs, mask, premultiplied }: DiscDrawing): void {
    const { gl } = state;
    const source = new DepthBuffer(depth, projector);
    const batch = this.#batch;
    if (!batch.fill(source, discs, true)) return;
    const shared: Constants = { ...source.constants, masked: Boolean(mask), premultiplied };
    // It compiles while the other two are waited for.
    this.#disc.start({ ...shared, ...batch.runs[0].constants });
    const memory = (this.#memory ??= this.#createMemory(state));
    this.#resources.fill(state, 'ARRAY', memory.data, batch.data);
    const ranges = this.#measure(state, source, depth, memory);

    const [left, top, right, bottom] = source.pixels;
    state.drawInto(framebuffer, [0, 0, depth.width, depth.height], 'blended');
    if (framebuffer) state.firstAttachmentOnly(framebuffer);
    state.scissor(left, depth.height - bottom, right - left, bottom - top);
    state.texture(RANGES, ranges.texture);
    // A unit that is left empty is warned of, even if it is never read.
    const nothing = memory.transforms.texture;
    state.texture(MASK, mask ?? nothing, memory.unfiltered);
    state.texture(IMAGE, nothing);
    state.vertexArray(memory.instances);
    const programs = new Map<DiscConstants, WebGLProgram>();
    batch.runs.forEach(({ first, count, tiles, texture, constants }, i) => {
      const last = i > 0 ? batch.runs[i - 1] : undefined;
      if (!programs.has(constants)) programs.set(constants, this.#disc.use(state, { ...shared, ...constants }));
      else if (constants !== last?.constants) gl.useProgram(programs.get(constants) as WebGLProgram);
      if (texture !== last?.texture) gl.bindTexture(gl.TEXTURE_2D, texture ?? nothing);
      for (let member = 0; member < INSTANCE_MEMBERS; member++) {
        const offset = INSTANCES_OFFSET + first * INSTANCE_BYTES + 16 * member;
        gl.vertexAttribPointer(member, 4, gl.FLOAT, false, INSTANCE_BYTES, offset);
      }
      gl.drawArraysInstanced(gl.TRIANGLES, 0, 6 * tiles, count);
    });
  }

  free(): void {
    if (!this.#memory) return;
    const { data, instances, unfiltered, transforms, ranges } = this.#memory;
    this.#resources.delete(data, instances, unfiltered);
    for (const surface of [transforms, ranges]) this.#resources.deleteSurface(surface);
    this.#memory = undefined;
    this.#batch = new DiscBatch();
  }

  #createMemory(state: BorrowedState): Memory {
    const { gl } = state;
    const resources = this.#resources;
    const transforms = resources.surface(state, ...TRANSFORMS_SIZE, gl.RGBA32F);
    const [data, instances, unfiltered] = (['Buffer', 'VertexArray', 'Sampler'] as const).map((kind) =>
      resources.create(kind),
    );
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.samplerParameteri(unfiltered, name, gl.NEAREST);
    state.vertexArray(instances);
    for (let member = 0; member < INSTANCE_MEMBERS; member++) {
      gl.enableVertexAttribArray(member);
      gl.vertexAttribDivisor(member, 1);
    }
    return { data, instances, unfiltered, transforms };
  }

  /** Returns the tiles' ranges. */
  #measure(state: BorrowedState, { constants }: DepthBuffer, depth: DepthCopy, memory: Memory): Surface {
    const resources = this.#resources;
    const { pixelDiscCount, pixelDiscsOffset, tiles } = this.#batch;
    const side = Math.max(Math.ceil(Math.max(depth.width, depth.height) / TILE), memory.ranges?.width ?? 0);
    const ranges = (memory.ranges = resources.refit(state, memory.ranges, side, side, state.gl.RGBA32F));
    const bind = (binding: number, offset: number): void =>
      state.uniforms(binding, memory.data, offset, UNIFORM_ALIGNMENT);
    const measuring = { ...constants, atPixel: pixelDiscCount > 0 };
    this.#measuring.start(measuring);
    bind(1, 0);
    state.texture(DEPTH, depth.surface.texture);
    if (pixelDiscCount > 0) {
      this.#centering.use(state, { ...constants });
      state.drawInto(memory.transforms.framebuffer, [0, 0, TRANSFORMS_SIZE[0], 1]);
    }
    for (let row = 0; row < pixelDiscCount; row++) {
      state.set('viewport', 0, row, TRANSFORMS_SIZE[0], 1);
      bind(2, pixelDiscsOffset + row * UNIFORM_ALIGNMENT);
      resources.draw(state);
    }
    this.#measuring.use(state, measuring);
    state.drawInto(ranges.framebuffer, [tiles[0], tiles[1], tiles[2] - tiles[0], tiles[3] - tiles[1]]);
    state.texture(TRANSFORMS, memory.transforms.texture);
    bind(2, MEASURING_OFFSET);
    resources.draw(state);
    return ranges;
  }
}
