// Foresees a render's outcome from earlier frames, says when to drape it, and checks the forecast afterwards.
import { contains, isSame, overlap, spread, WHOLE, type Area, type Point, type Size } from './area.js';
import { isCanvas, MAIN_CANVAS, type BufferName, type Frame } from './record.js';
import { HIDDEN, isOurs, isPicture, testedDrawsOf } from './render.js';
import type { Forecast, Outcome, Render, Route } from './render.js';

/** Effects may take turns among a few targets, so more than the last frame is remembered. */
const MOST_REMEMBERED = 512;

/** The last outcome of each identity, and of each colour buffer, with what its render was like. Oldest first. */
export type History = ReadonlyMap<string, Outcome & { area: Area; testedDraws: number }>;

/** `ways` has the buffers through which each render reached a canvas. */
export function remembering(history: History, renders: Render[], ways: (render: Render) => BufferName[]): History {
  const next = new Map(history);
  // A buffer that held both a picture and something else is remembered for the picture.
  const picturesLast = [false, true].flatMap((wanted) =>
    renders.filter(({ outcome }) => isPicture(outcome) === wanted),
  );
  for (const render of picturesLast) {
    const { identity, target, outcome, area } = render;
    for (const key of [identity, target.color, ...(isPicture(outcome) ? ways(render) : [])]) {
      next.delete(key);
      next.set(key, { ...outcome, area, testedDraws: testedDrawsOf(render) });
    }
  }
  for (const key of next.keys()) if (next.size > MOST_REMEMBERED) next.delete(key);
  return next;
}

/** `untouched` has the last frame's pictures whose targets this frame hasn't touched. */
export function forecastOf(render: Render, { namedPass }: Frame, history: History, untouched: Render[]): Forecast {
  const { identity, target, view } = render;
  // A chain of effects swaps its two targets, and the second is new when it first gets the scene.
  const swapped = untouched.find(
    ({ view: { camera }, target: { width, height, leadsToCanvas } }) =>
      camera === view.camera && !leadsToCanvas && width === target.width && height === target.height,
  );
  const last = history.get(identity) ?? history.get(target.color) ?? (swapped && history.get(swapped.identity));
  // Of a viewport that has moved, only the place of its target still holds.
  const hasMoved = last !== undefined && !isSame(last.area, render.area);
  const routes = (last?.routes ?? [])
    .filter(({ canvas }) => canvas === (target.canvas ?? canvas))
    .map((route) => (hasMoved ? { ...route, area: WHOLE, holes: [] } : route));
  const known = { routes, testedDraws: last?.testedDraws };

  if (namedPass) return { role: target.color === namedPass ? 'picture' : 'hidden', ...known, basis: 'named pass' };
  if (isCanvas(target.color)) return { role: 'picture', ...known, basis: 'canvas' };
  if (last && history.has(identity)) return { role: last.role, ...known, basis: 'same render' };
  if (last && history.has(target.color)) return { role: last.role, ...known, basis: 'same target' };
  if (target.leadsToCanvas) return { role: 'picture', routes: [], basis: 'engine' };
  return last ? { role: last.role, ...known, basis: 'swapped target' } : { ...HIDDEN, basis: 'nothing' };
}

/** The chances to drape a render. An effect that is `shown` draws where the canvas is expected to get its picture from. */
export type Moment =
  'before an overlay' | 'before an exclusion' | 'end of pass' | 'read by an effect' | 'read by a shown effect';

export function shouldDrape(render: Render, moment: Moment): boolean {
  const { forecast, state, auxiliary } = render;
  if (!isOurs(render) || render.refusal) return false;
  // However labels and surfaces take turns, only the first label and the first after the last surface break the pass.
  const isBetween = render.order !== 'plain' && testedDrawsOf(render) !== forecast.testedDraws;
  if (state.drapes > 0) return !(moment === 'before an overlay' && isBetween);
  if (forecast.basis === 'nothing') return moment === 'read by a shown effect' && !auxiliary;
  if (forecast.basis === 'swapped target' && moment === 'end of pass') return false;
  // A depth pre-pass is auxiliary until its colour pass has begun.
  return forecast.role === (auxiliary ? 'auxiliary picture' : 'picture');
}

/** What a render's target is taken to fill while no route is known. */
export function routesOf({ forecast, target }: Render): Route[] {
  const canvas = isCanvas(target.color) ? target.color : (target.canvas ?? MAIN_CANVAS);
  return forecast.routes.length > 0 ? forecast.routes : [{ canvas, extent: WHOLE, area: WHOLE, holes: [] }];
}

/** Where a canvas's pixel will come from in a render's target, as that is stored. Null if it won't show there. */
export function pixelIn(render: Render, canvas: BufferName, { width, height }: Size, [x, y]: Point): Point | null {
  const { target } = render;
  const route = routesOf(render).find((one) => one.canvas === canvas && contains(one, [x / width, y / height]));
  if (!route) return null;
  const [left, top, across, down] = route.extent;
  const column = ((x - left * width) * target.width) / (across * width);
  const row = ((y - top * height) * target.height) / (down * height);
  // A place on an edge belongs to the pixel after it, which upside down is the one before.
  return [column, target.upsideDown ? target.height - row - 1e-9 : row];
}

/** How a render's drapes compare with its outcome. After any but the first, another frame will do better. */
export type Verdict = 'right' | 'misplaced' | 'missing' | 'needless';

export function verdictOn(render: Render): Verdict {
  const { forecast, outcome, state, area } = render;
  if (!isOurs(render) || render.refusal) return 'right';
  const isCertain = forecast.basis === 'canvas' || forecast.basis === 'named pass';
  if (state.drapes === 0) return isPicture(outcome) && !isCertain && state.discs !== 'draped' ? 'missing' : 'right';
  if (!isPicture(outcome)) return isCertain ? 'right' : 'needless';
  if (render.order === 'layered' && testedDrawsOf(render) !== forecast.testedDraws) return 'misplaced';
  const isForeseen = (route: Route): boolean =>
    routesOf(render).some(
      (foreseen) =>
        foreseen.canvas === route.canvas &&
        isSame(foreseen.extent, route.extent) &&
        isSame(overlap(foreseen.area, spread(area, route.extent)), route.area),
    );
  return forecast.basis !== 'nothing' && outcome.routes.every(isForeseen) ? 'right' : 'misplaced';
}
