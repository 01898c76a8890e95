// Which renders a colour buffer shows, and where. Each function returns the contents after one kind of pass.
import {
  areaIn,
  areTooMany,
  boundsOf,
  isEmpty,
  isSame,
  overlap,
  shareOf,
  spread,
  WHOLE,
  without,
  type Area,
  type Region,
} from './area.js';
import type { BufferName, EffectPass } from './record.js';
import { hasSurfaces, isOurs, isRemnant, type Render } from './render.js';
import { drawnPart, isSameEye, isSameView } from './view.js';

/** A render as it shows in some colour buffer. Its holes are where it has been covered since. */
export interface Appearance extends Region {
  render: Render;
  /** Where the whole of the render's target lies. */
  extent: Area;
  /** The renders that it is known to lie on top of, by id. Of sources that one shader mixes, none lies on another. */
  over: number[];
  /** The buffers that effects took it through, by its shortest way, and how many there are on its longest. */
  via: BufferName[];
  longestWay: number;
  /** Whether only its depth was read on the way. */
  byDepth: boolean;
}

/** From the bottom up. */
export type ColorContents = readonly Appearance[];

export const isFirstHand = ({ via }: Appearance): boolean => via.length === 0;
export const isAuxiliary = ({ render, byDepth }: Appearance): boolean => render.auxiliary || byDepth;

/** An auxiliary render is the picture only for want of another. */
export function withoutAuxiliary(contents: ColorContents): Appearance[] {
  const plain = contents.filter((appearance) => !isAuxiliary(appearance));
  const ours = plain.map(({ render }) => render).filter(isOurs);
  if (ours.some(hasSurfaces)) return plain;
  // The main render may have had nothing in view.
  const isMain = (main: Render, { target, view }: Render): boolean =>
    main.target.color !== target.color && isSameEye(main.view, view);
  return contents.filter((one) => !isAuxiliary(one) || !ours.some((main) => isMain(main, one.render)));
}

/** With `beforeFrame`, what was drawn in that frame or later stays. */
export const afterCover = (contents: ColorContents, area: Area, beforeFrame = Infinity): Appearance[] =>
  contents.flatMap((appearance) => (appearance.render.frame < beforeFrame ? without(appearance, area) : appearance));

/** One of ours stands for them all if it can, so that a pick there is still refused. */
export function withRemnantsMerged(contents: ColorContents, frame: number): ColorContents {
  const remnants = contents.filter(({ render }) => isRemnant(render, frame));
  if (!areTooMany(remnants)) return contents;
  const rest = contents.filter((one) => !remnants.includes(one));
  const kept = remnants.find(({ render }) => isOurs(render) && hasSurfaces(render) && !render.auxiliary) ?? remnants[0];
  const area = boundsOf(remnants.map((one) => one.area));
  return [{ ...kept, area, holes: rest.map((one) => one.area), over: [] }, ...rest];
}

export function afterRender(contents: ColorContents, render: Render): ColorContents {
  const isItsMark = ({ render: other }: Appearance): boolean =>
    !hasSurfaces(other) && other.target.color === render.target.color && isSameView(other.view, render.view);
  const below = afterCover(contents, render.area, render.frame).filter((other) => !isItsMark(other));
  const over = below.map((other) => other.render.id);
  return [
    ...below,
    { render, extent: WHOLE, area: render.area, holes: [], over, via: [], longestWay: 0, byDepth: false },
  ];
}

/** `read` is all that the effect's sources show. */
export function afterEffect(
  contents: ColorContents,
  read: ColorContents,
  effect: EffectPass,
  frame: number,
): ColorContents {
  const { target, coverage } = effect;
  const [whole, drawn] = [shareOf(effect.viewport, target), areaIn(target, drawnPart(effect))];
  const newest = Math.max(...read.map(({ render }) => render.frame));
  const result = afterCover(contents, drawn, coverage === 'replaces' ? Infinity : newest);
  const below = coverage === 'blends' ? result.map(({ render }) => render) : [];

  for (const source of read) {
    const { render } = source;
    // Temporal effects feed their own output back in. A render that is kept from an earlier frame is read first hand.
    if (render.frame < newest && !isFirstHand(source)) continue;
    // Blended over a picture from the same eye, it is a glow or the like, and may well be of something hidden.
    const covered = below.filter(({ view }) => !isSameEye(view, render.view)).map(({ id }) => id);
    // Targets may go on swapping an old render for ever, so its way is counted in its own frame only.
    const isCounted = render.frame === frame || isFirstHand(source);
    merge(result, {
      ...source,
      extent: spread(source.extent, whole),
      area: overlap(spread(source.area, whole), drawn),
      holes: source.holes.map((hole) => spread(hole, whole)),
      over: [...new Set([...source.over, ...covered])],
      via: isCounted ? [...source.via, target.color] : source.via,
      longestWay: source.longestWay + Number(isCounted),
    });
  }
  return result;
}

/** A render may come by several ways, as in a bloom. The most direct one stands for all. */
function merge(contents: Appearance[], added: Appearance): void {
  if (isEmpty(added.area)) return;
  const at = contents.findIndex(
    ({ render, extent, area }) => render === added.render && isSame(extent, added.extent) && isSame(area, added.area),
  );
  if (at < 0) return void contents.push(added);
  const known = contents[at];
  const advantage =
    Number(known.byDepth) - Number(added.byDepth) ||
    known.holes.length - added.holes.length ||
    known.via.length - added.via.length;
  contents[at] = { ...(advantage > 0 ? added : known), longestWay: Math.max(known.longestWay, added.longestWay) };
}
