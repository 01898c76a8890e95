import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import '@babylonjs/core/Culling/ray.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4, Vector3, Viewport } from '@babylonjs/core/Maths/math.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { FxaaPostProcess } from '@babylonjs/core/PostProcesses/fxaaPostProcess.js';
import { DefaultRenderingPipeline } from '@babylonjs/core/PostProcesses/RenderPipeline/Pipelines/defaultRenderingPipeline.js';
import { Scene } from '@babylonjs/core/scene.js';
import { attach } from 'depthpick/babylon';
import { BESIDE, BOXES, EYE, PARENT, SKY, VIEWPORT } from './scene.js';

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;

export const SETUPS = [
  { rightHanded: true },
  { rightHanded: true, orthographic: true, effect: true },
  { reversed: true },
  { reversed: true, antialias: true, effect: true, rightHanded: true },
  { reversed: true, orthographic: true },
  { logarithmic: true },
  { logarithmic: true, antialias: true },
  { pipeline: true, antialias: true },
  { skyBox: true },
  { overlay: true, effect: true },
];
export const REFUSED = [
  [{ webgl: true }, /WebGL engine.*WebGPUEngine/],
  [{ logarithmic: 'one' }, /logarithmic depth on “box 0” but not on “box 2”/],
  [{ moved: true }, /this version of Babylon.js, which has no _rttRenderPassWrapper.*9\.37/],
];

export async function start(canvas, setup) {
  const engine = setup.webgl ? new NullEngine() : new WebGPUEngine(canvas, { antialias: Boolean(setup.antialias) });
  await engine.initAsync?.();
  engine.useReverseDepthBuffer = Boolean(setup.reversed);
  const scene = new Scene(engine);
  scene.useRightHandedSystem = Boolean(setup.rightHanded);
  scene.clearColor = new Color4(...SKY, 1);
  const addBox = (name, [width, height, depth], color) => {
    const box = CreateBox(name, { width, height, depth }, scene);
    box.material = Object.assign(new StandardMaterial(name, scene), { disableLighting: true, emissiveColor: color });
    return box;
  };
  const boxes = (setup.boxes ?? BOXES).map(({ center, size, grey }, i) => {
    const box = addBox(`box ${i}`, size, new Color3(grey, grey, grey));
    box.position.set(...center);
    box.material.useLogarithmicDepth = setup.logarithmic === true || (setup.logarithmic === 'one' && i === 0);
    return box;
  });
  // A later group starts on clear depth.
  if (setup.overlay) boxes[1].renderingGroupId = 1;
  if (setup.skyBox) {
    const sky = Object.assign(addBox('sky', [150, 150, 150], new Color3(...SKY)), {
      infiniteDistance: true,
      isPickable: false,
    });
    sky.material.backFaceCulling = false;
  }

  const camera = Object.assign(new TargetCamera('camera', new Vector3(...EYE), scene), { minZ: 0.5, maxZ: 200 });
  camera.setTarget(Vector3.Zero());
  if (setup.orthographic)
    Object.assign(camera, { mode: 1, orthoLeft: -12, orthoRight: 12, orthoTop: 8, orthoBottom: -8 });
  if (setup.parent) {
    camera.parent = new TransformNode('parent', scene);
    camera.parent.position.set(...PARENT);
    camera.parent.rotation.y = 0.3;
  }
  if (setup.viewport) camera.viewport = new Viewport(...VIEWPORT);
  if (setup.second) {
    const other = Object.assign(new TargetCamera('other', new Vector3(0, 3, -9), scene), {
      viewport: new Viewport(...BESIDE),
    });
    scene.activeCameras = [camera, other];
  }
  if (setup.effect) new FxaaPostProcess('fxaa', 1, camera).samples = setup.antialias ? 4 : 1;
  if (setup.pipeline)
    Object.assign(new DefaultRenderingPipeline('effects', true, scene, [camera]), { samples: 4, sharpenEnabled: true });
  let draws = 0;
  boxes[0]?.onBeforeDrawObservable.add(() => (draws += Number(scene.activeCamera === camera)));
  const draw = () => {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };

  return {
    scene,
    camera,
    leftHanded: !setup.rightHanded,
    device: engine._device,
    hosts: [engine, scene, camera, engine._mainRenderPassWrapper?.renderPassDescriptor.depthStencilAttachment],
    listeners: () =>
      Object.values(scene).reduce(
        (sum, member) => sum + (member?.observers?.filter((one) => !one._willBeUnregistered).length ?? 0),
        0,
      ),
    duringNextFrame: (call) => scene.onBeforeDrawPhaseObservable.addOnce(call),
    attach: () =>
      attach(
        setup.moved
          ? Object.create(scene, { getEngine: { value: () => Object.create(engine, { _rttRenderPassWrapper: {} }) } })
          : scene,
      ),
    resize: (width, height, ratio) => engine.setSize(width * ratio, height * ratio),
    async frame() {
      await scene.whenReadyAsync();
      while (camera._postProcesses.some((effect) => effect && !effect.isReady()))
        await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      draws = 0;
      draw();
      return draws;
    },
    cpuPick: (u, v) =>
      scene.pick(u * canvas.width, v * canvas.height, undefined, false, camera).pickedPoint?.asArray() ?? null,
    dispose: () => engine.dispose(),
  };
}
