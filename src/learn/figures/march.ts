import { bisectRay, marchRay } from 'depthpick';
import { Figure } from '../figure.js';
import { dot, label, line } from '../shapes.js';
import { aimedRay, along, bump, EYE, fieldOf, ground, HEIGHT, hills, metres, onPage } from '../side-view.js';

export function march(element: HTMLElement): void {
  const figure = new Figure(element, HEIGHT);
  const field = fieldOf((x) => hills(x) + 7 * bump(x, 31, 0.9));
  const step = figure.slider('Step', ' m', [1, 10, 0.5], 6);
  const bisects = figure.toggle('Then bisect');
  const aim = aimedRay(figure, [200, 114], 3);
  figure.show(() => {
    const ray = aim();
    const marks: SVGElement[] = [];
    let furthest = -1;
    const onSample = (distance: number, isBelow: boolean): void => {
      const kind = distance > furthest ? 'blue' : 'violet';
      marks.push(dot(isBelow ? kind : `hollow ${kind}`, onPage(along(ray, distance))));
      furthest = Math.max(furthest, distance);
    };
    const found = (bisects() ? bisectRay : marchRay)(field, ray, {
      stepSize: step(),
      maxSteps: Math.ceil(70 / step()),
      onSample,
    });
    const truth = field.raycast(ray);
    const error = truth ? found.distance - truth.distance : 0;
    const verdict =
      error > step()
        ? `It stepped over the ridge, and is ${metres(error)} too far.`
        : error > 1e-3
          ? `It is ${metres(error)} too far.`
          : 'It is right to a millimetre.';
    return {
      shapes: [
        ground(field),
        line('', onPage(EYE), onPage(found.point)),
        ...marks,
        ...(truth
          ? [
              dot('hollow green', onPage(truth.point), 9),
              label('green end', onPage(truth.point), 'true hit', [-0.6, 1.5]),
            ]
          : []),
        label('', onPage(EYE), 'eye', [0, -0.9]),
      ],
      words: `${found.steps} samples. ${found.hit ? verdict : truth ? 'It missed the ground altogether.' : 'The ray meets no ground.'}`,
    };
  });
}
