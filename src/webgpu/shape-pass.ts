import chordsWgsl from '../../shaders/library/shape-chords.wgsl?raw';
import fillWgsl from '../../shaders/library/shape-fill.wgsl?raw';
import lineWgsl from '../../shaders/library/shape-line.wgsl?raw';
import layersWgsl from '../../shaders/library/shape-layers.wgsl?raw';
import planeWgsl from '../../shaders/library/shape-plane.wgsl?raw';
import tilesWgsl from '../../shaders/library/shape-tiles.wgsl?raw';
import type { DepthBuffer } from '../depth/depth-buffer.js';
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
import { depthView, type DepthVariant } from './depth-source.js';
import { beginPass, describeDrape, onlyAt, type Drawing, type Recorder, type MaskedKind } from './drape-pass.js';
import { DrawMemory } from './draw-memory.js';
import { bindGroupOf, Pipelines } from './pipelines.js';
import { TileDepths } from './tile-depths.js';

const LABEL = 'depthpick shapes';

/** What drawing shapes and picking them share: the code, and its bindings from 5 on. */
export const SHAPES_WGSL = [planeWgsl, chordsWgsl, fillWgsl, lineWgsl, layersWgsl];
export const SHAPE_BINDINGS = [{ buffer: {} }, { texture: { sampleType: 'uint' as const } }];

/** Records the compute pass and the render pass that drape some shapes. Its memory is made when it first draws. */
export class ShapePass {
  readonly #device: GPUDevice;
  readonly #tiles: TileDepths;
  readonly #pipelines: Pipelines<DepthVariant & MaskedKind & ShapeConstants, GPURenderPipeline>;
  #table = new ShapeTable();
  #texture: GPUTexture | undefined;
  #memory: DrawMemory | undefined;
  #pickView: GPUBuffer | undefined;
  /** Earlier textures, until the draws that read them have run. */
  readonly #retired = new Set<GPUTexture>();

  readonly #tableTexture: TableTexture = {
    renew: (rows, keptRows) => this.#renew(rows, keptRows),
    write: (x, y, width, height, words) => {
      const to = { texture: this.#texture as GPUTexture, origin: [x, y] };
      this.#device.queue.writeTexture(to, words, { bytesPerRow: 16 * width }, [width, height]);
    },
  };

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#tiles = new TileDepths(device);
    this.#pipelines = new Pipelines(device, (variant) =>
      describeDrape(device, LABEL, variant, SHAPES_WGSL.join('') + tilesWgsl, [undefined, ...SHAPE_BINDINGS]),
    );
  }

  get bytes(): number {
    return this.#tiles.bytes + this.#table.bytes + (this.#memory?.bytes ?? 0);
  }

  async prepare(depth: DepthVariant, kind: MaskedKind, shapes: ShapeConstants): Promise<void> {
    await Promise.all([this.#tiles.prepare(depth, false), this.#pipelines.prepare({ ...depth, ...kind, ...shapes })]);
  }

  draw(drawing: Drawing, shapes: DrapedShapes | undefined, record: Recorder): void {
    const { source, timestampWrites } = drawing;
    if (shapes && !source.isEmpty) {
      const draw = shapeDrawOf(source, false);
      this.#table.pack(this.#tableTexture, shapes, source, draw.data, SHAPE_VIEW_OFFSET);
      record((encoder) => this.#encode(encoder, drawing, draw, shapes.list.constants));
    } else if (timestampWrites) {
      record((encoder) => beginPass(encoder, LABEL, drawing, timestampWrites).end());
    }
  }

  /** The resources of `SHAPE_BINDINGS`, for a pick that is submitted at once. */
  resourcesFor(shapes: DrapedShapes, source: DepthBuffer): GPUBindingResource[] {
    const data = new ArrayBuffer(UNIFORM_ALIGNMENT);
    this.#table.pack(this.#tableTexture, shapes, source, data, 0);
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    const buffer = (this.#pickView ??= this.#device.createBuffer({ label: LABEL, size: data.byteLength, usage }));
    this.#device.queue.writeBuffer(buffer, 0, data);
    return [{ buffer }, (this.#texture as GPUTexture).createView()];
  }

  /** Frees its buffers and textures, so submit what it has recorded first. */
  free(): void {
    for (const held of [this.#memory, this.#texture, this.#pickView, ...this.#retired]) held?.destroy();
    this.#memory = this.#texture = this.#pickView = undefined;
    this.#retired.clear();
    this.#tiles.free();
    this.#table = new ShapeTable();
  }

  #encode(
    encoder: GPUCommandEncoder,
    drawing: Drawing,
    draw: ReturnType<typeof shapeDrawOf>,
    constants: ShapeConstants,
  ): void {
    const { source, mask, format, sampleCount, timestampWrites } = drawing;
    const device = this.#device;
    const { buffer, offset } = (this.#memory ??= new DrawMemory(device)).write(encoder, new Uint8Array(draw.data));
    const view = depthView(source.texture);
    const { ranges, nothing } = this.#tiles.measure(encoder, {
      source,
      depthView: view,
      batch: draw,
      buffer,
      offset,
      timestampWrites: onlyAt('beginningOfPassWriteIndex', timestampWrites),
    });
    const uniformAt = (at: number): GPUBufferBinding => ({ buffer, offset: offset + at, size: UNIFORM_ALIGNMENT });
    const shared = [view, uniformAt(0), ranges, mask?.createView() ?? nothing];
    const own = [uniformAt(SHAPE_VIEW_OFFSET), this.#texture?.createView()];
    const pipeline = this.#pipelines.get({
      ...source.variant,
      ...constants,
      format,
      sampleCount,
      masked: Boolean(mask),
    });
    const [left, top, right, bottom] = source.pixels;

    const pass = beginPass(encoder, LABEL, drawing, onlyAt('endOfPassWriteIndex', timestampWrites));
    pass.setScissorRect(left, top, right - left, bottom - top);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindGroupOf(device, pipeline, [...shared, undefined, ...own]));
    pass.draw(draw.vertices);
    pass.end();
  }

  /** Always another texture: a write lands before the next submit, and so before draws that are recorded already. */
  #renew(rows: number, keptRows: number): void {
    const [device, old] = [this.#device, this.#texture];
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    const texture = device.createTexture({ label: LABEL, size: [TABLE_WIDTH, rows], format: 'rgba32uint', usage });
    this.#texture = texture;
    if (!old) return;
    if (keptRows > 0) {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToTexture({ texture: old }, { texture }, [TABLE_WIDTH, keptRows]);
      device.queue.submit([encoder.finish()]);
    }
    this.#retired.add(old);
    void (this.#memory?.haveAllRun() ?? Promise.resolve(true)).then((haveRun) => {
      // Otherwise it is garbage once the encoder that someone holds is.
      if (this.#retired.delete(old) && haveRun) old.destroy();
    });
  }
}
