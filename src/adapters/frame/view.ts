import { Projector, type Rectangle } from 'depthpick';
import { isEqual } from '../../depth/is-equal.js';
import { flipped, overlap, type Size } from './area.js';
import type { Raster, View } from './record.js';

type AnyView = View<unknown>;

/** The pixels of the target that can be drawn. */
export const drawnPart = ({ viewport, scissor }: Raster): Rectangle => overlap(viewport, scissor);

export const isSameRaster = (a: Raster, b: Raster): boolean =>
  isEqual(a.viewport, b.viewport) &&
  isEqual(a.depthRange, b.depthRange) &&
  (isEqual(a.scissor, b.scissor) || isEqual(drawnPart(a), drawnPart(b)));

export const isSameEye = (a: AnyView, b: AnyView): boolean => isEqual(a.lens.view, b.lens.view);

/** Whether depth drawn with one can be read with the other. */
export const sharesDepth = (a: AnyView, b: AnyView): boolean =>
  a.owner === b.owner && isSameEye(a, b) && isEqual(a.lens.projection, b.lens.projection) && isSameRaster(a, b);

export const isSameView = (a: AnyView, b: AnyView): boolean =>
  a === b || (sharesDepth(a, b) && !a.auxiliary === !b.auxiliary && a.refusal === b.refusal);

export const mirroredInY = (projection: ArrayLike<number>): number[] =>
  Array.from(projection, (value, i) => (i % 4 === 1 ? -value : value));

/** The camera cut down to its scissor, for the picture upright or, with `upsideDown`, for its rows reversed. */
export function projectorOf(view: View, { width, height }: Size, upsideDown = false): Projector {
  const [whole, part] = [view.viewport, drawnPart(view)];
  const projection = Array.from(view.lens.projection);
  for (const [axis, sign] of [1, -1].entries()) {
    const shift = sign * (2 * (whole[axis] - part[axis]) + whole[axis + 2] - part[axis + 2]);
    for (let at = 0; at < 16; at += 4) {
      projection[at + axis] = (whole[axis + 2] * projection[at + axis] + shift * projection[at + 3]) / part[axis + 2];
    }
  }
  const cut = upsideDown
    ? { projection: mirroredInY(projection), viewport: flipped(part, height) }
    : { projection, viewport: part };
  return new Projector({ ...view.lens, ...cut, depthRange: view.depthRange, width, height });
}

const NO_LENS = { view: [], projection: [] };

const otherScenes = new WeakMap<Raster, View<never>>();

/** For draws of which only the place is known. One raster always gives the same object. */
export function otherScene(raster: Raster): View<never> {
  const { viewport, scissor } = raster;
  if (!otherScenes.has(raster)) otherScenes.set(raster, { owner: 'other scene', lens: NO_LENS, viewport, scissor });
  return otherScenes.get(raster) as View<never>;
}
