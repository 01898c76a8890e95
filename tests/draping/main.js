import '../support/problems.js';
import { ShapeOverlay } from 'depthpick/webgpu';
import { requestDevice } from '../../src/demo/renderer/device.ts';
import { meander } from '../support/shape-scenes.js';
import { camerasOver, drawView, loadTerrain, viewOn } from '../support/terrain-views.js';
import { compare, distancesTo } from './oracle.js';

const [WIDTH, HEIGHT] = [1280, 720];

/** How much of each pixel some shapes cover. */
async function coverageOf(device, overlay, frame, shapes) {
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const texture = device.createTexture({ size: [WIDTH, HEIGHT], format: 'rgba8unorm', usage });
  const buffer = device.createBuffer({
    size: 4 * WIDTH * HEIGHT,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  const encoder = device.createCommandEncoder();
  overlay.draw(encoder, { ...frame, target: texture.createView(), shapes });
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 4 * WIDTH }, texture);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return Float32Array.from(new Uint32Array(buffer.getMappedRange()), (texel) => (texel >>> 24) / 255);
}

/** A seeded route over a terrain file, in each width from each camera, held against the oracle. */
export async function measureLines({ url, widths, cameras, multisample = false }) {
  const device = await requestDevice();
  const terrain = await loadTerrain({ kind: 'file', name: 'terrain.tif', url, bytes: null, corrections: {} });
  const overlay = new ShapeOverlay(device, { format: 'rgba8unorm' });
  const path = meander(1, 6000, terrain.high);
  const color = [1, 1, 1, 1];
  const everywhere = [{ path: [[0, 0, 0]], width: 4 * terrain.extent, color, maxAngle: Math.PI }];
  const results = [];
  for (const name of cameras) {
    const { view } = viewOn(terrain, WIDTH, HEIGHT, {
      camera: camerasOver(terrain)[name],
      multisample,
      exaggeration: 1,
    });
    // Finer than the demo draws it, so that the mesh is where the heightfield is.
    const frame = { depth: drawView(device, view, 0.1).depth, projector: view.projector };
    const isGround = (await coverageOf(device, overlay, frame, everywhere)).map((cover) => cover > 0.99);
    const distances = distancesTo(path, view, Math.max(...widths) / 2 + 1);
    for (const width of widths) {
      const painted = await coverageOf(device, overlay, frame, [{ path, width, widthUnits: 'pixels', color }]);
      results.push({ camera: name, asked: width, ...compare(painted, distances, isGround, width) });
    }
  }
  return results;
}

Object.assign(window, { measureLines });
