import { areaIn, type Area, type Region } from './area.js';
import { isOverlay, type BufferName, type DrawRun, type Target, type View } from './record.js';
import { DRAWN_OVER, EXCLUDED_TOO_EARLY, TOO_MANY_EXCLUSIONS, TOO_MANY_SHELLS } from './refusals.js';
import { holdsDepth, MOST_SKIPS, NO_DEPTH, type RenderState } from './render-state.js';
import { drawnPart } from './view.js';

/** What a render is to the canvas. Only the first two get discs. An auxiliary one is the picture for want of another. */
export type Role = 'picture' | 'auxiliary picture' | 'effect input' | 'hidden';

/** Where a render shows on a canvas. */
export interface Route extends Region {
  canvas: BufferName;
  /** Where the whole of its target lies there. */
  extent: Area;
}

export interface Outcome {
  role: Role;
  routes: Route[];
}

/** Discs are draped before a render reaches the canvas, so its outcome has to be foreseen. */
export interface Forecast extends Outcome {
  /** What it goes by. With the last two, discs wait for as long as they can. */
  basis: 'named pass' | 'canvas' | 'same render' | 'same target' | 'engine' | 'swapped target' | 'nothing';
  /** How many draws it will have that test depth. Once they are done, a gizmo can be kept above its discs. */
  testedDraws?: number;
}

/**
 * What one view has drawn into one target, in one or more passes, with no clear between. It is what a pick reads and
 * what a disc is draped on. One with no depth only marks that its camera, or a refusal, was there.
 */
export interface Render {
  readonly id: number;
  /** Who it is from frame to frame: its camera, its colour buffer, and which of that camera's renders it is. */
  identity: string;
  readonly frame: number;
  readonly target: Target;
  readonly view: View;
  /** The part of the target that it can draw. */
  readonly area: Area;
  /** The draws that made its surfaces. */
  readonly draws: DrawRun[];
  /** How many of them are no overlays, before the last run, which may still grow. */
  earlierTestedDraws: number;
  /** `overlaid` once an overlay is drawn over it, and `layered` if it gets more surfaces after that. */
  order: 'plain' | 'overlaid' | 'layered';
  /** True while all of its draws were an auxiliary view's. */
  auxiliary: boolean;
  /** True if excluded objects may have kept opaque surfaces out of its depth. */
  missesSurfaces: boolean;
  refusal: string | undefined;
  state: RenderState;
  forecast: Forecast;
  outcome: Outcome;
}

export const HIDDEN: Outcome = { role: 'hidden', routes: [] };

export const newRender = (id: number, frame: number, target: Target, view: View): Render => ({
  id,
  identity: `${view.camera ?? 'no camera'} into ${target.color}`,
  frame,
  target,
  view,
  area: areaIn(target, drawnPart(view)),
  draws: [],
  earlierTestedDraws: 0,
  order: 'plain',
  auxiliary: Boolean(view.auxiliary),
  missesSurfaces: false,
  refusal: view.refusal,
  state: NO_DEPTH,
  forecast: { ...HIDDEN, basis: 'nothing' },
  outcome: HIDDEN,
});

export const isOurs = ({ view }: Render): boolean => view.owner === 'ours';
export const hasSurfaces = ({ draws }: Render): boolean => draws.length > 0;
export const drawCount = ({ draws }: Render): number => draws.reduce((sum, { count }) => sum + count, 0);
export const isPicture = ({ role }: Outcome): boolean => role === 'picture' || role === 'auxiliary picture';

export function testedDrawsOf({ draws, earlierTestedDraws }: Render): number {
  const last = draws.at(-1);
  return earlierTestedDraws + (last && !isOverlay(last.kind) ? last.count : 0);
}

/** Whether it is from before the last frame, and can answer no pick. */
export const isRemnant = (render: Render, frame: number): boolean =>
  !holdsDepth(render.state) && render.frame < frame - 1;

/** What its picks get wrong, though they go on. */
export const shortfallsOf = ({ state, missesSurfaces }: Render): string[] => [
  ...(state.shells > MOST_SKIPS ? [TOO_MANY_SHELLS] : []),
  ...(state.exclusions > MOST_SKIPS ? [TOO_MANY_EXCLUSIONS] : []),
  ...(missesSurfaces ? [EXCLUDED_TOO_EARLY] : []),
];

export const refusalOf = (render: Render): string | undefined =>
  render.refusal ?? (render.state.depth === 'released' ? DRAWN_OVER : undefined);
