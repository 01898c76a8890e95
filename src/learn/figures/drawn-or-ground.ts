import { Figure } from '../figure.js';
import { dot, label, line } from '../shapes.js';
import {
  along,
  between,
  EYE,
  fieldOf,
  ground,
  HEIGHT,
  hills,
  inWorld,
  metres,
  onPage,
  rayThrough,
} from '../side-view.js';

export function drawnOrGround(element: HTMLElement): void {
  const figure = new Figure(element, HEIGHT);
  const field = fieldOf(hills);
  const drawn = fieldOf((x) => (Math.abs(x - 31) < 1.6 ? 21 - 2 * Math.abs(x - 31) : hills(x)));
  const handle = figure.handle('Where the ray aims', [190, 122], ([x, y]) => [Math.max(x, 100), y], 4);
  figure.show(() => {
    const ray = rayThrough(EYE, inWorld(handle.at));
    const [seen, cast] = [drawn, field].map((each) => each.raycast(ray)?.point);
    const gap = seen && cast ? between(seen, cast) : Infinity;
    return {
      shapes: [
        ground(drawn, 'tower'),
        ground(field),
        line('dashed', onPage(EYE), onPage(cast ?? along(ray, 70))),
        dot('', onPage(EYE), 6),
        label('', onPage(EYE), 'eye', [0, -0.9]),
        ...(seen
          ? [dot('hollow amber', onPage(seen), 9), label('amber end', onPage(seen), 'depth pick', [-0.6, 1.5])]
          : []),
        ...(cast ? [dot('green', onPage(cast), 5), label('green end', onPage(cast), 'cast', [-0.3, -1])] : []),
      ],
      words: !seen
        ? 'Both find only sky.'
        : gap < 1e-6
          ? 'Both find the same ground.'
          : `The depth pick finds the tower. The cast finds ${cast ? `the ground, ${metres(gap)} behind it` : 'nothing'}.`,
    };
  });
}
