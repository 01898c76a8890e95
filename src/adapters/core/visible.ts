// `visible` on an adapter: a point is visible if any view of ours on any canvas has it in sight, and the topmost render
// that covers its pixel doesn't hide it.
import type { Vec3Like } from 'depthpick';
import { checkedPoints, checkedTolerance, FARTHEST, IS_COVERED, IS_HIDDEN, project } from '../../depth/visibility.js';
import { candidateFinder, layersAmong, sightsOn, topmostOf } from '../frame/answer.js';
import { contains } from '../frame/area.js';
import type { Appearance } from '../frame/color-contents.js';
import { isSameEye, projectorOf, sharesDepth } from '../frame/view.js';
import { includesExcluded, type Reader } from './reader.js';
import type { EngineVisibleOptions } from './types.js';

interface Question {
  coordinates: Float64Array;
  tolerance: number;
  includeExcluded: boolean;
  /** The answer so far. */
  visible: boolean[];
}

export async function visibleOn(
  reader: Reader,
  points: readonly Vec3Like[],
  options: EngineVisibleOptions = {},
): Promise<boolean[]> {
  const question: Question = {
    coordinates: checkedPoints(points),
    tolerance: checkedTolerance(options),
    includeExcluded: includesExcluded(options),
    visible: new Array(points.length).fill(false),
  };
  const { canvases, names, planner } = reader.recorder;
  await reader.ready(() => canvases.all.every((canvas) => canvases.isBlank(canvas)));
  const onPage = canvases.all.filter((canvas) => canvas.isConnected);
  const shown = (onPage.length > 0 ? onPage : canvases.all)
    .filter(reader.canRead)
    .map((canvas) => names.ofColor(canvas));
  const sights = shown.flatMap((canvas) => sightsOn(planner.screen, canvas).map((sight) => ({ canvas, sight })));
  await Promise.all(
    sights.map(({ canvas, sight }) => lookFrom(reader, sight, candidateFinder(planner.screen, canvas), question)),
  );
  return question.visible;
}

/** `sight` is the layers of one view. */
async function lookFrom(
  reader: Reader,
  sight: Appearance[],
  candidatesAt: ReturnType<typeof candidateFinder>,
  { coordinates, tolerance, includeExcluded, visible }: Question,
): Promise<void> {
  const projectIn = ({ render }: Appearance): Float64Array =>
    project(coordinates, projectorOf(render.view, render.target), tolerance);
  const [{ render: own, extent }] = sight;
  const seen = projectIn(sight[0]);
  // Each point's place in shares of the canvas, and the renders that show there. It has none if it is out of sight.
  const shares = new Float64Array(2 * visible.length);
  const candidates = new Array<Appearance[] | undefined>(visible.length);
  const point: [number, number] = [0, 0];
  const holdsPoint = (layer: Appearance): boolean => contains(layer, point);
  for (let i = 0; i < visible.length; i++) {
    shares[2 * i] = point[0] = extent[0] + (extent[2] * seen[3 * i]) / own.target.width;
    shares[2 * i + 1] = point[1] = extent[1] + (extent[3] * seen[3 * i + 1]) / own.target.height;
    const here = sight.some(holdsPoint) ? candidatesAt(point[0], point[1]) : undefined;
    if (here instanceof Error) throw here;
    candidates[i] = here;
  }

  const ask = async (layer: Appearance): Promise<Uint8Array | undefined> => {
    const { view, target } = layer.render;
    const hasSameEye = isSameEye(view, own.view);
    if (!hasSameEye && !sight.some(({ render }) => layer.over.includes(render.id))) return undefined;
    const depth = reader.read(layer.render, includeExcluded);
    if (depth instanceof Error) throw depth;
    // Whatever another camera draws on top hides the point, at any depth.
    const nearness = sharesDepth(view, own.view) ? seen : hasSameEye ? projectIn(layer) : undefined;
    const points = new Float64Array(seen.length);
    for (let i = 0; i < visible.length; i++) {
      points[3 * i] = candidates[i]?.includes(layer)
        ? ((shares[2 * i] - layer.extent[0]) * target.width) / layer.extent[2]
        : NaN;
      points[3 * i + 1] = ((shares[2 * i + 1] - layer.extent[1]) * target.height) / layer.extent[3];
      points[3 * i + 2] = nearness ? nearness[3 * i + 2] : FARTHEST;
    }
    return depth.findOccluders(projectorOf(view, target), points);
  };
  const layers = layersAmong(candidates);
  const found = await Promise.all(
    layers.map(async (appearance) => ({ appearance, bits: (await ask(appearance)) ?? [] })),
  );

  const isHidden = (i: number): boolean =>
    found.length === 1
      ? Boolean(found[0].bits[i] & IS_HIDDEN)
      : topmostOf(found.filter(({ bits }) => bits[i] & IS_COVERED)).some(({ bits }) => bits[i] & IS_HIDDEN);
  for (let i = 0; i < visible.length; i++) visible[i] ||= candidates[i] !== undefined && !isHidden(i);
}
