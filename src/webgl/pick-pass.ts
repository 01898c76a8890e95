import pickGlsl from '../../shaders/library/webgl/pick.wgsl?glsl';
import type { DepthBuffer } from '../depth/depth-buffer.js';
import { Lull } from '../depth/lull.js';
import { countOf, packRequest, sharesSearches, type Dispatch, type Queries } from '../depth/queries.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { Programs, type Stages } from './programs.js';
import { Readback, ROW, sizeFor } from './readback.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

/** The shaders' bindings. */
const [DEPTH, FINALISTS, QUERIES] = [0, 3, 4];
const [ANSWER, SEARCH] = [0, 1];

/** Runs pick.wgsl on a copy of the depth, and brings the answers back. */
export class PickPass {
  readonly #resources: Resources;
  readonly #programs: Programs;
  readonly #readback: Readback;
  /** The textures of queries and finalists, by their binding. */
  readonly #tables = new Map<number, Surface>();
  readonly #lull = new Lull(() => {
    for (const table of this.#tables.values()) this.#resources.deleteSurface(table);
    this.#tables.clear();
  });
  #uniforms: WebGLBuffer | undefined;

  /** `stages` is for a pick that also finds shapes. */
  constructor(resources: Resources, stages: Stages = pickGlsl) {
    this.#resources = resources;
    this.#programs = new Programs(resources, stages);
    this.#readback = new Readback(resources);
  }

  prepare(): Promise<void> {
    return this.#programs.prepare();
  }

  /** `bindMore` binds what those stages need besides. */
  on(buffer: DepthBuffer, depth: Surface, bindMore?: (state: BorrowedState) => unknown): Dispatch {
    return (queries) =>
      this.#resources.borrow((state) => (bindMore?.(state), this.#run(state, buffer, depth, queries)));
  }

  #run(state: BorrowedState, buffer: DepthBuffer, depth: Surface, queries: Queries): Promise<Float32Array> {
    const resources = this.#resources;
    const count = countOf(queries);
    const lanes = sharesSearches(queries) ? queries.side : 1;
    // Each texel of an answer holds three words.
    const parts = Math.ceil(queries.words / 3);
    const uniforms = (this.#uniforms ??= resources.create('Buffer'));
    const setRequest = (slot: number): void => {
      resources.fill(state, 'UNIFORM', uniforms, packRequest(buffer, { ...queries, words: 3 * parts }, lanes, slot));
      for (const block of [0, 1]) state.uniforms(1 + block, uniforms, block * UNIFORM_ALIGNMENT, UNIFORM_ALIGNMENT);
      state.texture(DEPTH, depth.texture);
    };

    const finalists = this.#table(state, FINALISTS, lanes, lanes > 1 ? count : 1);
    const table = this.#upload(state, queries);
    if (lanes > 1) {
      setRequest(0);
      this.#programs.use(state, {}, { how: SEARCH });
      // Any texture but the one that is drawn into.
      state.texture(FINALISTS, table);
      state.drawInto(finalists.framebuffer, [0, 0, lanes, count]);
      resources.draw(state);
    }
    state.texture(FINALISTS, finalists.texture);
    const words = this.#readback.read(count * parts, (answering, serial, first) => {
      setRequest(first);
      this.#programs.use(answering, {}, { ...buffer.constants, serial, how: ANSWER });
      resources.draw(answering);
    });
    if (count > 1 && count * lanes > ROW) this.#lull.noteBurstEnded();
    return words;
  }

  #upload(state: BorrowedState, queries: Queries): WebGLTexture {
    const { gl } = state;
    const [width, height] = sizeFor(countOf(queries));
    const rows = new Float32Array(4 * width * height);
    rows.set(queries.values);
    const { texture } = this.#table(state, QUERIES, width, height);
    state.texture(QUERIES, texture);
    state.pixelTransfer(null);
    gl.texSubImage2D(
      gl.TEXTURE_2D,
      0,
      0,
      0,
      width,
      height,
      gl.RGBA_INTEGER,
      gl.UNSIGNED_INT,
      new Uint32Array(rows.buffer),
    );
    return texture;
  }

  /** At least this large. */
  #table(state: BorrowedState, binding: number, width: number, height: number): Surface {
    const old = this.#tables.get(binding);
    if (old && old.width >= width && old.height >= height) return old;
    const table = this.#resources.refit(state, old, width, height, state.gl.RGBA32UI);
    this.#tables.set(binding, table);
    return table;
  }
}
