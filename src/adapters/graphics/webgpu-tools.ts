import type { Rectangle } from 'depthpick';
import slopeWgsl from '../../../shaders/library/pixel-slope.wgsl?raw';
import shapePickWgsl from '../../../shaders/library/shape-pick.wgsl?raw';
import { depthConstantsOf, type Box } from '../../depth/depth-buffer.js';
import { intercept } from '../../depth/intercept.js';
import { GpuDepthBuffer, type DepthVariant } from '../../webgpu/depth-source.js';
import { DiscPass } from '../../webgpu/disc-pass.js';
import type { TargetKind, Work } from '../../webgpu/drape-pass.js';
import { PickPass } from '../../webgpu/pick-pass.js';
import { SHAPE_BINDINGS, ShapePass, SHAPES_WGSL } from '../../webgpu/shape-pass.js';
import { unsupported } from '../core/errors.js';
import type { Depth, Drape, Needs, SiftOrMask, Usage } from '../core/graphics.js';
import { questionsTo } from './api.js';
import { DiscImages } from './disc-images.js';
import { Pool, texelsOf, type Lease } from './pool.js';
import { Sifter } from './webgpu-sifter.js';

export type { TargetKind, Work };

/** An engine's pass, as WebGPU sees it. */
export interface GpuPass {
  device: GPUDevice;
  depth: GPUTexture;
  color: Pick<GPURenderPassColorAttachment, 'view' | 'resolveTarget'>;
  format: GPUTextureFormat;
  upsideDown?: boolean;
  /** True when the pass doesn't keep its colour samples, so that there is nothing to paint over. */
  dropsSamples?: boolean;
  /** Puts work after all that has been drawn so far, breaking into the pass if it is still open. */
  record(work: Work): void;
}

interface GpuDepth extends Depth {
  texture(): GPUTexture;
}

/** A lease that overlaps none, and so shares its texture with all. */
const NO_TEXELS: Box = [0, 0, 0, 0];

function bytesOf({ width, height, format, mipLevelCount }: GPUTexture): number {
  // The areas of all the mips of a square.
  const texels = mipLevelCount > 1 ? (4 * width * height - 1) / 3 : width * height;
  return texels * (format === 'rg32float' || format === 'depth32float-stencil8' ? 8 : 4);
}

/** The copies, picks and drapes of one WebGPU device. */
export class DeviceTools {
  readonly device: GPUDevice;
  readonly #submit: () => void;
  readonly #sifter: Sifter;
  readonly #discs: DiscPass;
  readonly #shapes: ShapePass;
  readonly #copies = new Pool<GPUTexture>((texture) => this.#retire(() => texture.destroy()));
  readonly #images = new DiscImages<GPUTexture>(
    (levels, linear) => this.#upload(levels, linear),
    (texture) => this.#retire(() => texture.destroy()),
  );
  /** The engine's depth textures that are yet to be destroyed, each with a number and the way to stop watching it. */
  readonly #watched = new Map<GPUTexture, { id: number; stop(): void }>();
  #watchCount = 0;
  /** By whether they find shapes too. */
  readonly #picks = new Map<boolean, PickPass>();

  constructor(device: GPUDevice, submit: () => void) {
    this.device = device;
    this.#submit = submit;
    this.#sifter = new Sifter(device);
    this.#discs = new DiscPass(device);
    this.#shapes = new ShapePass(device);
  }

  get bytes(): number {
    const textures = [...this.#copies.textures, ...this.#images.textures];
    const inPasses = [this.#discs, this.#shapes, ...this.#picks.values()].reduce((sum, { bytes }) => sum + bytes, 0);
    return textures.reduce((sum, texture) => sum + bytesOf(texture), inPasses);
  }

  prepare(
    { format, sampleCount }: TargetKind,
    { discs, shapes, logDepth, reversedDepth, sifts, isLayered }: Needs,
  ): Promise<unknown> {
    const constants = depthConstantsOf(logDepth, false);
    const live: DepthVariant = { kind: sampleCount > 1 ? 'multisampled' : 'single', ...constants };
    const depths: DepthVariant[] = sifts.length > 0 ? [live, { kind: 'single', ...constants }] : [live];
    const sift = (how: SiftOrMask, hasEarlier: boolean): Promise<void> =>
      this.#sifter.prepare({ how, hasEarlier, reversed: reversedDepth, sampleCount });
    return Promise.all([
      ...depths.flatMap((depth) => [
        ...[false, isLayered].flatMap((masked) => [
          this.#discs.prepare(depth, { format, sampleCount, masked, premultiplied: true }, discs),
          shapes && this.#shapes.prepare(depth, { format, sampleCount, masked }, shapes),
        ]),
        ...[false, Boolean(shapes)].map((findsShapes) => this.#picksFor(findsShapes).prepare(depth)),
      ]),
      ...sifts.flatMap((how) => [sift(how, true), how === 'add' && sift(how, false)]),
      ...(isLayered ? [sift('add', false), sift('add', true), sift('mask', true)] : []),
    ]);
  }

  liveDepth(pass: GpuPass, part: Rectangle): Depth {
    const { depth } = pass;
    const id = this.#watch(depth);
    let copy: Lease<GPUTexture> | undefined;
    const texture = (): GPUTexture => {
      if (copy) return copy.texture;
      if (!this.#watched.has(depth)) {
        throw unsupported(
          'a picture whose depth buffer has been disposed of',
          'Keep its render target while it shows.',
        );
      }
      if (depth.usage & GPUTextureUsage.TEXTURE_BINDING) return depth;
      // Depth can only be copied whole. That spoils no other view's part, which is still in the buffer, so all share one.
      const into = (copy = this.#take(`depth ${id}`, depth, depth.format, NO_TEXELS)).texture;
      pass.record((encoder) => encoder.copyTextureToTexture({ texture: depth }, { texture: into }, into));
      return into;
    };
    return this.#depthOf(pass, texelsOf(part, depth, Boolean(pass.upsideDown)), true, texture, () => copy?.giveBack());
  }

  drape(pass: GpuPass, { depth, mask, projector, shapes, discs, linear, leftHanded }: Drape): void {
    const { format } = pass;
    const isLinear = linear || format.endsWith('-srgb');
    const drawing = {
      target: pass.color.view as GPUTextureView,
      resolveTarget: pass.color.resolveTarget as GPUTextureView | undefined,
      format,
      sampleCount: pass.depth.sampleCount,
      source: new GpuDepthBuffer((depth as GpuDepth).texture(), projector),
      mask: (mask as GpuDepth | undefined)?.texture(),
      discs: this.#images.forTarget(discs, isLinear, leftHanded),
      premultiplied: true,
    };
    this.#shapes.draw(drawing, shapes && { ...shapes, isLinear }, pass.record);
    this.#discs.draw(drawing, pass.record);
  }

  tidy({ frame, hasDiscs, hasShapes, images }: Usage): void {
    this.#copies.sweep(frame);
    this.#images.keepOnly(images);
    for (const unused of [!hasDiscs && this.#discs, !hasShapes && this.#shapes]) {
      if (!unused || unused.bytes === 0) continue;
      this.#submit();
      unused.free();
    }
  }

  destroy(): void {
    for (const picks of this.#picks.values()) picks.close(new Error('This picking was destroyed'));
    this.#copies.destroy();
    for (const { stop } of this.#watched.values()) stop();
    this.#images.keepOnly(new Set());
    for (const pass of [this.#discs, this.#shapes]) if (pass.bytes > 0) this.#retire(() => pass.free());
  }

  #picksFor(findsShapes: boolean): PickPass {
    if (!this.#picks.has(findsShapes)) {
      const finder = { code: [slopeWgsl, ...SHAPES_WGSL, shapePickWgsl].join(''), bindings: SHAPE_BINDINGS };
      this.#picks.set(findsShapes, new PickPass(this.device, findsShapes ? finder : undefined));
    }
    return this.#picks.get(findsShapes) as PickPass;
  }

  #depthOf(pass: GpuPass, box: Box, isLive: boolean, texture: () => GPUTexture, release: () => void): GpuDepth {
    return {
      isLive,
      texture,
      release,
      sift: (how, before, reversed) => {
        const [depth, earlier] = [texture(), (before as GpuDepth | undefined)?.texture()];
        const into = this.#take(`${depth.width} ${depth.height}`, depth, 'rg32float', box);
        try {
          pass.record((encoder) => this.#sifter.sift(encoder, { how, depth, earlier, reversed, box, into }));
        } catch (error) {
          into.giveBack();
          throw error;
        }
        return this.#depthOf(pass, box, false, () => into.texture, into.giveBack);
      },
      ...questionsTo((projector, shapes) => {
        const buffer = new GpuDepthBuffer({ texture: texture(), flipY: pass.upsideDown }, projector);
        this.#submit();
        const bindShapes = shapes && ((): GPUBindingResource[] => this.#shapes.resourcesFor(shapes, buffer));
        return [buffer, this.#picksFor(Boolean(shapes)).on(buffer, bindShapes)];
      }),
    };
  }

  #take(key: string, { width, height }: GPUTexture, format: GPUTextureFormat, box: Box): Lease<GPUTexture> {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    return this.#copies.take(key, box, () =>
      this.device.createTexture({ label: 'depthpick kept depth', size: [width, height], format, usage }),
    );
  }

  /** A destroyed texture would read as empty, which a pick would take for sky. Returns its number. */
  #watch(depth: GPUTexture): number {
    const known = this.#watched.get(depth) ?? {
      id: this.#watchCount++,
      stop: intercept(depth, 'destroy', { before: () => this.#watched.delete(depth) }),
    };
    this.#watched.set(depth, known);
    return known.id;
  }

  /** The frame under way may still refer to what is to be destroyed. */
  #retire(destroy: () => void): void {
    queueMicrotask(() => {
      this.#submit();
      destroy();
    });
  }

  #upload(levels: ImageData[], linear: boolean): GPUTexture {
    const texture = this.device.createTexture({
      label: 'depthpick image',
      size: [levels[0].width, levels[0].height],
      format: linear ? 'rgba8unorm-srgb' : 'rgba8unorm',
      mipLevelCount: levels.length,
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    levels.forEach(({ data, width, height }, mipLevel) =>
      this.device.queue.writeTexture({ texture, mipLevel }, data, { bytesPerRow: 4 * width }, [width, height]),
    );
    return texture;
  }
}
