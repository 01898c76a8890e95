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
export function drawView(device, view) {
  const renderer = new Renderer(device);
  while (!renderer.upload(view.terrain));
  return renderer.drawScene(view, view.terrain.lighting, FULL).targets;
}
