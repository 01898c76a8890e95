import shapesGlsl from '../../shaders/library/webgl/shapes.wgsl?glsl';
import { DepthBuffer, type DepthConstants } from '../depth/depth-buffer.js';
import type { ShapeConstants } from '../depth/shape-parts.js';
import {
  SHAPE_VIEW_OFFSET,
  shapeDrawOf,
  ShapeTable,
  TABLE_WIDTH,
  type DrapedShapes,
  type TableTexture,
} from '../depth/shape-table.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { Programs } from './programs.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';
import { TileDepths, type Drawing } from './tile-depths.js';

/** The shaders' bindings. */
const [VIEW, TABLE] = [5, 6];

/** Drapes some shapes. Its memory is made when it first draws. */
export class ShapePass {
  readonly #resources: Resources;
  readonly #tiles: TileDepths;
  readonly #programs: Programs;
  #table = new ShapeTable();
  #surface: Surface | undefined;
  #data: WebGLBuffer | undefined;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#tiles = new TileDepths(resources);
    this.#programs = new Programs(resources, shapesGlsl);
  }

  async prepare(depth: DepthConstants, masked: boolean, shapes: ShapeConstants): Promise<void> {
    await Promise.all([this.#tiles.prepare(depth, false), this.#programs.prepare({ ...depth, ...shapes, masked })]);
  }

  draw(state: BorrowedState, drawing: Drawing, shapes: DrapedShapes): void {
    const source = new DepthBuffer(drawing.depth, drawing.projector);
    if (source.isEmpty) return;
    const constants = { ...source.constants, ...shapes.list.constants, masked: Boolean(drawing.mask) };
    // It compiles while the other is waited for.
    this.#programs.start(constants);
    const draw = shapeDrawOf(source, true);
    this.#tiles.begin(state, drawing, source, draw, this.bind(state, shapes, source, draw.data));
    this.#programs.use(state, constants);
    this.#resources.draw(state, draw.vertices);
  }

  /** Binds what shape-plane.wgsl reads, for a draw or a pick. Returns the buffer that holds `data`. */
  bind(
    state: BorrowedState,
    shapes: DrapedShapes,
    source: DepthBuffer,
    data = new ArrayBuffer(SHAPE_VIEW_OFFSET + UNIFORM_ALIGNMENT),
  ): WebGLBuffer {
    this.#table.pack(this.#tableTexture(state), shapes, source, data, SHAPE_VIEW_OFFSET);
    const buffer = (this.#data ??= this.#resources.create('Buffer'));
    this.#resources.fill(state, 'UNIFORM', buffer, data);
    state.uniforms(VIEW, buffer, SHAPE_VIEW_OFFSET, UNIFORM_ALIGNMENT);
    state.texture(TABLE, (this.#surface as Surface).texture);
    return buffer;
  }

  free(): void {
    if (!this.#data) return;
    this.#resources.delete(this.#data);
    this.#resources.deleteSurface(this.#surface);
    this.#data = this.#surface = undefined;
    this.#tiles.free();
    this.#table = new ShapeTable();
  }

  /** WebGL runs writes and draws in order, so a texture of the right size serves again. */
  #tableTexture(state: BorrowedState): TableTexture {
    const { gl } = state;
    return {
      renew: (rows) =>
        void (this.#surface = this.#resources.refit(state, this.#surface, TABLE_WIDTH, rows, gl.RGBA32UI)),
      write: (x, y, width, height, words) => {
        state.texture(TABLE, (this.#surface as Surface).texture);
        state.pixelTransfer(null);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
      },
    };
  }
}
