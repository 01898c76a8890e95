import type { Vec3 } from 'depthpick';
import { viewDepthOf, type View } from '../../model/camera/view.js';
import { visibleSpan } from '../../model/camera/visible-span.js';

/** The scale of a view mode, which the shader and the legend both follow. */
export interface Inspection {
  mode: 'raw' | 'linear' | 'position' | 'error';
  /** The values at the ramp's two ends: stored depths or metres. The error's ramp is logarithmic. */
  range: [number, number];
  /** Seven colours, as bytes. */
  ramp: Vec3[];
  gridSpacing: number;
}

const GREYS: Vec3[] = [64, 95, 126, 157, 188, 219, 250].map((grey) => [grey, grey, grey]);

/** One colour a decade, ever lighter, so that it reads in order without colour vision too. */
const HEAT: Vec3[] = [
  [16, 24, 84],
  [30, 74, 160],
  [22, 134, 158],
  [84, 178, 106],
  [238, 176, 48],
  [255, 214, 170],
  [255, 255, 255],
];

/** Depth is stretched over what is in view: unstretched, all of it is one shade of black or white. */
function depthRange(view: View, mode: 'raw' | 'linear'): [number, number] {
  const valueOf = (point: Vec3): number =>
    mode === 'linear' ? viewDepthOf(view, point) : (view.projector.worldToScreen(point)?.[2] ?? 0);
  const values = visibleSpan(view)?.map(valueOf) ?? [0, 1];
  const low = Math.min(...values);
  return [low, Math.max(...values, low + Math.abs(low) * 1e-6 + 1e-12)];
}

export function inspectionOf(view: View): Inspection | null {
  const mode = view.settings.view;
  if (mode === 'shaded') return null;
  const magnitude = 10 ** Math.round(Math.log10(view.terrain.extent));
  const gridSpacing = magnitude / 20;
  if (mode === 'raw' || mode === 'linear') return { mode, range: depthRange(view, mode), ramp: GREYS, gridSpacing };
  return { mode, range: [magnitude / 1e8, magnitude / 100], ramp: HEAT, gridSpacing };
}
