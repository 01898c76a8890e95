import type { App } from '../../shell/app.js';
import { clamp } from '../../model/math.js';
import { ARROWS } from '../../shell/keys.js';
import { wheelFactor } from '../../shell/wheel.js';

/** Dragging walks the observer round the camera; the wheel takes it up to the near plane. */
export function steerObserver(app: App, canvas: HTMLCanvasElement): void {
  const turnBy = (across: number, down: number): void => {
    const { observer } = app.state;
    app.change({
      observer: { ...observer, turn: (observer.turn - across) % 360, tilt: clamp(observer.tilt + down, 0, 90) },
    });
  };
  const zoomBy = (factor: number): void => {
    const { observer } = app.state;
    app.change({ observer: { ...observer, share: clamp(observer.share * factor, 1e-4, 1) } });
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    zoomBy(wheelFactor(event));
  };
  canvas.addEventListener('wheel', onWheel, { passive: false });
  let last: PointerEvent | null = null;
  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  canvas.addEventListener('lostpointercapture', () => (last = null));
  canvas.addEventListener('pointermove', (event) => {
    if (last?.pointerId !== event.pointerId) return;
    turnBy((event.clientX - last.clientX) / 2, (event.clientY - last.clientY) / 2);
    last = event;
  });
  canvas.addEventListener('keydown', (event) => {
    const arrow = ARROWS[event.key];
    if (arrow) turnBy(-5 * arrow[0], 5 * arrow[1]);
    else if (['+', '=', '-'].includes(event.key)) zoomBy(event.key === '-' ? 1.4 : 1 / 1.4);
    else return;
    event.preventDefault();
  });
}
