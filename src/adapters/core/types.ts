import type { Vec3Like } from 'depthpick';
import type { Disc, DiscStyle, PixelDisc } from '../../depth/disc.js';
import type { DepthPick, PickOptions } from '../../depth/pick.js';
import type { Shape } from '../../depth/shape.js';
import type { VisibleOptions } from '../../depth/visibility.js';
import type { Inspection } from '../frame/inspection.js';

export type DiscImage = ImageBitmap | HTMLCanvasElement | HTMLImageElement | OffscreenCanvas;

interface WithImage {
  /** A picture to drape in place of the plain fill. It must have loaded, and is read when it comes into use. */
  image?: DiscImage;
}

/**
 * A disc round a point of the engine's world. `center` is read in every frame, so it may be an object's own position.
 */
export interface EngineDisc extends Disc, WithImage {}

/** Its `pixel` counts the canvas's own pixels. */
export interface EnginePixelDisc extends PixelDisc, WithImage {}

/** Any disc's options but its place. */
export interface Cursor extends DiscStyle, Pick<PixelDisc, 'pickRadius'>, WithImage {}

interface WithExcluded {
  /** Takes the objects in `exclude` for surfaces, in place of looking through them. Default false. */
  includeExcluded?: boolean;
}

/** A pick's options on an adapter. Its `radius` counts the canvas's own pixels. */
export interface EnginePickOptions extends PickOptions, WithExcluded {}

/** The options of `visible` on an adapter. */
export interface EngineVisibleOptions extends VisibleOptions, WithExcluded {}

/** A place on the page, as a mouse event, a pointer event or a touch has it. */
export interface PointerLike {
  readonly clientX: number;
  readonly clientY: number;
}

/** A touch event. Its first changed touch counts, so a `touchend` will do. */
export interface TouchEventLike {
  readonly changedTouches: ArrayLike<PointerLike>;
}

export interface AttachOptions<Pass> {
  /** For a loop that draws on demand: called when the picture has to be drawn again. */
  requestFrame?: () => void;
  /** The render target whose picture fills the canvas, for when a pick says that it can't tell. */
  pass?: Pass;
  /** An element over the canvas that gets its pointer events. The cursor shows under it and its descendants. */
  eventSource?: Element | null;
}

/** What `attach` returns, on every engine. */
export interface Picking<Pointer = PointerLike | TouchEventLike> {
  /**
   * The point that the canvas shows under a pointer, in the engine's world coordinates. Null where nothing is there.
   * Where it can't tell, it rejects and names the way out.
   *
   * @example
   * const hit = await picking.pick(event, { radius: 4, normal: true });
   * if (hit) console.log(hit.point, hit.normal);
   */
  pick(event: Pointer, options?: EnginePickOptions): Promise<DepthPick | null>;
  /**
   * What `pick` would give for each pointer, from one dispatch and one read-back.
   *
   * @example
   * const corners = await picking.pickMany([{ clientX: 10, clientY: 20 }, { clientX: 300, clientY: 240 }]);
   */
  pickMany(pointers: ArrayLike<Pointer>, options?: EnginePickOptions): Promise<(DepthPick | null)[]>;
  /**
   * For each point of the world, whether the last frame has it in view with no surface in front of it. One that lies on
   * a surface is visible.
   *
   * @example
   * const shown = await picking.visible(labels.map((label) => label.position));
   */
  visible(points: readonly Vec3Like[], options?: EngineVisibleOptions): Promise<boolean[]>;
  /**
   * Tells `listener` of the point under the pointer whenever that changes, with null over sky and on leaving. Returns
   * the way to stop.
   *
   * @example
   * const stop = picking.onHover((hit) => (readout.textContent = hit ? hit.point.join(', ') : ''));
   */
  onHover(listener: (hit: DepthPick | null) => void, options?: EnginePickOptions): () => void;
  /**
   * Objects that nothing is draped on, and that picks, the cursor and `visible` look through, with their descendants.
   * They are drawn as ever. The list is read in every frame.
   *
   * @example
   * picking.exclude = [units, labels];
   */
  exclude: readonly (object | null | undefined)[];
  /**
   * Draped in every frame from now on. Colours are sRGB.
   *
   * @example
   * picking.discs = [{ center: unit.position, radius: 5, innerRadius: 4.8, color: [0, 1, 0, 1] }];
   */
  discs: readonly (EngineDisc | EnginePixelDisc)[];
  /**
   * Lines and areas, draped under the discs in every frame from now on. Colours are sRGB. Styles are read in every frame,
   * but each array of points only once. A pick's `shape` says which one is there.
   *
   * @example
   * picking.shapes = [{ polygon: corners, color: [0, 0.6, 1, 0.3] }, { path: route, width: 3, widthUnits: 'pixels' }];
   */
  shapes: readonly Shape[];
  /**
   * A disc under the pointer, in the very frame that is drawn. Null removes it.
   *
   * @example
   * picking.cursor = { radius: 3 };
   */
  cursor: Cursor | null;
  /**
   * Compiles what picks, the cursor, and the discs and shapes set so far will need, without blocking, so that their first frame
   * doesn't hitch. It needs no frame, and so may be awaited before the loop starts.
   *
   * @example
   * picking.cursor = { radius: 3 };
   * await picking.prepare();
   */
  prepare(): Promise<void>;
  /**
   * The last frame as plain JSON: its passes, what each canvas shows where, the copies made, and all that is refused.
   *
   * @example
   * console.table(picking.inspect().renders);
   */
  inspect(): Inspection;
  /** Leaves the engine as it was found. */
  destroy(): void;
}
