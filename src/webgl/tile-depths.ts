import pixelDiscGlsl from '../../shaders/library/webgl/pixel-disc.wgsl?glsl';
import tilesGlsl from '../../shaders/library/webgl/tile-depths.wgsl?glsl';
import type { DepthBuffer, DepthConstants } from '../depth/depth-buffer.js';
import { TRANSFORMS_SIZE } from '../depth/disc-batch.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { MEASURING_OFFSET, TILE, type Measuring } from '../depth/tiles.js';
import type { Projector } from '../projection/projector.js';
import type { DepthCopy } from './depth-copier.js';
import { Programs } from './programs.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

export interface Drawing {
  framebuffer: WebGLFramebuffer | null;
  depth: DepthCopy;
  projector: Projector;
  mask: WebGLTexture | undefined;
}

interface Memory {
  unfiltered: WebGLSampler;
  transforms: Surface;
  ranges?: Surface;
}

/** The shaders' bindings. */
const [DEPTH, RANGES, MASK, TRANSFORMS] = [0, 2, 3, 4];

/**
 * How the passes of discs and of shapes begin: WebGPU's compute pass, with a small draw for each of its dispatches. Its
 * memory is made when it is first used.
 */
export class TileDepths {
  readonly #resources: Resources;
  readonly #centering: Programs;
  readonly #measuring: Programs;
  #memory: Memory | undefined;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#centering = new Programs(resources, pixelDiscGlsl);
    this.#measuring = new Programs(resources, tilesGlsl);
  }

  async prepare(depth: DepthConstants, atPixel: boolean): Promise<void> {
    await Promise.all([
      atPixel && this.#centering.prepare({ ...depth }),
      this.#measuring.prepare({ ...depth, atPixel }),
    ]);
  }

  /**
   * Measures the tiles, and leaves the context ready to blend into the drawing's framebuffer, with all that drape.wgsl
   * reads bound. `data` is the draw's. Returns a stand-in for any texture that is never read.
   */
  begin(
    state: BorrowedState,
    drawing: Drawing,
    source: DepthBuffer,
    measuring: Measuring,
    data: WebGLBuffer,
  ): WebGLTexture {
    const { framebuffer, depth, mask } = drawing;
    const memory = (this.#memory ??= this.#createMemory(state));
    const ranges = this.#measure(state, source.constants, depth, measuring, data, memory);
    const [left, top, right, bottom] = source.pixels;
    state.drawInto(framebuffer, [0, 0, depth.width, depth.height], 'blended');
    if (framebuffer) state.firstAttachmentOnly(framebuffer);
    state.scissor(left, depth.height - bottom, right - left, bottom - top);
    state.texture(RANGES, ranges.texture);
    // A unit that is left empty is warned of, even if it is never read.
    const nothing = memory.transforms.texture;
    state.texture(MASK, mask ?? nothing, memory.unfiltered);
    return nothing;
  }

  free(): void {
    const { unfiltered, transforms, ranges } = this.#memory ?? {};
    this.#resources.delete(unfiltered);
    for (const surface of [transforms, ranges]) this.#resources.deleteSurface(surface);
    this.#memory = undefined;
  }

  #createMemory(state: BorrowedState): Memory {
    const { gl } = state;
    const transforms = this.#resources.surface(state, ...TRANSFORMS_SIZE, gl.RGBA32F);
    const unfiltered = this.#resources.create('Sampler');
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.samplerParameteri(unfiltered, name, gl.NEAREST);
    return { unfiltered, transforms };
  }

  /** Returns the tiles' ranges. */
  #measure(
    state: BorrowedState,
    constants: DepthConstants,
    depth: DepthCopy,
    { pixelDiscCount, pixelDiscsOffset, tiles }: Measuring,
    data: WebGLBuffer,
    memory: Memory,
  ): Surface {
    const resources = this.#resources;
    const side = Math.max(Math.ceil(Math.max(depth.width, depth.height) / TILE), memory.ranges?.width ?? 0);
    const ranges = (memory.ranges = resources.refit(state, memory.ranges, side, side, state.gl.RGBA32F));
    const bind = (binding: number, offset: number): void => state.uniforms(binding, data, offset, UNIFORM_ALIGNMENT);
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
