// One engine's test rig with a crowd of meshes, bare or attached. run.js calls these in turn on several such pages.

const RIGS = {
  three: () => import('../../engines/three.js'),
  classic: () => import('../../engines/three-classic.js'),
  babylon: () => import('../../engines/babylon.js'),
  playcanvas: () => import('../../engines/playcanvas.js'),
};

let rig, picking;

/** So that no frame waits for the one before it. */
async function done() {
  const { gl, device } = rig;
  if (!gl) return device.queue.onSubmittedWorkDone();
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) await new Promise(requestAnimationFrame);
  gl.deleteSync(fence);
}

/** How long the thread was held by one frame, from its animation callback to the last of its microtasks. */
async function timeFrame() {
  const began = new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  await (rig.draw ? new Promise(requestAnimationFrame).then(rig.draw) : rig.frame());
  const time = performance.now() - (await began);
  await done();
  return time;
}

window.setUp = async ({ name, webgl, meshes, width, height }) => {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  document.body.replaceChildren(canvas);
  rig = await (await RIGS[name]()).start(canvas, { webgl });
  rig.resize(width, height, 1);
  window.addMeshes(meshes);
  await rig.frame();
  await done();
};

window.addMeshes = (count) => rig.addCrowd(Array(count).fill('opaque'));

window.attach = () => void (picking = rig.attach());

window.setCursor = (cursor) => void (picking.cursor = cursor);

window.prepare = () => picking.prepare();

/** Rings of a few pixels, all in view. */
window.setDiscs = (count, heightBand) => {
  const side = Math.ceil(Math.sqrt(count));
  picking.discs = Array.from({ length: count }, (_, i) => ({
    center: [(14 * ((i % side) + 0.5)) / side - 7, 0, (14 * (Math.floor(i / side) + 0.5)) / side - 7],
    radius: 0.06,
    innerRadius: 0.04,
    color: [i / count, 0.5, 0.25, 1],
    heightBand: heightBand ?? undefined,
  }));
};

window.timeFrames = async (count) => {
  const times = [];
  while (times.length < count) times.push(await timeFrame());
  return times;
};

window.drapes = () => picking.inspect().renders.reduce((sum, { drapes }) => sum + drapes, 0);
