import { pointerToPixel, Projector } from 'depthpick';
import { DepthPicker, DiscOverlay } from 'depthpick/webgpu';
import { texture } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { canvas, run, showPoint } from '../page.js';
import { createScene } from './scene.js';

/** The part of three's WebGPU backend that its types leave out. */
interface Backend {
  device: GPUDevice;
  get(texture: THREE.Texture): { texture: GPUTexture };
}

void run(async () => {
  const { width, height } = canvas;
  const { scene, camera } = createScene(width / height);
  const renderer = await new THREE.WebGPURenderer({ canvas }).init();
  const backend = renderer.backend as unknown as Backend;
  const { device } = backend;

  // The scene goes into a target whose depth we can reach, and from there to the canvas.
  const depthTexture = new THREE.DepthTexture(width, height);
  const target = new THREE.RenderTarget(width, height, { depthTexture, samples: 4, type: THREE.HalfFloatType });
  const toCanvas = new THREE.RenderPipeline(renderer, texture(target.texture));
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  const picker = new DepthPicker(device);
  const overlay = new DiscOverlay(device, { format: navigator.gpu.getPreferredCanvasFormat() });

  return async (pointer) => {
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);

    // After the render, by which time three has given the camera WebGPU's depth range.
    const view = camera.matrixWorldInverse.elements;
    const projector = new Projector({ view, projection: camera.projectionMatrix.elements, width, height });
    const depth = backend.get(depthTexture).texture;
    const pixel = pointer && pointerToPixel(pointer, canvas);
    const hit = pixel && (await picker.pick(depth, projector, ...pixel));
    showPoint(hit?.point);

    // After the await: a canvas texture lasts only until the browser's next frame.
    toCanvas.render();
    if (hit) {
      const encoder = device.createCommandEncoder();
      const screen = context.getCurrentTexture().createView();
      overlay.draw(encoder, { target: screen, depth, projector, center: hit.point, radius: 2.2 });
      device.queue.submit([encoder.finish()]);
    }
    await device.queue.onSubmittedWorkDone();
  };
});
