import { clamp, Figure, WIDTH, type Point } from '../figure.js';
import { box, dot, label, line } from '../shapes.js';

const HEIGHT = 300;
const PIXEL = 15;
const UNITS_A_METRE = 5;
const START: Point = [190, 190];

/** The whole difference between a disc and a line. */
function nearestOn([ax, ay]: Point, [bx, by]: Point, [x, y]: Point): Point {
  const share = clamp(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1), 0, 1);
  return [ax + share * (bx - ax), ay + share * (by - ay)];
}

export function lineTest(element: HTMLElement): void {
  const figure = new Figure(element, HEIGHT);
  const length = figure.slider('Length', ' m', [0, 60, 1], 50);
  const radius = figure.slider('Radius', ' m', [2, 14, 1], 8);
  const toMiddle = (value: number): number => (Math.floor(value / PIXEL) + 0.5) * PIXEL;
  const handle = figure.handle('A pixel', [280, 70], ([x, y]) => [toMiddle(x), toMiddle(y)], PIXEL);

  figure.show(() => {
    const end: Point = [START[0] + 0.96 * UNITS_A_METRE * length(), START[1] - 0.28 * UNITS_A_METRE * length()];
    const metresFrom = (point: Point): number => {
      const [x, y] = nearestOn(START, end, point);
      return Math.hypot(point[0] - x, point[1] - y) / UNITS_A_METRE;
    };
    const shapes: SVGElement[] = [];
    for (let y = 0; y < HEIGHT; y += PIXEL) {
      for (let x = 0; x < WIDTH; x += PIXEL) {
        if (metresFrom([x + PIXEL / 2, y + PIXEL / 2]) < radius())
          shapes.push(box('amber wash', [x, y], [x + PIXEL, y + PIXEL]));
      }
    }
    const [nearest, away] = [nearestOn(START, end, handle.at), metresFrom(handle.at)];
    shapes.push(line('bold', START, end), line('blue dashed', handle.at, nearest), dot('', START), dot('', end));
    shapes.push(dot('blue', nearest, 5), label('', START, 'a', [-0.9, 0.9]));
    if (length() > 0) shapes.push(label('', end, 'b', [0.9, -0.4]));
    const what = length() > 0 ? 'the nearest point of the line' : 'the centre of the disc';
    return {
      shapes,
      words: `This pixel’s point is ${away.toFixed(1)} m from ${what}, so it is ${away < radius() ? 'painted' : 'left alone'}.`,
    };
  });
}
