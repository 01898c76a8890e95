import { attach } from 'depthpick/three';
import { bloom } from 'three/addons/tsl/display/BloomNode.js';
import { ao } from 'three/addons/tsl/display/GTAONode.js';
import { ssaaPass } from 'three/addons/tsl/display/SSAAPassNode.js';
import { traa } from 'three/addons/tsl/display/TRAANode.js';
import * as TSL from 'three/tsl';
import * as THREE from 'three/webgpu';
import { assert } from '../hosts/host.js';
import { drawFrames, watchReports } from './rig.js';
import { SKY } from './scene.js';
import { GLOW, lacksReversedDepth, startThree, VOLUME } from './three-rig.js';

export const SETUPS = [
  { reversed: true },
  { reversed: true, antialias: true, orthographic: true },
  { logarithmic: true },
  { logarithmic: true, antialias: true, effect: true },
  { logarithmic: true, orthographic: true },
  { linearOutput: true },
  { linearOutput: true, antialias: true, viewport: true },
  { toneMapping: true },
  { weapon: true },
  { weapon: true, linearOutput: true, antialias: true },
  { effect: true, glow: true },
  { effect: true, volume: true },
  { effect: true, normals: true },
  { effect: true, jitter: true },
  { group: true },
  { byHand: 'quad' },
  { byHand: 'plane' },
  { byHand: 'copy', named: true },
  { mirror: true },
  { bundle: true },
  { skyNode: true },
  { wireframe: true },
  { depthPrepass: true },
  { scissor: true },
  { clearWithin: true },
  { manyViews: true, anyCamera: true },
  { boundEarly: true },
  { effect: true, supersampled: true, jitter: true },
];
export const FEATURES = [
  ...['antialias', 'orthographic', 'parent', 'anyCamera', 'group', 'thumbnail', 'handle', 'pane', 'shadows', 'mirror'],
  ['effect', 'effect glow', 'effect volume', 'weapon', 'weapon linearOutput', 'overlay', 'viewport second'],
];
/** The unit is in the bundle. */
export const cannotExclude = (setup) => setup.bundle && !setup.webgl;
/** With nothing attached, r181 logs errors for these. */
export const cannotDraw = (setup) =>
  lacksReversedDepth(setup) ||
  (THREE.REVISION === '181' &&
    (setup.byHand === 'copy' ||
      ['volume', 'normals', 'mirror', 'wireframe', 'depthPrepass'].some((name) => setup[name])));
export const ownChecks = (on) => ({
  'WebGPU: an excluded object in a bundle is reported': on({ bundle: true }, async (rig) => {
    const [picking, reports] = [rig.attach(), watchReports()];
    picking.exclude = [rig.unit];
    await drawFrames(rig, 2, picking);
    assert(reports.length === 1 && reports[0].includes('BundleGroup'), `reported: ${reports}`);
  }),
});
export const REFUSED = [
  [{ moved: true }, /this version of three.js, which has no backend.utils.getCurrentColorFormat.*r187/, 'webgpu'],
  [{ byHand: 'copy' }, /isn’t seen to reach the canvas.*`pass`/],
  [{ byHand: 'monitor' }, /texture of a mesh.*`pass`/],
  [{ effect: true, transition: true, anyCamera: true }, /mixes the pictures of several cameras.*`pass`/],
  [{ noDepth: true }, /no depth buffer/],
];

const only = (layer) => Object.assign(new THREE.Layers(), { mask: 1 << layer });

function decorate(scene, boxes, setup) {
  if (setup.skyNode) scene.backgroundNode = TSL.color(...SKY);
  if (setup.mirror) {
    const reflection = TSL.reflector({ resolutionScale: 1 });
    scene.add(reflection.target.translateZ(-1.5));
    boxes[2].material = new THREE.MeshBasicNodeMaterial({ colorNode: reflection.mul(0.001).add(0.4) });
  }
}

function createPipeline(renderer, scene, camera, other, setup, hidden) {
  const pass = (by = camera, options) => TSL.pass(scene, by, options);
  const main = pass();
  if (setup.halfSize) main.setResolutionScale(0.5);
  const glow = setup.glow && pass().setLayers(only(GLOW));
  if (glow) hidden.push(glow.renderTarget);
  let output = main.add(bloom(glow || main, 0.0005));
  if (setup.volume) output = output.add(pass(camera, { depthBuffer: false }).setLayers(only(VOLUME)).mul(0.0005));
  if (setup.transition) output = TSL.mix(main, pass(other), 0.5);
  if (setup.supersampled) {
    output = Object.assign(ssaaPass(scene, camera), { sampleLevel: 5 });
  } else if (setup.jitter) {
    main.setMRT(TSL.mrt({ output: TSL.output, velocity: TSL.velocity }));
    output = traa(main.getTextureNode('output'), main.getTextureNode('depth'), main.getTextureNode('velocity'), camera);
  }
  if (setup.normals) {
    const prepass = pass().setMRT(TSL.mrt({ output: TSL.normalView }));
    const occlusion = ao(prepass.getTextureNode('depth'), prepass.getTextureNode(), camera).getTextureNode().r;
    output = main.mul(occlusion.mul(0.004).add(0.996));
    hidden.push(prepass.renderTarget);
  }
  return new (THREE.RenderPipeline ?? THREE.PostProcessing)(renderer, output);
}

/** Draws the scene into a target, and then shows that in one of several ways. */
function createByHand(renderer, way) {
  const [target, copy] = [0, 1].map(() => new THREE.RenderTarget(1, 1, { type: THREE.HalfFloatType }));
  const shown = TSL.texture((way === 'copy' ? copy : target).texture, TSL.screenUV);
  const material = new THREE.MeshBasicNodeMaterial({ colorNode: shown });
  const quad = new THREE.QuadMesh(material);
  const plane = new THREE.Mesh(
    way === 'monitor' ? new THREE.CircleGeometry(2) : new THREE.PlaneGeometry(2, 2),
    material,
  );
  const draw = (scene, camera, isCached) => {
    if (isCached) return quad.render(renderer);
    for (const each of [target, copy]) each.setSize(renderer.domElement.width, renderer.domElement.height);
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);
    if (way === 'copy') renderer.initTexture(copy.texture);
    if (way === 'copy') renderer.copyTextureToTexture(target.texture, copy.texture);
    if (way === 'plane' || way === 'monitor') renderer.render(plane, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
    else quad.render(renderer);
  };
  return { target, draw };
}

export async function start(canvas, setup) {
  const renderer = new THREE.WebGPURenderer({
    canvas,
    antialias: setup.antialias,
    depth: !setup.noDepth,
    stencil: setup.stencil,
    reversedDepthBuffer: setup.reversed,
    logarithmicDepthBuffer: setup.logarithmic,
    forceWebGL: setup.webgl,
  });
  await renderer.init();
  return startThree(THREE, renderer, setup, {
    attach,
    gl: renderer.backend.gl,
    createPipeline,
    createByHand,
    decorate: (scene, boxes) => decorate(scene, boxes, setup),
    read: (target) => renderer.readRenderTargetPixelsAsync(target, 0, 0, target.width, target.height),
  });
}
