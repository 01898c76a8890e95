import { fovRay, Projector, type Ray, type Vec3 } from 'depthpick';
import { mat4d } from 'wgpu-matrix';
import { Figure } from '../figure.js';
import { area, dot, label, line } from '../shapes.js';
import {
  along,
  distance,
  cameraShapes,
  fixed,
  HEIGHT,
  lens,
  onPage,
  onScreen,
  ROWS,
  rowToward,
  viewFrom,
} from '../side-view.js';

const EYE: Vec3 = [4, 15, 0];
const [NEAR, FAR] = [17, 48];

export function twoRays(element: HTMLElement): void {
  const figure = new Figure(element, HEIGHT);
  const degrees = figure.slider('Field of view', '°', [16, 40, 1], 30);
  const isShifted = figure.toggle('Off-centre screen, as in a headset');
  const cameraNow = (): Projector => {
    const shift = mat4d.translation([0, isShifted() ? 0.25 : 0, 0]);
    const projection = mat4d.multiply(shift, lens(degrees(), 1 / ROWS, NEAR, FAR));
    return new Projector({ view: viewFrom(EYE, [50, 15, 0]), projection, width: 1, height: ROWS });
  };
  const handle = figure.handle(
    'The pixel',
    [360, 100],
    (wanted) => onPage(along(cameraNow().ray(0.5, rowToward(cameraNow(), wanted)), 16)),
    13,
  );

  figure.show(() => {
    const projector = cameraNow();
    const y = rowToward(projector, handle.at);
    const farAt = (row: number): Vec3 => projector.screenToWorld(0.5, row, 1) ?? EYE;
    const [, up, back] = fovRay(0.5, y, { fovY: (degrees() * Math.PI) / 180, width: 1, height: ROWS }).direction;
    // This camera's forward, −z, is the world's +x.
    const byAngle: Ray = { origin: EYE, direction: [-back, up, 0] };
    const apart = (2 * Math.asin(distance(byAngle.direction, projector.ray(0.5, y).direction) / 2) * 180) / Math.PI;
    const corner = onPage([EYE[0] + NEAR, EYE[1], 0]);
    return {
      shapes: [
        area('wash blue', onPage(EYE), corner, onPage(along(byAngle, NEAR / -back))),
        ...cameraShapes(projector, EYE, y),
        line('', onPage(farAt(0)), onPage(farAt(ROWS))),
        line('bold amber', onScreen(projector, y), onPage(farAt(y))),
        line('blue dashed', onPage(EYE), onPage(along(byAngle, 70))),
        dot('amber', onScreen(projector, y), 5),
        dot('amber', onPage(farAt(y)), 5),
        label('amber', onScreen(projector, ROWS), 'depth 0', [0, 1.4]),
        label('amber end', [10 * (EYE[0] + FAR), 200], 'depth 1', [-0.4, 0]),
      ],
      words:
        `By the field of view, the ray rises ${fixed(up / -back, 3)} for each 1 forward. ` +
        (apart < 1e-9
          ? 'The matrices give the very same ray.'
          : `The matrices know better: the true ray is ${apart.toFixed(1)}° from it.`),
    };
  });
}
