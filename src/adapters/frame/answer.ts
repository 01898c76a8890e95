// A pick in two halves: which renders to ask about a pixel, and which of their findings is the answer.
import type { DepthPick } from '../../depth/pick.js';
import { contains, isSame, type Point } from './area.js';
import { withoutAuxiliary, type Appearance, type ColorContents } from './color-contents.js';
import type { BufferName } from './record.js';
import { MIXED, NOT_SHOWN, OTHER_CAMERA, OTHER_SCENE } from './refusals.js';
import { hasSurfaces, isOurs, refusalOf } from './render.js';
import type { Screen } from './screen.js';
import { isSameEye, sharesDepth } from './view.js';

/** What one render has at the pixel: a surface, nothing, or an error if its depth can't be read. */
export interface Finding {
  appearance: Appearance;
  found: DepthPick | null | Error;
}

/** Why there is no answer where a canvas shows these, if the record alone tells. */
export function refusalAmong(screen: Screen, canvas: BufferName, appearances: ColorContents): string | undefined {
  const renders = withoutAuxiliary(appearances).map(({ render }) => render);
  if (screen.shown.some(({ render }) => isOurs(render))) return renders.filter(isOurs).map(refusalOf).find(Boolean);
  if (screen.wasSceneDrawnSince(canvas)) return NOT_SHOWN;
  if (renders.some(({ view }) => view.owner === 'other camera')) return OTHER_CAMERA;
  return renders.length > 0 ? (renders.find(({ refusal }) => refusal)?.refusal ?? OTHER_SCENE) : undefined;
}

/** The renders to ask about a point, or why it is refused. */
export type Candidates = Appearance[] | Error;

/** All that there are to ask about any of some points. */
export const layersAmong = (all: (Candidates | undefined)[]): Appearance[] => [
  ...new Set([...new Set(all)].flatMap((here) => (Array.isArray(here) ? here : []))),
];

/**
 * Gives the candidates at a point, which is in shares of the canvas. Points under the same renders get the very
 * same answer.
 */
export function candidateFinder(screen: Screen, canvas: BufferName): (x: number, y: number) => Candidates {
  const shown = screen.shownOn(canvas);
  const known = new Map<string, Candidates>();
  const among = (here: Appearance[]): Candidates => {
    const refusal = refusalAmong(screen, canvas, here);
    if (refusal) return new Error(refusal);
    const candidates = withoutAuxiliary(here).filter(({ render }) => hasSurfaces(render));
    return candidates.some(({ render }) => isOurs(render)) ? candidates : [];
  };
  return (x, y) => {
    const point: Point = [x, y];
    let key = '';
    for (let i = 0; i < shown.length; i++) key += contains(shown[i], point) ? '1' : '0';
    let candidates = known.get(key);
    if (!candidates) known.set(key, (candidates = among(shown.filter((_, i) => key[i] === '1'))));
    return candidates;
  };
}

/** Our cameras' views on a canvas, each with all its layers. Throws if they can't be served. */
export function sightsOn(screen: Screen, canvas: BufferName): Appearance[][] {
  const shown = screen.shownOn(canvas);
  const ours = withoutAuxiliary(shown).filter(({ render }) => isOurs(render));
  const refusal =
    ours.length > 0 ? ours.find(({ render }) => render.refusal)?.render.refusal : refusalAmong(screen, canvas, shown);
  if (refusal) throw new Error(refusal);
  const sights: Appearance[][] = [];
  for (const one of ours) {
    const sight = sights.find(
      ([first]) => sharesDepth(first.render.view, one.render.view) && isSame(first.extent, one.extent),
    );
    if (sight) sight.push(one);
    else sights.push([one]);
  }
  return sights;
}

/** Of some renders that all have a surface at a pixel, those that lie under none of the others. */
export const topmostOf = <Hit extends { appearance: Appearance }>(hits: Hit[]): Hit[] =>
  hits.filter(({ appearance: { render } }) => !hits.some((hit) => hit.appearance.over.includes(render.id)));

export function answerFrom(findings: Finding[]): DepthPick | null | Error {
  const hits = findings.filter(({ found }) => found !== null);
  if (!hits.some(({ appearance }) => isOurs(appearance.render))) return null;
  const onTop = topmostOf(hits);
  for (const { found } of onTop) if (found instanceof Error) return found;

  const eye = onTop[0]?.appearance.render.view;
  const isOneEye = eye && onTop.every(({ appearance }) => isSameEye(appearance.render.view, eye));
  if (!isOneEye) return new Error(MIXED);
  const { appearance, found } = onTop.reduce((best, hit) => (distanceOf(hit) < distanceOf(best) ? hit : best));
  return isOurs(appearance.render) ? (found as DepthPick) : null;
}

/** Along the view's axis, in either handedness. */
function distanceOf({ appearance, found }: Finding): number {
  const { lens, leftHanded } = appearance.render.view;
  const [x, y, z] = (found as DepthPick).point;
  return (leftHanded ? 1 : -1) * (lens.view[2] * x + lens.view[6] * y + lens.view[10] * z);
}
