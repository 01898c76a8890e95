import reachWgsl from '../../shaders/library/disc-reach.wgsl?raw';
import discTilesWgsl from '../../shaders/library/disc-tiles.wgsl?raw';
import discWgsl from '../../shaders/library/disc.wgsl?raw';
import type { DiscSource } from '../depth/checked-disc.js';
import {
  DiscBatch,
  INSTANCE_BYTES,
  INSTANCE_MEMBERS,
  INSTANCES_OFFSET,
  type DiscConstants,
} from '../depth/disc-batch.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';
import { depthView, type DepthVariant } from './depth-source.js';
import {
  beginPass,
  describeDrape,
  onlyAt,
  UNFILTERED,
  type Drawing,
  type Recorder,
  type MaskedKind,
} from './drape-pass.js';
import { DrawMemory } from './draw-memory.js';
import { bindGroupOf, Pipelines } from './pipelines.js';
import { TileDepths } from './tile-depths.js';

export interface DiscDrawing extends Drawing {
  discs: DiscSource<GPUTexture>;
  premultiplied: boolean;
}

/** What the discs of one call share, and their shaders are compiled for. */
export interface DrapeKind extends MaskedKind {
  premultiplied: boolean;
}

type Variant = DepthVariant & DiscConstants & DrapeKind;

const LABEL = 'depthpick disc';

const INSTANCE_LAYOUT: GPUVertexBufferLayout = {
  stepMode: 'instance',
  arrayStride: INSTANCE_BYTES,
  attributes: Array.from({ length: INSTANCE_MEMBERS }, (_, i) => ({
    shaderLocation: i,
    offset: 16 * i,
    format: 'float32x4',
  })),
};

/** Records the compute pass and the render pass that drape some discs. Its memory is made when it first draws. */
export class DiscPass {
  readonly #device: GPUDevice;
  readonly #tiles: TileDepths;
  readonly #pipelines: Pipelines<Variant, GPURenderPipeline>;
  readonly #sampler: GPUSampler;
  #batch = new DiscBatch<GPUTexture>();
  #memory: DrawMemory | undefined;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#tiles = new TileDepths(device);
    this.#pipelines = new Pipelines(device, (variant) => describePipeline(device, variant));
    this.#sampler = device.createSampler({ magFilter: 'linear', minFilter: 'linear', mipmapFilter: 'linear' });
  }

  get bytes(): number {
    return this.#tiles.bytes + (this.#memory?.bytes ?? 0);
  }

  /** One batch may have any of `discs`. */
  async prepare(depth: DepthVariant, kind: DrapeKind, discs: DiscConstants[]): Promise<void> {
    await Promise.all(
      discs.flatMap((constants) => [
        this.#tiles.prepare(depth, constants.atPixel),
        this.#pipelines.prepare({ ...depth, ...constants, ...kind }),
      ]),
    );
  }

  draw(drawing: DiscDrawing, record: Recorder): void {
    const { source, discs, timestampWrites } = drawing;
    if (this.#batch.fill(source, discs)) record((encoder) => this.#encode(encoder, drawing));
    else if (timestampWrites) record((encoder) => beginPass(encoder, LABEL, drawing, timestampWrites).end());
  }

  /** Frees its buffers and textures, so submit what it has recorded first. */
  free(): void {
    if (!this.#memory) return;
    this.#memory.destroy();
    this.#memory = undefined;
    this.#tiles.free();
    this.#batch = new DiscBatch();
  }

  #encode(encoder: GPUCommandEncoder, drawing: DiscDrawing): void {
    const { source, mask, format, sampleCount, premultiplied, timestampWrites } = drawing;
    const batch = this.#batch;
    const { buffer, offset } = (this.#memory ??= new DrawMemory(this.#device)).write(encoder, batch.data);
    const view = depthView(source.texture);
    const { ranges, transforms, nothing } = this.#tiles.measure(encoder, {
      source,
      depthView: view,
      batch,
      buffer,
      offset,
      timestampWrites: onlyAt('beginningOfPassWriteIndex', timestampWrites),
    });
    const shared = [
      view,
      { buffer, offset, size: UNIFORM_ALIGNMENT },
      ranges,
      mask?.createView() ?? nothing,
      transforms,
    ];
    const variant = { ...source.variant, format, sampleCount, premultiplied, masked: Boolean(mask) };
    const pipelines = new Map<DiscConstants, GPURenderPipeline>();
    const groups = new Map<GPUTexture | undefined, GPUBindGroup>();
    const [left, top, right, bottom] = source.pixels;

    const pass = beginPass(encoder, LABEL, drawing, onlyAt('endOfPassWriteIndex', timestampWrites));
    pass.setVertexBuffer(0, buffer, offset + INSTANCES_OFFSET);
    pass.setScissorRect(left, top, right - left, bottom - top);
    batch.runs.forEach(({ first, count, tiles, texture, constants }, i) => {
      const last = i > 0 ? batch.runs[i - 1] : undefined;
      if (!pipelines.has(constants)) pipelines.set(constants, this.#pipelines.get({ ...variant, ...constants }));
      const pipeline = pipelines.get(constants) as GPURenderPipeline;
      if (!groups.has(texture)) {
        const resources = [...shared, texture?.createView() ?? nothing, this.#sampler];
        groups.set(texture, bindGroupOf(this.#device, pipeline, resources));
      }
      if (constants !== last?.constants) pass.setPipeline(pipeline);
      if (!last || texture !== last.texture) pass.setBindGroup(0, groups.get(texture));
      pass.draw(6 * tiles, count, 0, first);
    });
    pass.end();
  }
}

function describePipeline(device: GPUDevice, variant: Variant): GPURenderPipelineDescriptor {
  const bindings = [{ texture: UNFILTERED }, { texture: {} }, { sampler: {} }];
  return describeDrape(device, LABEL, variant, discWgsl + reachWgsl + discTilesWgsl, bindings, [INSTANCE_LAYOUT]);
}
