import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { GPUPicker } from '@babylonjs/core/Collisions/gpuPicker.js';

export { start } from '../../engines/babylon.js';

export function addHills(rig, { hills, x, y, width, height }) {
  const { position, normal } = hills.attributes;
  const mesh = new Mesh('hills', rig.scene);
  Object.assign(new VertexData(), {
    positions: position.array,
    normals: normal.array,
    indices: hills.index.array.toReversed(),
  }).applyToMesh(mesh);
  mesh.material = Object.assign(rig.scene.defaultMaterial, { backFaceCulling: false });
  const picker = new GPUPicker();
  picker.setPickingList([mesh]);
  return {
    'scene.pick': () => rig.cpuPick(x / width, y / height),
    GPUPicker: () => whileDrawing(rig, picker.pickAsync(x, y)),
  };
}

/** Babylon's GPUPicker answers only in the course of a frame. The frame's own drawing is left out of its time. */
async function whileDrawing({ scene }, pending) {
  let isDone = false;
  void pending.finally(() => (isDone = true));
  const engine = scene.getEngine();
  const { render } = scene.renderingManager;
  scene.renderingManager.render = () => {};
  while (!isDone) {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    await new Promise(requestAnimationFrame);
  }
  scene.renderingManager.render = render;
  return pending;
}
