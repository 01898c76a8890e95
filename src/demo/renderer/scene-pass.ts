import layouts from '../../../shaders/demo/frame.wgsl?layouts';
import { clearanceOf } from '../model/camera/clearance.js';
import type { View } from '../model/camera/view.js';
import { Memo, resourceMemo } from '../model/memo.js';
import type { Lighting } from '../model/terrain/lighting.js';
import { CHUNK_CELLS } from '../model/terrain/chunk-tree.js';
import { baseOf, isEmpty, type Terrain } from '../model/terrain/terrain.js';
import { bindGroupOf } from './bindings.js';
import { createFilledBuffer } from './buffers.js';
import { INTS_PER_CHUNK } from './chunk-selection.js';
import { frameValues } from './frame-uniforms.js';
import { createTextureOf, levelsOf } from './mipmaps.js';
import { noisePicture } from './noise-picture.js';
import { ScenePipelines, type Variant } from './scene-pipelines.js';
import type { Targets } from './targets.js';
import { chunkIndices, TerrainResources } from './terrain-resources.js';
import { Uniforms } from './uniforms.js';

export interface SceneOptions {
  lighting: Lighting;
  /** The level of detail's error on screen, in pixels. */
  tolerance: number;
  shading: Variant['shading'];
  /** Leaves out the ground's underside even where it would show. */
  topOnly?: boolean;
  timestampWrites?: GPURenderPassTimestampWrites;
}

/** The casts hit the ground from both sides. But a ray gets under it only past a hole, the near plane or the sides' foot. */
function canSeeUnderside(view: View): boolean {
  const { terrain, settings, eye } = view;
  const overGround = eye[1] > (terrain.field.heightAt(eye[0], eye[2]) ?? baseOf(terrain));
  const nearPlaneClear = settings.projection === 'perspective' && settings.near < clearanceOf(view) / 2;
  return terrain.chunks.hasHoles || !overGround || !nearPlaneClear;
}

/** Draws terrain, props and sky into colour and depth. */
export class ScenePass {
  readonly #device: GPUDevice;
  readonly #pipelines: ScenePipelines;
  readonly #frame: Uniforms;
  readonly #indices: GPUBuffer;
  readonly #zeros: GPUBuffer;
  readonly #noise: GPUTexture;
  readonly #terrain = resourceMemo<TerrainResources>();
  readonly #bindGroup = new Memo<GPUBindGroup>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#pipelines = new ScenePipelines(device);
    this.#frame = new Uniforms(device, 'frame', layouts.Frame);
    this.#indices = createFilledBuffer(device, 'chunk indices', GPUBufferUsage.INDEX, chunkIndices());
    this.#zeros = device.createBuffer({ label: 'zeros', size: 128, usage: GPUBufferUsage.VERTEX });
    this.#noise = createTextureOf(device, 'noise', levelsOf(noisePicture(), 'data'));
  }

  resourcesOf(terrain: Terrain): TerrainResources {
    return this.#terrain.get([terrain], () => new TerrainResources(this.#device, terrain));
  }

  /** Returns the number of triangles. It submits at once, which is what lets all views share one set of buffers. */
  draw(targets: Targets, view: View, { lighting, tolerance, shading, topOnly, timestampWrites }: SceneOptions): number {
    const device = this.#device;
    const { terrain, projector } = view;
    const resources = this.resourcesOf(terrain);
    const { heights, selection, chunks, props } = resources;
    const baked = resources.lightingTexture(lighting);
    const isSolid = !canSeeUnderside(view);
    selection.select(view, tolerance, isSolid);
    device.queue.writeBuffer(chunks, 0, selection.chunks, 0, selection.count * INTS_PER_CHUNK);
    const sidesAt = selection.chunks.byteLength;
    device.queue.writeBuffer(chunks, sidesAt, selection.sides, 0, selection.sideCount * INTS_PER_CHUNK);
    this.#frame.write(frameValues(view, heights, baked));

    const variant: Variant = {
      format: targets.color.format,
      depthFormat: targets.depth.format,
      sampleCount: targets.depth.sampleCount,
      reversed: projector.reversedDepth,
      hasHoles: terrain.chunks.hasHoles && !isEmpty(terrain),
      drawsUnderside: !topOnly && !isSolid && !isEmpty(terrain),
      shading,
      look: view.settings.look,
    };
    const bindGroup = this.#bindGroup.get([heights, baked, shading], () => this.#bind(heights, baked, shading));
    const indexCount = this.#indices.size / Uint16Array.BYTES_PER_ELEMENT;
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginRenderPass({
      label: 'scene',
      ...targets.attachments(variant.reversed ? 0 : 1),
      timestampWrites,
    });
    pass.setBindGroup(0, bindGroup);
    if (isEmpty(terrain)) this.#rehearse(pass, variant);
    if (terrain.props.length > 0) {
      pass.setPipeline(this.#pipelines.get('props', variant));
      pass.setVertexBuffer(0, props);
      pass.draw(terrain.props.length * 3);
    }
    if (selection.count > 0) {
      pass.setPipeline(this.#pipelines.get('terrain', variant));
      pass.setVertexBuffer(0, chunks);
      pass.setIndexBuffer(this.#indices, 'uint16');
      pass.drawIndexed(indexCount, selection.count);
    }
    if (selection.sideCount > 0) {
      pass.setPipeline(this.#pipelines.get('sides', variant));
      pass.setVertexBuffer(0, chunks, sidesAt);
      pass.draw(2 * (CHUNK_CELLS + 1), selection.sideCount);
    }
    if (shading !== 'truth') {
      pass.setPipeline(this.#pipelines.get('sky', variant));
      pass.draw(3);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
    return (selection.count * indexCount) / 3 + terrain.props.length;
  }

  /** Draws triangles of no size, so that the land's shaders are compiled while it is still being made. */
  #rehearse(pass: GPURenderPassEncoder, variant: Variant): void {
    pass.setVertexBuffer(0, this.#zeros);
    for (const part of ['props', 'terrain', 'sides'] as const) {
      pass.setPipeline(this.#pipelines.get(part, variant));
      pass.draw(3);
    }
  }

  #bind(heights: GPUTexture, baked: GPUTexture, shading: Variant['shading']): GPUBindGroup {
    const device = this.#device;
    const smooth = { magFilter: 'linear', minFilter: 'linear' } as const;
    return bindGroupOf(device, this.#pipelines.layout.group, [
      { buffer: this.#frame.buffer },
      heights.createView({ dimension: '2d-array' }),
      baked.createView(),
      this.#noise.createView(),
      device.createSampler({ ...smooth, mipmapFilter: shading === 'detailed' ? 'linear' : 'nearest' }),
      // Noise hides the step from one mip to the next by itself.
      device.createSampler({ ...smooth, addressModeU: 'repeat', addressModeV: 'repeat' }),
    ]);
  }
}
