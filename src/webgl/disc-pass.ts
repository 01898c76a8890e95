import discGlsl from '../../shaders/library/webgl/disc.wgsl?glsl';
import type { DiscSource } from '../depth/checked-disc.js';
import { DepthBuffer, type DepthConstants } from '../depth/depth-buffer.js';
import {
  DiscBatch,
  INSTANCE_BYTES,
  INSTANCE_MEMBERS,
  INSTANCES_OFFSET,
  type DiscConstants,
} from '../depth/disc-batch.js';
import { Programs, type Constants } from './programs.js';
import type { Resources } from './resources.js';
import type { BorrowedState } from './state.js';
import { TileDepths, type Drawing } from './tile-depths.js';

export interface DiscDrawing extends Drawing {
  discs: DiscSource<WebGLTexture>;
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
}

/** The binding of a disc's texture. */
const IMAGE = 5;

/** Drapes some discs. Its memory is made when it first draws. */
export class DiscPass {
  readonly #resources: Resources;
  readonly #tiles: TileDepths;
  readonly #disc: Programs;
  #batch = new DiscBatch<WebGLTexture>();
  #memory: Memory | undefined;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#tiles = new TileDepths(resources);
    this.#disc = new Programs(resources, discGlsl);
  }

  /** One batch may have any of `discs`. */
  async prepare(depth: DepthConstants, kind: DrapeKind, discs: DiscConstants[]): Promise<void> {
    await Promise.all(
      discs.flatMap((constants) => [
        this.#tiles.prepare(depth, constants.atPixel),
        this.#disc.prepare({ ...depth, ...constants, ...kind }),
      ]),
    );
  }

  draw(state: BorrowedState, drawing: DiscDrawing): void {
    const { depth, projector, discs, mask, premultiplied } = drawing;
    const { gl } = state;
    const source = new DepthBuffer(depth, projector);
    const batch = this.#batch;
    if (!batch.fill(source, discs, true)) return;
    const shared: Constants = { ...source.constants, masked: Boolean(mask), premultiplied };
    // It compiles while the other two are waited for.
    this.#disc.start({ ...shared, ...batch.runs[0].constants });
    const memory = (this.#memory ??= this.#createMemory(state));
    this.#resources.fill(state, 'ARRAY', memory.data, batch.data);
    const nothing = this.#tiles.begin(state, drawing, source, batch, memory.data);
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
    this.#resources.delete(this.#memory.data, this.#memory.instances);
    this.#tiles.free();
    this.#memory = undefined;
    this.#batch = new DiscBatch();
  }

  #createMemory(state: BorrowedState): Memory {
    const { gl } = state;
    const [data, instances] = [this.#resources.create('Buffer'), this.#resources.create('VertexArray')];
    state.vertexArray(instances);
    for (let member = 0; member < INSTANCE_MEMBERS; member++) {
      gl.enableVertexAttribArray(member);
      gl.vertexAttribDivisor(member, 1);
    }
    return { data, instances };
  }
}
