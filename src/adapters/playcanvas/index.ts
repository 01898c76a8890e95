import type { AppBase, CameraComponent, RenderTarget } from 'playcanvas';
import { Attachment } from '../core/attachment.js';
import type { AttachOptions, Picking as PickingOf, PointerLike, TouchEventLike } from '../core/types.js';
import { HIERARCHY } from './exclude.js';
import { followApp } from './follow.js';
import { deviceOf } from './internals.js';

export type { Cursor, EngineDisc, EnginePickOptions, EnginePixelDisc, EngineVisibleOptions } from '../core/types.js';
export type { LineStyle, PathShape, PolygonShape, Shape } from '../../depth/shape.js';
export type { Inspection } from '../frame/inspection.js';

/** The browser's event, or one of PlayCanvas's own mouse events or touches, which wrap it. */
export type PlayCanvasPointer =
  | PointerLike
  | TouchEventLike
  | { readonly event?: PointerLike | TouchEventLike | null }
  | { readonly touch: PointerLike };
/** What `attach` returns. Its `pick` also takes PlayCanvas's own mouse events and touches. */
export type Picking = PickingOf<PlayCanvasPointer>;
/** The options of `attach`. By default `requestFrame` sets `app.renderNextFrame`. */
export type PlayCanvasOptions = AttachOptions<RenderTarget>;

function unwrapped(pointer: PlayCanvasPointer): PointerLike {
  const { event, touch } = (pointer ?? {}) as { event?: PointerLike; touch?: PointerLike };
  return touch ?? event ?? (pointer as PointerLike);
}

/**
 * Picks from, and drapes discs over, what the canvas shows. Without a camera, it is whichever drew the pixel.
 *
 * @example
 * const picking = attach(app);
 * picking.cursor = { radius: 3 };
 * app.mouse.on('mousedown', async (event) => console.log(await picking.pick(event)));
 */
export function attach(
  app: AppBase,
  camera?: CameraComponent | null,
  { requestFrame = () => void (app.renderNextFrame = true), pass, eventSource }: PlayCanvasOptions = {},
): Picking {
  if (!app?.graphicsDevice || (camera && !camera.projectionMatrix)) {
    throw new TypeError('attach takes a PlayCanvas application, and a camera component such as entity.camera or none');
  }
  if (pass !== undefined && !pass?.colorBuffer) throw new TypeError('pass must be a RenderTarget with a colour buffer');
  const device = deviceOf(app);
  const attachment = new Attachment({
    canvas: device.canvas,
    hasDrawn: device.renderVersion > 0,
    requestFrame,
    eventSource,
    hierarchy: HIERARCHY,
    namedPass: () => pass?.colorBuffer,
  });
  const picking = attachment.start(() => followApp(app, camera ?? undefined, attachment));
  const { pick, pickMany } = picking;
  return Object.assign(picking, {
    pick: (...[pointer, options]: Parameters<Picking['pick']>) => pick(unwrapped(pointer), options),
    pickMany: (...[pointers, options]: Parameters<Picking['pickMany']>) =>
      pickMany(Array.isArray(pointers) ? pointers.map(unwrapped) : (pointers as ArrayLike<PointerLike>), options),
  });
}
