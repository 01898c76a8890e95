import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Attachment } from '../core/attachment.js';
import type { AttachOptions, Picking } from '../core/types.js';
import { HIERARCHY } from './exclude.js';
import { followScene } from './follow.js';

export type {
  Cursor,
  EngineDisc,
  EnginePickOptions,
  EnginePixelDisc,
  EngineVisibleOptions,
  Picking,
} from '../core/types.js';
export { autoDepth } from './auto-depth.js';
export type { LineStyle, PathShape, PolygonShape, Shape } from '../../depth/shape.js';
export type { Inspection } from '../frame/inspection.js';

/** The options of `attach`. `pass` is a `RenderTargetTexture`. */
export type BabylonOptions = AttachOptions<RenderTargetTexture>;

/**
 * Picks from, and drapes discs over, what the canvas shows of a scene, by whichever camera drew the pixel.
 *
 * @example
 * const picking = attach(scene);
 * picking.cursor = { radius: 3 };
 * canvas.onclick = async (event) => console.log(await picking.pick(event));
 */
export function attach(scene: Scene, { requestFrame, pass, eventSource }: BabylonOptions = {}): Picking {
  if (typeof scene?.getEngine !== 'function' || typeof scene.getFrameId !== 'function') {
    throw new TypeError('attach takes a Babylon.js Scene');
  }
  if (pass !== undefined && !pass?.isRenderTarget) throw new TypeError('pass must be a RenderTargetTexture');
  const engine = scene.getEngine();
  const attachment = new Attachment({
    canvas: engine.getRenderingCanvas(),
    hasDrawn: scene.getFrameId() > 0,
    requestFrame,
    eventSource,
    hierarchy: HIERARCHY,
    namedPass: () => pass?.getInternalTexture() ?? undefined,
  });
  return attachment.start(() => followScene(scene, pass, attachment));
}
