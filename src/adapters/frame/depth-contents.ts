// Whose depth a depth buffer holds, and where; and from that, what a draw means for the renders in it.
import { areTooMany, boundsOf, isWithin, touches, without, type Area, type Region } from './area.js';
import type { ColorContents } from './color-contents.js';
import { isOverlay, type DrawKind, type ScenePass, type View } from './record.js';
import { isRemnant, type Render } from './render.js';
import { sharesDepth } from './view.js';

/** A part of the buffer that has been written since it was cleared. With no render, by another scene or an effect. */
export interface Occupant extends Region {
  frame: number;
  render?: Render;
}

/** In the order in which they were written. */
export type DepthContents = readonly Occupant[];

export const occupantsOf = (contents: DepthContents, area: Area): Occupant[] =>
  contents.filter((occupant) => touches(occupant, area));

export const afterClear = (contents: DepthContents, area: Area): DepthContents =>
  contents.flatMap((occupant) => without(occupant, area));

export function afterWrite(contents: DepthContents, area: Area, frame: number, render?: Render): DepthContents {
  // So that the list of a buffer which is never cleared stays short. The new occupant tells that it isn't clean.
  const isSpent = ({ render: old }: Occupant): boolean => !old || isRemnant(old, frame);
  const rest = contents.filter((old) => !(isSpent(old) && isWithin(old.area, area)));
  const spent = rest.filter((old) => isSpent(old) && old.frame < frame);
  const merged = areTooMany(spent)
    ? [
        { area: boundsOf(spent.map((old) => old.area)), holes: [], frame: 0 },
        ...rest.filter((old) => !spent.includes(old)),
      ]
    : rest;
  return [...merged, { area, holes: [], frame, render }];
}

/**
 * What a new render makes of the depth that it finds. It is clean if the render can take all of it for its own surfaces.
 * If not, it inherits those of `earlier`, the last render with the same view. A render that still shows in `shown` gives
 * none away, or they would be draped twice.
 */
export function inheritanceOf(
  occupants: Occupant[],
  view: View,
  shown: ColorContents,
): { isClean: boolean; earlier?: Render } {
  const stays = (occupant: Occupant): boolean =>
    shown.some(
      ({ render, holes }) =>
        render === occupant.render && !render.auxiliary && !holes.some((hole) => touches(occupant, hole)),
    );
  const alike = occupants.flatMap((one) =>
    one.render && sharesDepth(one.render.view, view) && !stays(one) ? one.render : [],
  );
  const isClean = alike.length === occupants.length && alike.every(({ state }) => !state.isSifted);
  return { isClean, earlier: isClean ? undefined : alike.at(-1) };
}

export type DrawMeaning = 'nothing' | 'lacks a depth buffer' | 'writes foreign depth' | 'begins a render' | 'continues';

export interface DrawContext {
  /** The render of this frame that last wrote depth there. */
  latest: Render | undefined;
  /** Whether that one is still whole in both of the target's buffers. */
  canContinue: boolean;
  /** Whether a pick may need the view's depth. */
  isWanted: boolean;
}

export function meaningOf({ target, view }: ScenePass, kind: DrawKind, context: DrawContext): DrawMeaning {
  const { latest, canContinue, isWanted } = context;
  if (!target.depth) return view.owner === 'ours' && !isOverlay(kind) ? 'lacks a depth buffer' : 'nothing';
  if (kind === 'no depth') return 'nothing';
  if (kind === 'sky' || kind === 'shell') return canContinue ? 'continues' : 'writes foreign depth';

  const isSameCamera = latest !== undefined && sharesDepth(latest.view, view);
  if (kind === 'test only') {
    // After a depth pre-pass, the colour pass writes no depth.
    const followsPrepass = isSameCamera && !view.auxiliary && (latest.auxiliary || !canContinue);
    if (!followsPrepass) return 'nothing';
  } else if (!isWanted) {
    return 'writes foreign depth';
  }
  return isSameCamera && canContinue ? 'continues' : 'begins a render';
}
