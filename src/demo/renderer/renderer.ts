import { DepthPicker, DiscOverlay, type DepthPick, type DrapeOptions } from 'depthpick/webgpu';
import type { Pixel } from '../model/camera/moves.js';
import type { View } from '../model/camera/view.js';
import { resourceMemo, type Memo } from '../model/memo.js';
import type { Quality } from '../model/quality.js';
import type { Lighting } from '../model/terrain/lighting.js';
import type { Terrain } from '../model/terrain/terrain.js';
import { PassTimer } from './pass-timer.js';
import { ScenePass } from './scene-pass.js';
import { Targets, type TargetShape } from './targets.js';

/** A drawn scene, good until the next one is drawn. */
export interface Scene {
  view: View;
  lighting: Lighting;
  quality: Quality;
  targets: Targets;
  triangles: number;
}

/** Records whatever goes over the scene. */
export type Drape = (encoder: GPUCommandEncoder, frame: DrapeOptions & { depth: GPUTexture }) => void;

/** Everything that lives on one GPU device. It holds nothing that the state can't rebuild. */
export class Renderer {
  readonly device: GPUDevice;
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  readonly scenePass: ScenePass;
  readonly overlay: DiscOverlay;
  readonly timer: PassTimer | null;
  readonly #picker: DepthPicker;
  readonly #targets = new Map<string, Memo<Targets>>();
  readonly #contexts = new WeakMap<HTMLCanvasElement, GPUCanvasContext>();

  constructor(device: GPUDevice) {
    this.device = device;
    this.timer = device.features.has('timestamp-query') ? new PassTimer(device) : null;
    this.scenePass = new ScenePass(device);
    this.overlay = new DiscOverlay(device, { format: this.format });
    this.#picker = new DepthPicker(device);
  }

  /** Call until it returns true before drawing a terrain, with other tasks in between. */
  upload(terrain: Terrain, lighting = terrain.lighting): boolean {
    return this.scenePass.resourcesOf(terrain).upload(lighting);
  }

  drawScene(view: View, lighting: Lighting, quality: Quality, isTimed = false): Scene {
    const { plain, tolerance } = quality;
    const sampleCount = view.settings.multisample && !plain ? 4 : 1;
    const targets = this.targets(plain ? 'plain scene' : 'scene', view, { sampleCount });
    const triangles = this.scenePass.draw(targets, view, {
      lighting,
      tolerance,
      topOnly: plain,
      shading: plain ? 'plain' : 'detailed',
      timestampWrites: isTimed ? this.timer?.writesFor('scene') : undefined,
    });
    return { view, lighting, quality, targets, triangles };
  }

  /** Copies a kept picture to a canvas, and drapes over it. This is all that a hover costs. */
  present(
    canvas: HTMLCanvasElement,
    { color, depth }: Pick<Targets, 'color' | 'depth'>,
    { projector }: View,
    drape?: Drape,
  ): void {
    const encoder = this.device.createCommandEncoder();
    const target = this.#copyToCanvas(encoder, color, canvas).createView();
    drape?.(encoder, { target, depth, projector });
    this.device.queue.submit([encoder.finish()]);
  }

  pick({ view, targets }: Scene, [x, y]: Pixel): Promise<DepthPick | null> {
    return this.#picker.pick(targets.depth, view.projector, x, y, { normal: true });
  }

  /** Textures to draw a view into, kept under a name until their shape changes. */
  targets(name: string, { width, height, settings }: View, own: Partial<TargetShape>): Targets {
    const shape = { width, height, format: this.format, depthFormat: settings.format, sampleCount: 1, ...own };
    const memo = this.#targets.get(name) ?? resourceMemo<Targets>();
    this.#targets.set(name, memo);
    return memo.get(Object.values(shape), () => new Targets(this.device, shape));
  }

  release(name: string): void {
    this.#targets.get(name)?.clear();
  }

  /** Resizing blanks a canvas, so it happens here, together with the frame that fills it again. */
  #copyToCanvas(encoder: GPUCommandEncoder, texture: GPUTexture, canvas: HTMLCanvasElement): GPUTexture {
    if (canvas.width !== texture.width) canvas.width = texture.width;
    if (canvas.height !== texture.height) canvas.height = texture.height;
    const screen = (this.#contexts.get(canvas) ?? this.#configure(canvas)).getCurrentTexture();
    encoder.copyTextureToTexture({ texture }, { texture: screen }, [texture.width, texture.height]);
    return screen;
  }

  #configure(canvas: HTMLCanvasElement): GPUCanvasContext {
    const context = canvas.getContext('webgpu');
    if (!context) throw new Error('The canvas gave no WebGPU context');
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    context.configure({ device: this.device, format: this.format, usage });
    this.#contexts.set(canvas, context);
    return context;
  }
}
