import { attach, type EngineDisc } from 'depthpick/playcanvas';
import { Application, createGraphicsDevice } from 'playcanvas';
import { canvas, on, showPoint, start } from '../page.js';
import { createScene, paintSign } from './scene.js';

start(['WebGPU', 'WebGL 2'], async (isWebGpu) => {
  const deviceTypes = [isWebGpu ? 'webgpu' : 'webgl2'];
  const graphicsDevice = await createGraphicsDevice(canvas, { deviceTypes, antialias: true });
  const app = new Application(canvas, { graphicsDevice });
  const picking = attach(app, createScene(app));
  const decal = { image: paintSign(), shape: 'square', radius: 1.1, heightBand: 1.2 } as const;
  const decals: EngineDisc[] = [{ ...decal, center: [-2.1, 2.3, -2.8], axis: [0, 0, 1] }];
  picking.cursor = { ...decal, axis: 'normal', color: [1, 1, 1, 0.55] };
  await picking.prepare();

  on('point', async (event) => showPoint((await picking.pick(event))?.point));
  on('click', async (event) => {
    const hit = await picking.pick(event, { normal: true });
    if (hit) decals.push({ ...decal, center: hit.point, axis: hit.normal });
    picking.discs = decals;
  });

  // The cursor and the discs ask for frames, so nothing is drawn while nothing changes.
  app.autoRender = false;
  picking.discs = decals;
  app.start();
});
