import columnsGlsl from '../../shaders/library/webgl/pick-columns.wgsl?glsl';
import pickGlsl from '../../shaders/library/webgl/pick.wgsl?glsl';
import { DepthBuffer } from '../depth/depth-buffer.js';
import { requestPick, type DepthPick, type PickOptions } from '../depth/pick.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import type { Projector } from '../projection/projector.js';
import type { DepthCopy } from './depth-copier.js';
import { Programs } from './programs.js';
import { Readback } from './readback.js';
import type { Resources, Surface } from './resources.js';

/** The shaders' bindings. */
const [DEPTH, FINALISTS] = [0, 3];

/** Runs pick.wgsl on a copy of the depth, and brings the answer back. */
export class PickPass {
  readonly #resources: Resources;
  readonly #columns: Programs;
  readonly #answer: Programs;
  readonly #readback: Readback;
  #uniforms: WebGLBuffer | undefined;
  #finalists: Surface | undefined;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#columns = new Programs(resources, columnsGlsl);
    this.#answer = new Programs(resources, pickGlsl);
    this.#readback = new Readback(resources);
  }

  async prepare(): Promise<void> {
    await Promise.all([this.#columns.prepare(), this.#answer.prepare()]);
  }

  /** The work is given to the GPU before this returns. */
  async pick(
    depth: DepthCopy,
    projector: Projector,
    x: number,
    y: number,
    options: PickOptions = {},
  ): Promise<DepthPick | null> {
    const source = new DepthBuffer(depth, projector);
    const request = requestPick(source, x, y, options);
    if (!request) return null;
    const resources = this.#resources;
    const columns = request.searched ? request.searched[2] - request.searched[0] : 0;
    const words = resources.borrow((state) => {
      const side = Math.max(columns, this.#finalists?.width ?? 1);
      const finalists = (this.#finalists = resources.refit(state, this.#finalists, side, 1, state.gl.RGBA32UI));
      const uniforms = (this.#uniforms ??= resources.create('Buffer'));
      resources.fill(state, 'UNIFORM', uniforms, request.pack(0));
      for (const block of [0, 1]) state.uniforms(1 + block, uniforms, block * UNIFORM_ALIGNMENT, UNIFORM_ALIGNMENT);
      state.texture(DEPTH, depth.surface.texture);
      if (columns > 0) {
        this.#columns.use(state);
        state.drawInto(finalists.framebuffer, [0, 0, columns, 1]);
        resources.draw(state);
      }
      state.texture(FINALISTS, finalists.texture);
      return this.#readback.read(2, (answering, serial) => {
        this.#answer.use(answering, {}, { ...source.constants, serial });
        resources.draw(answering);
      });
    });
    return request.decode(await words);
  }
}
