import type { App } from '../../shell/app.js';
import { drag, holdAt, orbit, pinch, pivotAt, type Pixel } from '../../model/camera/moves.js';
import { DEGREE } from '../../model/math.js';
import type { Gesture } from '../../shell/feature.js';

/** Dragging across the view's height turns the camera this far. */
const DEGREES_PER_HEIGHT = 160;

function middleOf(pixels: Pixel[]): Pixel {
  const mean = (axis: number): number => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length;
  return [mean(0), mean(1)];
}

export function grabGesture(app: App, [start]: Pixel[]): Gesture {
  const hold = holdAt(app.state, start);
  return ([pixel]) => app.moveCamera(drag(app.state, hold, pixel));
}

export function orbitGesture(app: App, starts: Pixel[]): Gesture {
  let last = middleOf(starts);
  const pivot = pivotAt(app.state, last);
  return (pixels) => {
    const now = middleOf(pixels);
    const perPixel = DEGREES_PER_HEIGHT / app.state.height;
    app.moveCamera(orbit(app.state, pivot, (now[0] - last[0]) * perPixel, (last[1] - now[1]) * perPixel));
    last = now;
  };
}

export function pinchGesture(app: App, starts: Pixel[]): Gesture {
  const spanOf = ([a, b]: Pixel[]): number => Math.max(1, Math.hypot(b[0] - a[0], b[1] - a[1]));
  const angleOf = ([a, b]: Pixel[]): number => Math.atan2(b[1] - a[1], b[0] - a[0]) / DEGREE;
  const hold = holdAt(app.state, middleOf(starts));
  return (pixels) =>
    app.moveCamera(
      pinch(app.state, hold, middleOf(pixels), spanOf(pixels) / spanOf(starts), angleOf(pixels) - angleOf(starts)),
    );
}
