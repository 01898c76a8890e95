import { attach, type EngineDisc } from 'depthpick/playcanvas';
import { Application, createGraphicsDevice } from 'playcanvas';
import { canvas, on, showPoint, start } from '../page.js';
import { createScene, paintSign } from './scene.js';

start(async () => {
  const graphicsDevice = await createGraphicsDevice(canvas, { deviceTypes: ['webgpu'], antialias: true });
  const app = new Application(canvas, { graphicsDevice });
  const picking = attach(app, createScene(app));
  const decal = { image: paintSign(), shape: 'square', radius: 1.1, heightBand: 1.2 } as const;
  const decals: EngineDisc[] = [{ ...decal, center: [-2.1, 2.3, -2.8], axis: [0, 0, 1] }];

  const decalUnder = async (event: MouseEvent): Promise<EngineDisc[]> => {
    const hit = await picking.pick(event, { normal: true });
    showPoint(hit?.point);
    return hit ? [{ ...decal, center: hit.point, axis: hit.normal }] : [];
  };
  on('pointermove', async (event) => {
    const preview = (await decalUnder(event)).map((disc) => ({ ...disc, color: [1, 1, 1, 0.55] }));
    picking.discs = [...decals, ...preview];
  });
  on('click', async (event) => {
    decals.push(...(await decalUnder(event)));
    picking.discs = decals;
  });

  // Setting the discs asks for a frame, so nothing is drawn while nothing changes.
  app.autoRender = false;
  picking.discs = decals;
  app.start();
});
