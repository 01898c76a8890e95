import * as B from '@babylonjs/core';
import { attach, autoDepth } from 'depthpick/babylon';
import { babylonCrowd } from './crowds.js';
import { babylonUnits } from './units.js';
import { BESIDE, boxesOf, EYE, HANDLE, OTHER_EYE, PARENT, SKY, VIEWPORT } from './scene.js';

B.Logger.LogLevels = B.Logger.WarningLogLevel | B.Logger.ErrorLogLevel;

export const SETUPS = [
  { rightHanded: true },
  { rightHanded: true, orthographic: true, effect: true },
  { reversed: true },
  { reversed: true, antialias: true, effect: true, rightHanded: true },
  { reversed: true, orthographic: true },
  { logarithmic: true },
  { logarithmic: true, antialias: true },
  { pipeline: true, antialias: true },
  { overlay: true, effect: true },
  { skyBox: true },
  { skyBox: true, skyFirst: true, antialias: true, keepColor: true },
  { skyBox: true, skyFirst: true, worldGroup: true },
  { skyBox: true, reversed: true, sun: true },
  { sun: true },
  { defaultSky: true },
  { defaultSky: 'fixed' },
  { transparency: true, pane: true },
  { outputTarget: 'layer' },
  { outputTarget: 'hidden', named: true, unseen: true },
  { customTarget: true },
  { occlusion: true, effect: true },
  { glow: true, effect: true },
  { mirror: true },
  { gizmo: true },
  { depthMap: true },
  { depthPrepass: true },
  { ownFarPlane: true },
  { boundEarly: true },
  { bundles: true, handle: true, sun: true },
];
export const FEATURES = [
  ...['antialias', 'parent', 'rightHanded', 'thumbnail', 'handle', 'pane', 'shadows', 'effect', 'gizmo', 'mirror'],
  ['sun', 'skyBox', 'skyBox sun skyFirst', 'defaultSky', 'orthographic', 'viewport second'],
  ['overlay', 'worldGroup', 'reversed'],
];
export const ORBITS = [{ kind: 'arc' }, { kind: 'arc', orthographic: true, rightHanded: true }];
export const REFUSED = [
  [{ webgl1: true }, /WebGL 2 context.* got WebGL 1/, 'webgl'],
  [{ logarithmic: 'one' }, /logarithmic depth on “box 0” but not on “box 2”/],
  [{ moved: true }, /this version of Babylon.js, which has no _rttRenderPassWrapper.*9\.37/, 'webgpu'],
  [{ outputTarget: 'hidden' }, /isn’t seen to reach the canvas.*`pass`/],
];

export { babylonChecks as ownChecks } from './babylon-checks.js';

function createScene(engine, setup) {
  const scene = new B.Scene(engine);
  scene.useRightHandedSystem = Boolean(setup.rightHanded);
  scene.clearColor = new B.Color4(...SKY, 1);
  scene.autoClear = !setup.keepColor;
  const addBox = (name, { center = [0, 0, 0], size: [width, height, depth] }, color) => {
    const box = B.CreateBox(name, { width, height, depth }, scene);
    const emissiveColor = new B.Color3(...color);
    box.material = Object.assign(new B.StandardMaterial(name, scene), { disableLighting: true, emissiveColor });
    box.position.set(...center);
    return Object.assign(box, { isPickable: name.startsWith('box') });
  };
  const addSky = () => {
    const sky = Object.assign(addBox('sky', { size: [150, 150, 150] }, SKY), { infiniteDistance: true });
    sky.material.backFaceCulling = false;
  };
  // Opaque meshes are drawn in the order of their materials.
  if (setup.skyBox && setup.skyFirst) addSky();
  const boxes = boxesOf(setup).map((shape, i) => {
    // Smaller than the floor is far, and beside it in the view.
    if (setup.sun && i === 1)
      addBox('sun', { center: [-22, -9, -30], size: [5, 5, 5] }, [1, 1, 0]).infiniteDistance = true;
    const box = addBox(`box ${i}`, shape, [shape.grey, shape.grey, shape.grey]);
    box.material.useLogarithmicDepth = setup.logarithmic === true || (setup.logarithmic === 'one' && i === 0);
    box.material.needDepthPrePass = Boolean(setup.depthPrepass);
    return Object.assign(box, { renderingGroupId: setup.worldGroup ? 1 : 0 });
  });
  if (setup.skyBox && !setup.skyFirst) addSky();
  // A later group starts on clear depth.
  if (setup.overlay) boxes[1].renderingGroupId = 1;
  if (setup.ownFarPlane) boxes[1].ignoreCameraMaxZ = true;
  if (setup.pane && !setup.transparency) {
    Object.assign(boxes.at(-1), { alphaIndex: 2 });
    Object.assign(boxes.at(-1).material, { alpha: 0.999, forceDepthWrite: true });
  }
  if (setup.handle) {
    const handle = Object.assign(addBox('handle', HANDLE, [0, 1, 0]), { alphaIndex: 1 });
    handle.renderingGroupId = boxes[0].renderingGroupId;
    Object.assign(handle.material, { alpha: 0.999, depthFunction: B.Constants.ALWAYS });
  }
  if (setup.transparency) addBox('glass', { center: [-5, 1, 5], size: [1, 1, 1] }, [1, 1, 1]).material.alpha = 0.02;
  return { scene, boxes };
}

function addCamera(scene, name, eye) {
  const camera = Object.assign(new B.TargetCamera(name, new B.Vector3(...eye), scene), { minZ: 0.5, maxZ: 200 });
  camera.setTarget(B.Vector3.Zero());
  return camera;
}

export async function start(canvas, setup) {
  const engine = setup.webgl
    ? new B.Engine(canvas, Boolean(setup.antialias), { disableWebGL2Support: setup.webgl1 })
    : new B.WebGPUEngine(canvas, { antialias: Boolean(setup.antialias) });
  await engine.initAsync?.();
  engine.useReverseDepthBuffer = Boolean(setup.reversed);
  if (setup.bundles) engine.compatibilityMode = false;
  const { scene, boxes } = createScene(engine, setup);

  const [camera, other] = [addCamera(scene, 'camera', EYE), addCamera(scene, 'other', OTHER_EYE)];
  if (setup.orthographic)
    Object.assign(camera, { mode: 1, orthoLeft: -12, orthoRight: 12, orthoTop: 8, orthoBottom: -8 });
  if (setup.parent) {
    camera.parent = new B.TransformNode('parent', scene);
    camera.parent.position.set(...PARENT);
    camera.parent.rotation.y = 0.3;
  }
  if (setup.viewport) camera.viewport = new B.Viewport(...VIEWPORT);
  if (setup.second) scene.activeCameras = [camera, Object.assign(other, { viewport: new B.Viewport(...BESIDE) })];
  if (setup.effect) new B.FxaaPostProcess('fxaa', setup.halfSize ? 0.5 : 1, camera).samples = setup.antialias ? 4 : 1;
  if (setup.pipeline)
    Object.assign(new B.DefaultRenderingPipeline('all', true, scene, [camera]), { samples: 4, sharpenEnabled: true });
  if (setup.defaultSky) {
    const faces = Array(6).fill(new Uint8Array([25, 51, 102, 255]));
    const sky = scene.createDefaultSkybox(new B.RawCubeTexture(scene, faces, 1), false, 150, 0, false);
    sky.infiniteDistance = setup.defaultSky !== 'fixed';
  }
  if (setup.transparency) scene.useOrderIndependentTransparency = true;
  if (setup.occlusion) new B.SSAO2RenderingPipeline('ao', scene, 1, [camera]).totalStrength = 0.01;
  if (setup.glow) new B.GlowLayer('glow', scene).intensity = 0.002;
  if (setup.depthMap) scene.enableDepthRenderer(camera);
  if (setup.shadows) {
    const light = new B.DirectionalLight('light', new B.Vector3(1, -2, 1), scene);
    new B.ShadowGenerator(64, light).addShadowCaster(boxes[1]);
  }
  if (setup.mirror) {
    const mirror = Object.assign(new B.MirrorTexture('mirror', 64, scene), { level: 0, renderList: [boxes[0]] });
    boxes[2].material.reflectionTexture = Object.assign(mirror, { mirrorPlane: new B.Plane(0, 0, -1, -1.5) });
  }
  const utility = setup.gizmo && new B.UtilityLayerRenderer(scene);
  if (utility) {
    utility.setRenderCamera(camera);
    const ghost = B.CreateBox('ghost', { size: 4 }, utility.utilityLayerScene);
    ghost.material = Object.assign(new B.StandardMaterial('ghost', ghost.getScene()), { disableColorWrite: true });
  }

  const addTarget = (size, by) => {
    const target = new B.RenderTargetTexture('target', size, scene, false, true);
    if (by) scene.customRenderTargets.push(Object.assign(target, { activeCamera: by, renderList: [...boxes] }));
    return target;
  };
  const thumbnail = setup.thumbnail && addTarget({ width: 96, height: 64 }, other);
  const picture = (setup.outputTarget || setup.customTarget) && addTarget(64, setup.customTarget && camera);
  if (picture) {
    const screen = Object.assign(addCamera(scene, 'screen', EYE), { layerMask: 0x10000000 });
    if (setup.outputTarget) camera.outputRenderTarget = picture;
    scene.activeCameras = { layer: [camera, screen], hidden: [camera] }[setup.outputTarget] ?? [screen];
    if (setup.outputTarget !== 'hidden')
      Object.assign(new B.Layer('picture', null, scene, false), { texture: picture, layerMask: screen.layerMask });
  }

  const boundRender = scene.render.bind(scene);
  const shown = { scene, camera };
  let draws = 0;
  boxes[0]?.onBeforeDrawObservable.add(() => (draws += Number(scene.activeCamera === camera)));
  const draw = () => {
    engine.beginFrame();
    if (setup.boundEarly) boundRender();
    else shown.scene.render();
    engine.endFrame();
  };
  let isWarm = false;

  return {
    scene,
    camera,
    boxes,
    leftHanded: !setup.rightHanded,
    alwaysAnyCamera: true,
    encodesByPower: true,
    blendsLinearLight: () => Boolean(setup.pipeline),
    device: engine._device,
    gl: engine._gl,
    hosts: [engine, scene, camera, engine._mainRenderPassWrapper?.renderPassDescriptor.depthStencilAttachment ?? {}],
    listeners: () =>
      Object.values(scene).reduce(
        (sum, member) => sum + (member?.observers?.filter((one) => !one._willBeUnregistered).length ?? 0),
        0,
      ),
    duringNextFrame: (call) => scene.onBeforeDrawPhaseObservable.addOnce(call),
    attach: (options) =>
      attach(
        setup.moved
          ? Object.create(scene, { getEngine: { value: () => Object.create(engine, { _rttRenderPassWrapper: {} }) } })
          : scene,
        { pass: setup.named && picture, ...options },
      ),
    resize(width, height, ratio) {
      engine.setSize(width * ratio, height * ratio);
      if (picture) picture.resize({ width: canvas.width, height: canvas.height });
    },
    /** In the terms of orbit-checks.js. */
    orbit() {
      const arc = Object.assign(new B.ArcRotateCamera('arc', 0, 1, 1, B.Vector3.Zero(), scene), {
        minZ: 0.5,
        maxZ: 200,
      });
      for (const name of ['mode', 'orthoLeft', 'orthoRight', 'orthoTop', 'orthoBottom']) arc[name] = camera[name];
      // The engine's own setting went with the rig's resize, and the browser would take a drag for a scroll.
      canvas.style.touchAction = 'none';
      arc.upperBetaLimit = 1.5;
      arc.setPosition(new B.Vector3(...EYE));
      (scene.activeCamera = shown.camera = arc).attachControl();
      const forward = () => (arc.getViewMatrix(true), arc.target.subtract(arc.position).normalize());
      return {
        controls: arc,
        autoDepth,
        panButton: 'right',
        panFingers: 2,
        settings: () =>
          String([arc.lowerRadiusLimit, arc.wheelDeltaPercentage, arc.panningSensibility, arc.useNaturalPinchZoom]),
        settle() {
          for (let step = 0; step < 300; step++) {
            arc.update();
            arc.getViewMatrix();
          }
        },
        pose: () => ({
          view: [...forward().asArray(), ...arc.position.asArray()],
          distance: arc.radius,
          height: arc.position.y,
        }),
        save() {
          const own = {
            alpha: arc.alpha,
            beta: arc.beta,
            radius: arc.radius,
            orthoLeft: arc.orthoLeft,
            orthoRight: arc.orthoRight,
            orthoTop: arc.orthoTop,
            orthoBottom: arc.orthoBottom,
          };
          const target = arc.target.clone();
          return () => (arc.setTarget(target.clone()), Object.assign(arc, own));
        },
        depthOf: (point) => forward().dot(new B.Vector3(...point).subtract(arc.position)),
      };
    },
    addCrowd: (kinds) => babylonCrowd(B, scene, kinds),
    /** A frame with none of the waiting. */
    draw,
    moveCamera: (dx) => (camera.position.x += dx),
    restoring: () => new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve)),
    showOtherCamera: () => (scene.activeCamera = shown.camera = other),
    showOtherScene(isEmpty) {
      shown.scene = createScene(engine, isEmpty ? { boxes: [] } : {}).scene;
      addCamera(shown.scene, 'camera', EYE);
    },
    unit: boxes[1],
    lookThroughUnit: (isOn) => (boxes[1].isPickable = !isOn),
    addUnits: (places) => babylonUnits(B, scene, places),
    readHidden: async () => (thumbnail ? [...(await thumbnail.readPixels())] : []),
    async frame() {
      // Effects load their shaders in the course of the first frames.
      const isLoading = () =>
        camera._postProcesses.some((effect) => effect && !effect.isReady()) || !engine.areAllEffectsReady();
      await shown.scene.whenReadyAsync(true);
      await utility?.utilityLayerScene?.whenReadyAsync();
      for (; !isWarm || isLoading(); isWarm = true) {
        await new Promise(requestAnimationFrame);
        draw();
      }
      await new Promise(requestAnimationFrame);
      draws = 0;
      draw();
      return draws;
    },
    cpuPick: (u, v) =>
      scene.pick(u * canvas.width, v * canvas.height, undefined, false, shown.camera).pickedPoint?.asArray() ?? null,
    dispose: () => engine.dispose(),
  };
}
