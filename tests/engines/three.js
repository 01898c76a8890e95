import { attach } from 'depthpick/three';
import { bloom } from 'three/addons/tsl/display/BloomNode.js';
import { pass } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { BESIDE, BOXES, EYE, PARENT, SKY, VIEWPORT } from './scene.js';

export const SETUPS = [
  { reversed: true },
  { reversed: true, antialias: true, orthographic: true },
  { logarithmic: true },
  { logarithmic: true, antialias: true, effect: true },
  { logarithmic: true, orthographic: true },
  { linearOutput: true },
  { linearOutput: true, antialias: true, viewport: true },
  { toneMapping: true },
];
export const REFUSED = [
  [{ webgl: true }, /WebGL renderer.*WebGPURenderer/],
  [{ moved: true }, /this version of three.js, which has no backend.utils.getCurrentColorFormat.*r187/],
];

export async function start(canvas, setup) {
  const renderer = new THREE.WebGPURenderer({
    canvas,
    antialias: setup.antialias,
    reversedDepthBuffer: setup.reversed,
    logarithmicDepthBuffer: setup.logarithmic,
    forceWebGL: setup.webgl,
  });
  if (!setup.webgl) await renderer.init();
  if (setup.linearOutput) renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  if (setup.toneMapping) renderer.toneMapping = THREE.ACESFilmicToneMapping;
  if (setup.moved) renderer.backend.utils = {};

  const scene = new THREE.Scene();
  scene.background = new THREE.Color(...SKY);
  for (const { center, size, grey } of setup.boxes ?? BOXES) {
    const material = new THREE.MeshBasicMaterial({ color: new THREE.Color(grey, grey, grey).convertSRGBToLinear() });
    scene.add(new THREE.Mesh(new THREE.BoxGeometry(...size).translate(...center), material));
  }
  const camera = setup.orthographic
    ? new THREE.OrthographicCamera(-12, 12, 8, -8, 0.5, 60)
    : new THREE.PerspectiveCamera(45, 1.5, 0.5, 200);
  if (setup.parent) {
    const parent = new THREE.Group().add(camera);
    parent.position.set(...PARENT);
    parent.rotation.y = 0.3;
    scene.add(parent);
  }
  camera.position.set(...EYE);
  camera.lookAt(0, 0, 0);
  const other = new THREE.PerspectiveCamera();
  other.position.set(0, 3, 9);

  let pipeline;
  if (setup.effect) {
    const color = pass(scene, camera);
    pipeline = new THREE.RenderPipeline(renderer, color.add(bloom(color, 0.05)));
  }
  let draws = 0;
  scene.children[0].onBeforeRender = (_renderer, _scene, by) => (draws += Number(by === camera));
  const aim = ([left, bottom, across, up]) => {
    const { x, y } = renderer.getSize(new THREE.Vector2());
    renderer.setViewport(left * x, (1 - bottom - up) * y, across * x, up * y);
  };
  const shown = setup.viewport ? VIEWPORT : [0, 0, 1, 1];
  const raycaster = new THREE.Raycaster();

  return {
    scene,
    renderer,
    camera,
    device: renderer.backend.device,
    hosts: [renderer, renderer.backend, scene, camera],
    duringNextFrame: (call) =>
      (scene.children[1].onBeforeRender = () => void (call(), delete scene.children[1].onBeforeRender)),
    attach: () => attach(renderer, scene, camera),
    resize: (width, height, ratio) => renderer.setDrawingBufferSize(width, height, ratio),
    async frame(picking) {
      // A pass is drawn once an animation frame.
      await new Promise(requestAnimationFrame);
      draws = 0;
      aim(shown);
      if (pipeline) pipeline.render();
      else if (picking) picking.render();
      else renderer.render(scene, camera);
      if (setup.second) {
        aim(BESIDE);
        renderer.render(scene, other);
      }
      if (setup.overlay) {
        renderer.autoClear = false;
        renderer.clearDepth();
        renderer.render(new THREE.Scene(), other);
        renderer.autoClear = true;
      }
      return draws;
    },
    cpuPick(u, v) {
      const [left, bottom, across, up] = shown;
      raycaster.setFromCamera(
        new THREE.Vector2((2 * (u - left)) / across - 1, (2 * (1 - v - bottom)) / up - 1),
        camera,
      );
      return raycaster.intersectObjects(scene.children, false)[0]?.point.toArray() ?? null;
    },
    dispose: () => setup.webgl || setup.moved || renderer.dispose(),
  };
}
