import { DiscOverlay } from 'depthpick/webgpu';
import { homeCamera } from '../../../src/demo/camera/home.ts';
import { pointUnder } from '../../../src/demo/camera/moves.ts';
import { viewOf } from '../../../src/demo/camera/view.ts';
import { homeSpot } from '../../../src/demo/cursor.ts';
import { requestDevice } from '../../../src/demo/renderer/device.ts';
import { compassPicture } from '../../../src/demo/renderer/disc-picture.ts';
import { createMipmapped } from '../../../src/demo/renderer/mipmaps.ts';
import { Renderer } from '../../../src/demo/renderer/renderer.ts';
import { runJob } from '../../../src/demo/scene/jobs.ts';
import { terrainOf } from '../../../src/demo/scene/terrain.ts';
import { defaultSettings } from '../../../src/demo/settings.ts';
import { pickOnCpu } from '../../../src/demo/tools/picks.ts';
import { median } from '../../support/close.js';
import { threeFrame } from './three-peer.js';

const [WIDTH, HEIGHT] = [1280, 720];

async function homeView(source) {
  const { result, failure } = await runJob(source, new AbortController().signal);
  if (failure) throw new Error(failure);
  const terrain = terrainOf(result);
  const settings = defaultSettings(terrain, WIDTH / HEIGHT);
  return viewOf({
    terrain,
    settings,
    camera: homeCamera(terrain, settings.exaggeration, WIDTH / HEIGHT),
    width: WIDTH,
    height: HEIGHT,
  });
}

/** Each frame is what the page does for it, CPU picks, depth pick and disc included, until the GPU has finished. */
function demoFrames(device, view) {
  const [u, v] = homeSpot(view);
  const pixel = [Math.floor(u * WIDTH) + 0.5, Math.floor(v * HEIGHT) + 0.5];
  const renderer = new Renderer(device);
  const canvas = document.createElement('canvas');
  const present = async (scene) => {
    const { surface } = pickOnCpu(view, pixel, view.settings);
    renderer.present(canvas, scene, view.settings, { center: surface, picture: null });
    await Promise.all([renderer.pick(scene, pixel), device.queue.onSubmittedWorkDone()]);
    return scene.triangles;
  };
  const draw = (draft) => renderer.drawScene(view, view.terrain.lighting, draft);
  const kept = draw(false);

  const overlay = new DiscOverlay(device, { format: kept.targets.color.format });
  const texture = createMipmapped(device, 'disc', compassPicture(), 'opacity');
  const discPass = (heightRange) => async () => {
    const encoder = device.createCommandEncoder();
    const { color, depth } = kept.targets;
    const disc = { center: pointUnder(view, pixel), radius: view.settings.radius, texture, heightRange };
    overlay.draw(encoder, { target: color.createView(), depth, projector: view.projector, ...disc });
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
  };
  return {
    drag: () => present(draw(true)),
    rest: () => present(draw(false)),
    hover: async () => void (await present(kept)),
    bounded: discPass([view.terrain.low[1], view.terrain.high[1]]),
    unbounded: discPass(undefined),
  };
}

/** Medians of interleaved passes, after one to warm up. */
window.measure = async ({ terrains, passes }) => {
  const device = await requestDevice();
  const frames = [];
  for (const { name, source, withPeer } of terrains) {
    const view = await homeView(source);
    const kinds = {
      ...demoFrames(device, view),
      ...(withPeer && { three: await threeFrame(view, document.createElement('canvas')) }),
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
