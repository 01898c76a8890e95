import { pointerToPixel, Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgpu';
import { mat4d } from 'wgpu-matrix';
import { canvas, on, showPoint, start } from '../page.js';
import { createHills } from './hills.js';

start(['WebGPU'], async () => {
  const adapter = (await navigator.gpu.requestAdapter()) as GPUAdapter;
  const device = await adapter.requestDevice();
  const format = navigator.gpu.getPreferredCanvasFormat();
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  context.configure({ device, format });

  const { width, height } = canvas;
  const view = mat4d.lookAt([6, 10, 16], [0, -1.5, 0], [0, 1, 0]);
  const projection = mat4d.perspective(Math.PI / 4, width / height, 0.5, 100);
  const projector = new Projector({ view, projection, width, height });
  // TEXTURE_BINDING is all that depthpick asks of a renderer.
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
  const depth = device.createTexture({ size: [width, height], format: 'depth24plus', usage });
  const drawHills = createHills(device, format, projector.viewProjection());
  const picker = new DepthPicker(device);
  const overlay = new DiscOverlay(device, { format });

  const draw = (pixel?: number[] | null): void => {
    const encoder = device.createCommandEncoder();
    const target = context.getCurrentTexture().createView();
    drawHills(encoder, target, depth);
    if (pixel) overlay.draw(encoder, { target, depth, projector, pixel, radius: 3 });
    device.queue.submit([encoder.finish()]);
  };
  draw();

  on('point', async (event) => {
    const pixel = pointerToPixel(event, canvas);
    draw(pixel);
    const hit = pixel && (await picker.pick(depth, projector, ...pixel));
    showPoint(hit?.point);
    await device.queue.onSubmittedWorkDone();
  });
});
