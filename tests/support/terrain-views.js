// Terrain drawn by the demo's renderer, for whatever is to be draped on it.
import { homeCamera } from '../../src/demo/model/camera/home.ts';
import { viewOf } from '../../src/demo/model/camera/view.ts';
import { FULL } from '../../src/demo/model/quality.ts';
import { Schema } from '../../src/demo/model/schema.ts';
import { terrainOf } from '../../src/demo/model/terrain/terrain.ts';
import { Renderer } from '../../src/demo/renderer/renderer.ts';
import { runJob } from '../../src/demo/shell/loading/jobs.ts';

export async function loadTerrain(source) {
  const { result, failure } = await runJob(source, new AbortController().signal);
  if (failure) throw new Error(failure);
  return terrainOf(result);
}

/** The demo's first view, unless a camera is given. A view keeps only the scene's settings, so all come beside it. */
export function viewOn(terrain, width, height, { camera, ...changed } = {}) {
  const settings = { ...new Schema([]).settings(terrain, width / height), ...changed };
  camera ??= homeCamera(terrain, settings.exaggeration, width / height);
  return { view: viewOf({ terrain, settings, camera, width, height }), settings };
}

/** Returns the colour and depth textures. */
export function drawView(device, view, tolerance = FULL.tolerance) {
  const renderer = new Renderer(device);
  while (!renderer.upload(view.terrain));
  return renderer.drawScene(view, view.terrain.lighting, { ...FULL, tolerance }).targets;
}

/** Views toward the north, for heights that aren't exaggerated. */
export function camerasOver({ field, high, extent }) {
  const at = (x, z, above, pitch) => {
    const eye = [x * high[0], field.heightAt(x * high[0], z * high[2]) + above, z * high[2]];
    return { eye, yaw: 0, pitch, focus: extent };
  };
  const ridge = Array.from({ length: 100 }, (_, i) => at(0.2 + 0.006 * i, 0.85, 30, -10));
  return {
    above: at(0.5, 0.5, 0.6 * extent, -90),
    raised: at(0.5, 0.99, 0.2 * extent, -35),
    ridge: ridge.reduce((best, next) => (next.eye[1] > best.eye[1] ? next : best)),
    ground: at(0.6, 0.5, 2, 0),
  };
}
