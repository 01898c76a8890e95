import { pointerToPixel, Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgl';
import { mat4d } from 'wgpu-matrix';
import { canvas, on, showPoint, start } from '../page.js';
import { createHills } from './hills.js';

start(['WebGL 2'], async () => {
  // With stencil, every browser lets the canvas's depth be copied.
  const gl = canvas.getContext('webgl2', { stencil: true }) as WebGL2RenderingContext;
  const picker = new DepthPicker(gl);
  const overlay = new DiscOverlay(gl);

  const { width, height } = canvas;
  const view = mat4d.lookAt([6, 10, 16], [0, -1.5, 0], [0, 1, 0]);
  // wgpu-matrix puts z in 0..1, and WebGL wants it in −1..1.
  const stretch = mat4d.scale(mat4d.translation([0, 0, -1]), [1, 1, 2]);
  const projection = mat4d.multiply(stretch, mat4d.perspective(Math.PI / 4, width / height, 0.5, 100));
  const projector = new Projector({ view, projection, width, height, clipDepth: 'minus-one-to-one' });
  const drawHills = createHills(gl, mat4d.multiply(projection, view));
  drawHills();

  on('point', async (event) => {
    const pixel = pointerToPixel(event, canvas);
    if (!pixel) return;
    drawHills();
    overlay.draw(null, { projector, pixel, radius: 3 });
    showPoint((await picker.pick(null, projector, ...pixel))?.point);
  });
});
