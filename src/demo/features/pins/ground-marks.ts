// It brings the shaders of shapes with it, and so loads only once there are two pins.
import { ShapeOverlay, type Shape } from 'depthpick/webgpu';
import { Memo, resourceMemo } from '../../model/memo.js';
import type { State } from '../../model/state.js';
import type { Hooks } from '../../shell/feature.js';
import { areaCorners, measuredPins } from './state.js';

function shapesOf(state: State): Shape[] {
  const [corners, ends] = [areaCorners(state), measuredPins(state)];
  const line = { width: 2.5 * devicePixelRatio, widthUnits: 'pixels' } as const;
  const shapes: Shape[] = [];
  if (corners) shapes.push({ polygon: corners, color: [0.38, 0.72, 1, 0.3], outline: line });
  if (ends) shapes.push({ path: ends.map(({ point }) => point), ...line, color: [1, 1, 1, 0.95] });
  return shapes;
}

/** Drapes the line that is measured, and the area that the pins enclose. The result is kept, so a hover costs no more. */
export function groundMarks(): Hooks['paintCopy'] {
  const overlay = new Memo<ShapeOverlay>();
  const copy = resourceMemo<GPUTexture>();
  // The same arrays while only the camera moves, so that they aren't read and uploaded again.
  const marks = new Memo<Shape[]>();
  const painted = new Memo<void>();
  return (state, scene, { device, format }) => {
    if (state.pins.length < 2) return void copy.clear();
    const { color, depth } = scene.targets;
    const size = [color.width, color.height];
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    const texture = copy.get([device, ...size], () => device.createTexture({ label: 'marks', size, format, usage }));
    const shapes = marks.get([state.pins, state.measured, state.settings.area, devicePixelRatio], () =>
      shapesOf(state),
    );
    painted.get([texture, scene, shapes], () => {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToTexture({ texture: color }, { texture }, size);
      overlay
        .get([device], () => new ShapeOverlay(device, { format }))
        .draw(encoder, {
          target: texture.createView(),
          depth,
          projector: scene.view.projector,
          shapes,
        });
      device.queue.submit([encoder.finish()]);
    });
    return texture;
  };
}
