// What each render is to a canvas, from what that canvas shows.
import { isSame, isWithin, overlap, touches } from './area.js';
import { isAuxiliary, withoutAuxiliary, type Appearance, type ColorContents } from './color-contents.js';
import { CHECKSUM_BITS, type BufferName } from './record.js';
import { drawCount, hasSurfaces, isOurs, type Outcome, type Render, type Role, type Route } from './render.js';
import { isSameEye } from './view.js';

/** 0 where the engine doesn't say which objects it draws. */
const checksumOf = ({ draws }: Render): number =>
  draws.reduce((sum, { objects }) => (sum + objects) & CHECKSUM_BITS, 0);

/** Whether `main` shows wherever `one` does, pixel for pixel and from the same eye. */
const isMixedWith = (one: Appearance, main: Appearance): boolean =>
  one.render.target.color !== main.render.target.color &&
  isSameEye(one.render.view, main.render.view) &&
  isSame(one.extent, main.extent) &&
  isWithin(one.area, main.area) &&
  !main.holes.some((hole) => touches(one, overlap(hole, main.area)));

/**
 * Of two renders that are mixed, one may only feed an effect, such as a glow, and a disc in it would glow too. No state
 * of the GPU says which, so this is the one guess that a later frame can't check. In doubt, both get discs.
 */
function feedsEffect(one: Appearance, main: Appearance): boolean {
  const [a, b] = [one.render, main.render];
  if (!isMixedWith(one, main) || a.target.leadsToCanvas) return false;
  if (b.target.leadsToCanvas) return true;
  const detour = one.via.length - main.via.length;
  if (detour !== 0) return detour > 0 && drawCount(b) >= drawCount(a);
  // The same objects twice, as in a selective bloom: the input is blurred on the way, or else it is drawn first.
  const isRedrawn = checksumOf(a) !== 0 && checksumOf(a) === checksumOf(b) && drawCount(a) === drawCount(b);
  return isRedrawn && (one.longestWay === main.longestWay ? a.id < b.id : one.longestWay > main.longestWay);
}

/** The cursor belongs to an inset, such as a minimap, even where that shows no surface. */
function routeOf(one: Appearance, contents: ColorContents, canvas: BufferName): Route {
  const insets = contents.filter(
    ({ render, over, area }) => hasSurfaces(render) && over.includes(one.render.id) && !isWithin(one.area, area),
  );
  return { canvas, extent: one.extent, area: one.area, holes: [...one.holes, ...insets.map(({ area }) => area)] };
}

/** For those of our renders that reach the canvas. */
export function outcomesOn(canvas: BufferName, contents: ColorContents): Map<Render, Outcome> {
  const isDrawn = ({ render }: Appearance): boolean => isOurs(render) && hasSurfaces(render);
  const candidates = withoutAuxiliary(contents).filter(isDrawn);
  const pictures = candidates.filter((one) => !one.byDepth && !candidates.some((main) => feedsEffect(one, main)));

  const outcomes = new Map<Render, Outcome>();
  for (const { render } of contents.filter(isDrawn)) {
    const own = pictures.filter((one) => one.render === render);
    const role: Role = own.length === 0 ? 'effect input' : own.every(isAuxiliary) ? 'auxiliary picture' : 'picture';
    outcomes.set(render, { role, routes: own.map((one) => routeOf(one, contents, canvas)) });
  }
  return outcomes;
}

/** Takes in what one canvas shows of a render, and keeps what is known of the others. */
export function updatedOn(canvas: BufferName, known: Outcome, seen: Outcome): Outcome {
  const elsewhere = known.routes.filter((route) => route.canvas !== canvas);
  const role = seen.routes.length === 0 && elsewhere.length > 0 ? known.role : seen.role;
  return { role, routes: [...elsewhere, ...seen.routes] };
}
