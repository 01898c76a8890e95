import { homeSpot } from '../../../src/demo/model/resting-place.ts';
import { requestDevice } from '../../../src/demo/renderer/device.ts';
import { Renderer } from '../../../src/demo/renderer/renderer.ts';
import { COARSEST, FULL } from '../../../src/demo/model/quality.ts';
import { compassLevels } from '../../../src/demo/renderer/compass-picture.ts';
import { createTextureOf } from '../../../src/demo/renderer/mipmaps.ts';
import { pickOnCpu } from '../../../src/demo/model/picks.ts';
import { median } from '../../support/close.js';
import { loadTerrain, viewOn } from '../../support/terrain-views.js';
import { discPasses } from './discs.js';
import { threeFrame } from './three-peer.js';

/** Each frame is what the page does for it, CPU picks, depth pick and disc included, until the GPU has finished. */
function demoFrames(device, view, settings, pixel) {
  const renderer = new Renderer(device);
  const canvas = document.createElement('canvas');
  while (!renderer.upload(view.terrain));
  const texture = createTextureOf(device, 'disc', compassLevels());
  const present = async (scene) => {
    pickOnCpu(view, pixel, settings);
    const disc = { pixel, radius: settings.radius, texture };
    renderer.present(canvas, scene.targets, view, (encoder, frame) =>
      renderer.overlay.draw(encoder, { ...frame, ...disc }),
    );
    await Promise.all([renderer.pick(scene, pixel), device.queue.onSubmittedWorkDone()]);
    return scene.triangles;
  };
  const draw = (quality, drawn = view) => renderer.drawScene(drawn, view.terrain.lighting, quality);
  const kept = draw(FULL);

  return {
    drag: () => present(draw(COARSEST)),
    rest: () => present(draw(FULL)),
    hover: async () => void (await present(kept)),
  };
}

/** Medians of interleaved passes, after one to warm up. */
window.measure = async ({ terrains, width, height, passes, only }) => {
  const device = await requestDevice();
  const frames = [];
  for (const { name, source, withPeer } of terrains) {
    const { view, settings } = viewOn(await loadTerrain(source), width, height);
    const [u, v] = homeSpot(view);
    const pixel = [Math.floor(u * width) + 0.5, Math.floor(v * height) + 0.5];
    const kinds = {
      ...(only !== 'discs' && demoFrames(device, view, settings, pixel)),
      ...(only !== 'frames' && withPeer && discPasses(device, view, pixel)),
      ...(only !== 'discs' &&
        withPeer && { three: await threeFrame(view, false), 'three 4×': await threeFrame(view, true) }),
    };
    frames.push(...Object.entries(kinds).map(([kind, run]) => ({ name, kind, run, times: [] })));
  }
  for (let pass = 0; pass <= passes; pass++) {
    for (const frame of frames) {
      await new Promise(requestAnimationFrame);
      const start = performance.now();
      frame.triangles = await frame.run();
      if (pass > 0) frame.times.push(performance.now() - start);
    }
  }
  const { vendor, architecture, isFallbackAdapter } = device.adapterInfo;
  return {
    adapter: `${vendor} ${architecture}${isFallbackAdapter ? ' (a software adapter)' : ''}`,
    frames: frames.map(({ name, kind, times, triangles }) => ({ name, kind, triangles, time: median(times) })),
  };
};
