// A pick in two halves: which renders to ask about a pixel, and which of their findings is the answer.
import type { DepthPick } from '../../depth/pick.js';
import { contains, type Point } from './area.js';
import { withoutAuxiliary, type Appearance, type ColorContents } from './color-contents.js';
import type { BufferName } from './record.js';
import { MIXED, NOT_SHOWN, OTHER_CAMERA, OTHER_SCENE } from './refusals.js';
import { hasSurfaces, isOurs, refusalOf } from './render.js';
import type { Screen } from './screen.js';
import { isSameEye } from './view.js';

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

/** `point` is in shares of the canvas. Throws if it is refused. */
export function candidatesAt(screen: Screen, canvas: BufferName, point: Point): Appearance[] {
  const here = screen.shownOn(canvas).filter((appearance) => contains(appearance, point));
  const refusal = refusalAmong(screen, canvas, here);
  if (refusal) throw new Error(refusal);
  const candidates = withoutAuxiliary(here).filter(({ render }) => hasSurfaces(render));
  return candidates.some(({ render }) => isOurs(render)) ? candidates : [];
}

export function answerFrom(findings: Finding[]): DepthPick | null {
  const hits = findings.filter(({ found }) => found !== null);
  if (!hits.some(({ appearance }) => isOurs(appearance.render))) return null;
  const onTop = hits.filter(
    ({ appearance: { render } }) => !hits.some((hit) => hit.appearance.over.includes(render.id)),
  );
  for (const { found } of onTop) if (found instanceof Error) throw found;

  const eye = onTop[0]?.appearance.render.view;
  const isOneEye = eye && onTop.every(({ appearance }) => isSameEye(appearance.render.view, eye));
  if (!isOneEye) throw new Error(MIXED);
  const { appearance, found } = onTop.reduce((best, hit) => (distanceOf(hit) < distanceOf(best) ? hit : best));
  return isOurs(appearance.render) ? (found as DepthPick) : null;
}

/** Along the view's axis, in either handedness. */
function distanceOf({ appearance, found }: Finding): number {
  const { lens, leftHanded } = appearance.render.view;
  const [x, y, z] = (found as DepthPick).point;
  return (leftHanded ? 1 : -1) * (lens.view[2] * x + lens.view[6] * y + lens.view[10] * z);
}
