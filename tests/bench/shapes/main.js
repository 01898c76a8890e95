import { ShapeOverlay } from 'depthpick/webgpu';
import { pointUnder } from '../../../src/demo/model/camera/moves.ts';
import { compassLevels } from '../../../src/demo/renderer/compass-picture.ts';
import { requestDevice } from '../../../src/demo/renderer/device.ts';
import { createTextureOf } from '../../../src/demo/renderer/mipmaps.ts';
import { classicDisc } from '../../support/classic-disc.js';
import { median } from '../../support/close.js';
import { drawView, loadTerrain, viewOn } from '../../support/terrain-views.js';
import { measureCesium } from './cesium-peer.js';
import { lineThrough, scenesOn, withOutlier } from './scenes.js';

/** Medians of interleaved passes, after one to warm up: until the GPU has finished, and of the script alone. */
async function timeAll(device, runs, passes) {
  const times = Object.fromEntries(Object.keys(runs).map((name) => [name, []]));
  for (let pass = 0; pass <= passes; pass++) {
    for (const [name, prepare] of Object.entries(runs)) {
      await new Promise(requestAnimationFrame);
      const [record, encoder] = [prepare(), device.createCommandEncoder()];
      const start = performance.now();
      record(encoder);
      const script = performance.now() - start;
      device.queue.submit([encoder.finish()]);
      await device.queue.onSubmittedWorkDone();
      if (pass > 0) times[name].push([performance.now() - start, script]);
    }
  }
  const mediansOf = (pairs) => ({ whole: median(pairs.map(([a]) => a)), script: median(pairs.map(([, b]) => b)) });
  return Object.fromEntries(Object.entries(times).map(([name, pairs]) => [name, mediansOf(pairs)]));
}

window.measure = async ({ source, width, height, passes, share, samples }) => {
  const device = await requestDevice();
  const terrain = await loadTerrain(source);
  const scenes = scenesOn(terrain, share);
  const texture = createTextureOf(device, 'disc', compassLevels());
  const runs = {};
  for (const count of samples) {
    const { view } = viewOn(terrain, width, height, { multisample: count > 1 });
    const { color, depth } = drawView(device, view);
    const shared = { target: color.createView(), depth, projector: view.projector };
    const classic = classicDisc(device, color.format, count);
    const disc = { center: pointUnder(view, [width / 2, height / 2]), radius: terrain.extent / 12, texture };
    runs[`classic ${count}`] = () => (encoder) => classic(encoder, { ...shared, ...disc });
    const add = (name, shapesNow) => {
      const overlay = new ShapeOverlay(device, { format: color.format });
      runs[name] = () => {
        const shapes = shapesNow();
        return (encoder) => overlay.draw(encoder, { ...shared, shapes });
      };
    };
    for (const [name, shapes] of Object.entries(scenes)) {
      add(`${name} ${count}`, () => shapes);
      if (count > 1) continue;
      const stretched = withOutlier(shapes);
      add(`${name} with an outlier`, () => stretched);
    }
    if (count > 1) continue;
    const [[{ path }], , long, polygons] = Object.values(scenes);
    const edited = () => lineThrough(path.with(1, [terrain.high[0] * Math.random(), 0, 0]));
    for (const [name, others] of Object.entries({ alone: [], path: long, polygons })) {
      add(`edit ${name}`, () => [...others, edited()]);
    }
  }
  const { vendor, architecture, isFallbackAdapter } = device.adapterInfo;
  return {
    adapter: `${vendor} ${architecture}${isFallbackAdapter ? ' (a software adapter)' : ''}`,
    names: Object.keys(scenes),
    times: {
      ...(await timeAll(device, runs, passes)),
      // One of its frames may take many seconds.
      ...(await measureCesium(viewOn(terrain, width, height).view, scenes, Math.min(passes, 3))),
    },
  };
};
