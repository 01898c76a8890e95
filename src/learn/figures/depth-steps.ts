import { Projector } from 'depthpick';
import { clamp, Figure, type Point } from '../figure.js';
import { dot, label, line } from '../shapes.js';
import { fixed, lens, metres, viewFrom } from '../side-view.js';

const FAR = 100;
const EXPONENT_BITS = 3;
const [LEFT, RIGHT, TOP, BOTTOM] = [50, 570, 40, 245];

const plotted = (distance: number, depth: number): Point => [
  LEFT + ((RIGHT - LEFT) * distance) / FAR,
  BOTTOM - (BOTTOM - TOP) * depth,
];

/** Every number from 0 to 1 that a toy format holds. */
function storable(bits: number, isFloat: boolean): number[] {
  const perOctave = 2 ** (bits - EXPONENT_BITS);
  return Array.from({ length: 2 ** bits + 1 }, (_, code) => {
    const [octave, share] = [Math.floor(code / perOctave), (code % perOctave) / perOctave];
    if (!isFloat) return code / 2 ** bits;
    return (octave === 0 ? 2 * share : (1 + share) * 2 ** octave) / 2 ** (2 ** EXPONENT_BITS);
  });
}

export function depthSteps(element: HTMLElement): void {
  const figure = new Figure(element, 300);
  const near = figure.slider('Near plane', ' m', [1, 20, 1], 4);
  const bits = figure.slider('Bits', '', [4, 8, 1], 5);
  const [isFloat, isReversed] = [figure.toggle('Floating point'), figure.toggle('Reversed')];
  const handle = figure.handle('The distance of a surface', plotted(66, 0), ([x]) => [
    clamp(x, plotted(near(), 0)[0], RIGHT),
    BOTTOM,
  ]);
  figure.show(() => {
    const projector = new Projector({
      view: viewFrom([0, 0, 0], [1, 0, 0]),
      projection: isReversed() ? lens(40, 1, FAR, near()) : lens(40, 1, near(), FAR),
      reversedDepth: isReversed(),
      width: 1,
      height: 1,
    });
    const depthAt = (distance: number): number => projector.worldToScreen([distance, 0, 0])?.[2] ?? NaN;
    const distanceOf = (depth: number): number => projector.screenToWorld(0.5, 0.5, depth)?.[0] ?? NaN;
    const distance = ((handle.at[0] - LEFT) / (RIGHT - LEFT)) * FAR;
    const [depth, levels] = [depthAt(distance), storable(bits(), isFloat())];
    const stored = levels.reduce((best, level) => (Math.abs(level - depth) < Math.abs(best - depth) ? level : best));
    const rebuilt = distanceOf(stored);
    const curve = Array.from({ length: 201 }, (_, i) => near() * (FAR / near()) ** (i / 200));
    return {
      shapes: [
        ...levels.map((level) =>
          line('faint', plotted(0, level), plotted(distanceOf(level), level), plotted(distanceOf(level), 0)),
        ),
        ...levels.map((level) => line('', plotted(distanceOf(level), 0), plotted(distanceOf(level), -0.04))),
        line('', plotted(0, 1), plotted(0, 0), plotted(FAR, 0)),
        line('bold', ...curve.map((each) => plotted(each, depthAt(each)))),
        line('amber', handle.at, plotted(distance, depth), plotted(0, depth)),
        line('blue dashed', plotted(0, stored), plotted(rebuilt, stored), plotted(rebuilt, 0)),
        dot('blue', plotted(rebuilt, 0), 6),
        label('start', plotted(0, 1), 'stored depth', [-0.5, -0.7]),
        ...[0, 1].map((value) => label('', plotted(0, value), String(value), [-1, 0.35])),
        ...[0, 50, 100].map((value) => label('', plotted(value, 0), `${value} m`, [-value / 200, 2])),
      ],
      words: `A surface at ${metres(distance)} has depth ${fixed(depth, 4)}. That is stored as ${stored.toFixed(4)}, which means ${metres(rebuilt)}: off by ${metres(Math.abs(rebuilt - distance))}.`,
    };
  });
}
