import { Projector } from 'depthpick';
import { DiscOverlay, type Disc } from 'depthpick/webgpu';
import { textureOfImage } from './image-texture.js';
import type { DiscImage, EngineDisc, SceneLayer } from './types.js';

/** The overlay's own default, which must be converted like any other colour. */
const ORANGE = [1, 0.55, 0.1, 0.6];

const toLinear = (value: number, channel: number): number =>
  channel === 3 ? value : value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** Drapes discs into the target that an engine has just drawn its scene into, ahead of its effects and its interface. */
export class Draper {
  readonly #device: GPUDevice;
  readonly #overlays = new Map<string, DiscOverlay>();
  /** For encoded targets, and for linear ones. */
  readonly #textures = [new Map<DiscImage, GPUTexture>(), new Map<DiscImage, GPUTexture>()];

  constructor(device: GPUDevice) {
    this.#device = device;
  }

  drape(layer: SceneLayer, depth: GPUTexture, discs: readonly EngineDisc[]): void {
    const { view, resolveTarget, format } = layer.color;
    const linear = layer.color.linear || format.endsWith('-srgb');
    const overlay = this.#overlayFor(format, layer.depth.sampleCount);
    const shared = { target: view as GPUTextureView, depth, projector: storedProjector(layer) };
    const textures = this.#texturesFor(discs, linear);
    const encoder = this.#device.createCommandEncoder();
    // One call for each run of discs that share an image, which keeps their order.
    for (let first = 0, end = 0; first < discs.length; first = end) {
      const image = discs[first]?.image;
      while (end < discs.length && discs[end]?.image === image) end++;
      const run = discs.slice(first, end).map((disc) => disc && forTarget(disc, linear, layer.leftHanded));
      overlay.drawMany(encoder, { ...shared, texture: image && textures.get(image), discs: run });
    }
    if (resolveTarget) {
      encoder.beginRenderPass({ colorAttachments: [{ view, resolveTarget, loadOp: 'load', storeOp: 'store' }] }).end();
    }
    this.#device.queue.submit([encoder.finish()]);
  }

  destroy(): void {
    for (const held of [this.#overlays, ...this.#textures]) for (const resource of held.values()) resource.destroy();
  }

  #overlayFor(format: GPUTextureFormat, sampleCount: number): DiscOverlay {
    const key = `${format} ${sampleCount}`;
    const overlay = this.#overlays.get(key) ?? new DiscOverlay(this.#device, { format, sampleCount });
    this.#overlays.set(key, overlay);
    return overlay;
  }

  #texturesFor(discs: readonly EngineDisc[], linear: boolean): Map<DiscImage, GPUTexture> {
    const textures = this.#textures[Number(linear)];
    const images = new Set(discs.map((disc) => disc?.image));
    for (const [image, texture] of textures) if (!images.has(image) && textures.delete(image)) texture.destroy();
    for (const image of images) {
      if (image && !textures.has(image)) textures.set(image, textureOfImage(this.#device, image, linear));
    }
    return textures;
  }
}

/** The camera as it lies in the stored target. */
function storedProjector({ camera, depth: { width, height }, upsideDown }: SceneLayer): Projector {
  if (!upsideDown) return new Projector({ ...camera, width, height });
  const projection = Array.from(camera.projection, (value, i) => (i % 4 === 1 ? -value : value));
  const [x, y, across, down] = Array.from(camera.viewport ?? [0, 0, width, height]);
  return new Projector({ ...camera, projection, width, height, viewport: [x, height - y - down, across, down] });
}

function forTarget(disc: EngineDisc, linear: boolean, leftHanded = false): Disc {
  // Named one by one: a spread would drop the getters of a class.
  const { center, radius, heightBand, top, shape, innerRadius, image } = disc;
  let { color, axis } = disc;
  if (linear && (color || !image)) color = Array.from(color ?? ORANGE, toLinear);
  // Turning the axis round mirrors the image, and changes nothing else.
  if (leftHanded && image) {
    axis ??= [0, 1, 0];
    axis = ('x' in axis ? [axis.x, axis.y, axis.z] : Array.from(axis)).map((value) => -value);
  }
  return { center, radius, heightBand, top, shape, innerRadius, color, axis };
}
