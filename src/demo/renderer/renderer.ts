import type { Vec3 } from 'depthpick';
import { DepthPicker, DiscOverlay, type DepthPick } from 'depthpick/webgpu';
import type { Pixel } from '../camera/moves.js';
import { viewOf, type View } from '../camera/view.js';
import { resourceMemo, type Memo } from '../memo.js';
import type { Lighting } from '../scene/lighting.js';
import type { Settings } from '../settings.js';
import { compassPicture } from './disc-picture.js';
import { InspectPass } from './inspect-pass.js';
import { inspectionOf, type Inspection } from './inspection.js';
import { createMipmapped, type Picture } from './mipmaps.js';
import { PassTimer, type TimedPass } from './pass-timer.js';
import { ScenePass } from './scene-pass.js';
import { Targets, type TargetShape } from './targets.js';

/** The level of detail's error on screen, in pixels. */
const AT_REST = 1;
const IN_DRAFT = 32;
const IN_OBSERVER = 1.5;

/** A drawn scene, good until the next one is drawn. */
export interface Scene {
  view: View;
  targets: Targets;
  triangles: number;
  tolerance: number;
  inspection: Inspection | null;
  /** Coarse, plainly shaded and not multisampled: for a slow adapter while the camera moves. */
  draft: boolean;
}

export interface Disc {
  center: Vec3;
  picture: Picture | null;
}

/** Everything that lives on one GPU device. It holds nothing that the state can't rebuild. */
export class Renderer {
  readonly device: GPUDevice;
  readonly timer: PassTimer | null;
  readonly #format = navigator.gpu.getPreferredCanvasFormat();
  readonly #scenePass: ScenePass;
  readonly #inspectPass: InspectPass;
  readonly #overlay: DiscOverlay;
  readonly #picker: DepthPicker;
  readonly #finalTargets = resourceMemo<Targets>();
  readonly #draftTargets = resourceMemo<Targets>();
  readonly #truthTargets = resourceMemo<Targets>();
  readonly #observerTargets = resourceMemo<Targets>();
  readonly #discTexture = resourceMemo<GPUTexture>();
  readonly #contexts = new WeakMap<HTMLCanvasElement, GPUCanvasContext>();

  constructor(device: GPUDevice) {
    this.device = device;
    this.timer = device.features.has('timestamp-query') ? new PassTimer(device) : null;
    this.#scenePass = new ScenePass(device);
    this.#inspectPass = new InspectPass(device);
    this.#overlay = new DiscOverlay(device, { format: this.#format });
    this.#picker = new DepthPicker(device);
  }

  drawScene(view: View, lighting: Lighting, draft: boolean): Scene {
    const { settings } = view;
    const targets = this.#targets(draft ? this.#draftTargets : this.#finalTargets, view, {
      sampleCount: settings.multisample && !draft ? 4 : 1,
    });
    const inspection = inspectionOf(view);
    const tolerance = draft ? IN_DRAFT : settings.fullDetail ? 0 : AT_REST;
    const triangles = this.#scenePass.draw(targets, view, {
      lighting,
      tolerance,
      topOnly: draft,
      shading: draft || inspection ? 'plain' : 'detailed',
      timestampWrites: this.#timestamps('scene', settings),
    });
    let truth: Targets | undefined;
    if (inspection?.mode === 'error') {
      // The same triangles again, sorted out by the best depth buffer there is.
      const best = viewOf({ ...view, settings: { ...settings, reversed: true, format: 'depth32float' } });
      truth = this.#targets(this.#truthTargets, best, { format: 'rgba32float' });
      this.#scenePass.draw(truth, best, { lighting, tolerance, topOnly: draft, shading: 'truth' });
    } else {
      this.#truthTargets.clear();
    }
    if (inspection) this.#inspectPass.draw(targets, view, inspection, truth?.color);
    return { view, targets, triangles, tolerance, inspection, draft };
  }

  /** Copies the kept scene to the canvas and drapes the disc over it. This is all that a hover costs. */
  present(canvas: HTMLCanvasElement, { view, targets }: Scene, settings: Settings, disc: Disc | null): void {
    const encoder = this.device.createCommandEncoder();
    const screen = this.#copyToCanvas(encoder, targets.color, canvas);
    if (disc) {
      const { center, picture } = disc;
      const tint = [1, 3, 5].map((at) => parseInt(settings.color.slice(at, at + 2), 16) / 255);
      this.#overlay.draw(encoder, {
        target: screen.createView(),
        depth: targets.depth,
        projector: view.projector,
        center,
        radius: settings.radius,
        color: [...tint, settings.opacity / 100],
        texture: this.#discTexture.get([picture], () =>
          createMipmapped(this.device, 'disc', picture ?? compassPicture(), 'opacity'),
        ),
        timestampWrites: this.#timestamps('disc', settings),
      });
    }
    this.device.queue.submit([encoder.finish()]);
  }

  drawObserver(canvas: HTMLCanvasElement, view: View, lighting: Lighting, draft: boolean): void {
    const targets = this.#targets(this.#observerTargets, view, { sampleCount: 4 });
    this.#scenePass.draw(targets, view, {
      lighting,
      tolerance: draft ? IN_DRAFT / 4 : IN_OBSERVER,
      shading: 'detailed',
    });
    const encoder = this.device.createCommandEncoder();
    this.#copyToCanvas(encoder, targets.color, canvas);
    this.device.queue.submit([encoder.finish()]);
  }

  pick({ view, targets }: Scene, [x, y]: Pixel): Promise<DepthPick | null> {
    return this.#picker.pick(targets.depth, view.projector, x, y, { normal: true });
  }

  #timestamps(pass: TimedPass, settings: Settings): GPURenderPassTimestampWrites | undefined {
    return settings.panel === 'speed' ? this.timer?.writesFor(pass) : undefined;
  }

  #targets(memo: Memo<Targets>, { width, height, settings }: View, own: Partial<TargetShape>): Targets {
    const shape = { width, height, format: this.#format, depthFormat: settings.format, sampleCount: 1, ...own };
    return memo.get(Object.values(shape), () => new Targets(this.device, shape));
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
    context.configure({ device: this.device, format: this.#format, usage });
    this.#contexts.set(canvas, context);
    return context;
  }
}
