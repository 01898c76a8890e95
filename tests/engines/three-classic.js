// three.js's WebGLRenderer.
import { attach } from 'depthpick/three';
import * as POST from 'postprocessing';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { Reflector } from 'three/addons/objects/Reflector.js';
import { threeOrbit } from './three-orbit.js';
import { lacksReversedDepth, startThree } from './three-rig.js';

export const SETUPS = [
  { stencil: true },
  { stencil: true, antialias: true },
  { reversed: true },
  { logarithmic: true },
  { logarithmic: true, antialias: true, effect: true },
  { toneMapping: true },
  { weapon: true, antialias: true },
  { effect: true, normals: true },
  { effect: true, library: true },
  { effect: true, library: true, antialias: true, normals: true },
  { group: true },
  { effect: true, ratio: 1.37, fractional: true },
  { mirror: true },
  { glass: true },
  { wireframe: true },
  { depthPrepass: true },
  { scissor: true },
  { preserve: true, viewport: true, second: true },
];
export const FEATURES = [
  ...['antialias', 'stencil', 'orthographic', 'parent', 'anyCamera', 'group', 'thumbnail', 'handle', 'pane', 'shadows'],
  ['effect', 'effect library', 'weapon', 'overlay', 'viewport second'],
];
export const ORBITS = [
  ...['OrbitControls', 'MapControls', 'CameraControls'].flatMap((kind) => [{ kind }, { kind, orthographic: true }]),
  { kind: 'OrbitControls', zoom: 1.25 },
];
export const REFUSED = [
  [{ noDepth: true }, /no depth buffer/],
  [{ boundEarly: true }, /bound before attach/],
];

export { composerChecks as ownChecks } from './composer-checks.js';
export const cannotDraw = lacksReversedDepth;

function createComposer(renderer, scene, camera, _other, setup, hidden) {
  const samples = setup.antialias ? 4 : 0;
  if (setup.library) {
    const composer = new POST.EffectComposer(renderer, {
      multisampling: samples,
      frameBufferType: THREE.HalfFloatType,
    });
    composer.addPass(new POST.RenderPass(scene, camera));
    const normals = setup.normals && new POST.NormalPass(scene, camera);
    if (normals) composer.addPass(normals);
    composer.addPass(new POST.EffectPass(camera, new POST.BloomEffect({ intensity: 0.02 })));
    if (normals) hidden.push(normals.renderTarget);
    const setSize = (width, height) => composer.setSize(width, height, false);
    return { render: () => composer.render(), setSize };
  }
  const composer = new EffectComposer(
    renderer,
    new THREE.WebGLRenderTarget(4, 4, { type: THREE.HalfFloatType, samples }),
  );
  composer.addPass(new RenderPass(scene, camera));
  if (setup.normals) composer.addPass(Object.assign(new GTAOPass(scene, camera), { blendIntensity: 0.004 }));
  composer.addPass(new UnrealBloomPass(new THREE.Vector2(64, 64), 0.0001, 0, 0));
  composer.addPass(new OutputPass());
  const setSize = () => (
    composer.setPixelRatio(setup.fractional ? 0.9989 : setup.halfSize ? 0.5 : 1),
    composer.setSize(renderer.domElement.width, renderer.domElement.height)
  );
  return { render: () => composer.render(), setSize };
}

export function start(canvas, setup) {
  const renderer = new THREE.WebGLRenderer({
    canvas,
    antialias: setup.antialias,
    stencil: setup.stencil,
    depth: !setup.noDepth,
    preserveDrawingBuffer: setup.preserve,
    reversedDepthBuffer: setup.reversed,
    logarithmicDepthBuffer: setup.logarithmic,
  });
  const rig = startThree(THREE, renderer, setup, {
    attach,
    gl: renderer.getContext(),
    createPipeline: createComposer,
    decorate(scene, boxes) {
      if (setup.glass) boxes[2].material = new THREE.MeshPhysicalMaterial({ transmission: 0.2, emissive: 0x888888 });
      if (setup.mirror)
        scene.add(new Reflector(new THREE.PlaneGeometry(2, 2)).translateX(3).translateY(1.5).translateZ(-1.6));
    },
    read(target) {
      const { width, height } = target;
      const bytes = new Uint8Array(4 * width * height);
      renderer.readRenderTargetPixels(target, 0, 0, width, height, bytes);
      return bytes;
    },
  });
  return { ...rig, orbit: (setup) => threeOrbit(setup, rig.camera, canvas) };
}
