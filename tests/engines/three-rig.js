// What the rigs of three.js's two renderers share. `THREE` is the build that the renderer comes from.
import { threeCrowd } from './crowds.js';
import { threeUnits } from './units.js';
import { BESIDE, boxesOf, EYE, HANDLE, OTHER_EYE, PARENT, SKY, VIEWPORT } from './scene.js';

export const [WEAPON, GLOW, VOLUME] = [1, 2, 3];

/** Without that extension, a renderer warns and draws plain depth. */
export const lacksReversedDepth = ({ reversed, webgl }) =>
  reversed && webgl && !document.createElement('canvas').getContext('webgl2').getExtension('EXT_clip_control');

function createScene(THREE, setup) {
  const boxMesh = ({ center, size }, options) =>
    new THREE.Mesh(new THREE.BoxGeometry(...size).translate(...center), new THREE.MeshBasicMaterial(options));
  const scene = new THREE.Scene();
  const world = new (setup.bundle ? THREE.BundleGroup : THREE.Group)();
  scene.add(world).background = new THREE.Color(...SKY);
  const boxes = boxesOf(setup).map((box) => {
    const color = new THREE.Color(box.grey, box.grey, box.grey).convertSRGBToLinear();
    return Object.assign(boxMesh(box, { color }), { castShadow: true, receiveShadow: true });
  });
  world.add(...boxes);
  if (setup.weapon) boxes[1].layers.set(WEAPON);
  if (setup.clearWithin)
    Object.assign(boxes[1], { renderOrder: 9, onBeforeRender: (renderer) => renderer.clearDepth() });
  if (setup.glow) boxes[2].layers.enable(GLOW);
  if (setup.pane) Object.assign(boxes.at(-1), { renderOrder: 2 }).material.transparent = true;
  if (setup.volume) {
    const fog = boxMesh({ center: [0, 2, 0], size: [9, 4, 9] }, { color: 0x020202 });
    fog.layers.set(VOLUME);
    scene.add(fog);
  }
  if (setup.handle) {
    const handle = boxMesh(HANDLE, { color: 0x00ff00, depthTest: false, depthWrite: false, transparent: true });
    scene.add(Object.assign(handle, { renderOrder: 1 }));
  }
  if (setup.shadows) {
    scene.add(Object.assign(new THREE.DirectionalLight(), { castShadow: true }));
    boxes[2].material = new THREE.MeshLambertMaterial({ emissive: 0x888888 });
  }
  return { scene, world, boxes };
}

export function startThree(THREE, renderer, setup, { attach, gl, createPipeline, createByHand, decorate, read }) {
  if (setup.linearOutput) renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  if (setup.toneMapping) renderer.toneMapping = THREE.ACESFilmicToneMapping;
  if (setup.moved) renderer.backend.utils = {};
  renderer.shadowMap.enabled = Boolean(setup.shadows);

  const { scene, world, boxes } = createScene(THREE, setup);
  decorate(scene, boxes);
  const camera = setup.orthographic
    ? new THREE.OrthographicCamera(-12, 12, 8, -8, 0.5, 60)
    : new THREE.PerspectiveCamera(45, 1.5, 0.5, 200);
  if (setup.parent) {
    const parent = new THREE.Group().add(camera);
    parent.position.set(...PARENT);
    parent.rotation.y = 0.3;
    scene.add(parent);
  }
  const other = new THREE.PerspectiveCamera(45, 1.5, 0.5, 200);
  camera.position.set(...EYE);
  other.position.set(...OTHER_EYE);
  for (const each of [camera, other]) each.lookAt(0, 0, 0);

  const hidden = [];
  const pipeline = setup.effect && createPipeline(renderer, scene, camera, other, setup, hidden);
  const byHand = setup.byHand && createByHand?.(renderer, setup.byHand);
  const thumbnail = new (renderer.backend ? THREE.RenderTarget : THREE.WebGLRenderTarget)(96, 64);
  const atlas = Array.from({ length: setup.manyViews ? 40 : 0 }, () => thumbnail.clone());
  if (setup.thumbnail) hidden.push(thumbnail);
  const [wires, depthOnly] = [
    { wireframe: true, opacity: 0, transparent: true, depthWrite: false },
    { colorWrite: false },
  ].map((options) => new THREE.MeshBasicMaterial(options));
  const boundRender = renderer.render.bind(renderer);
  const shown = { scene, camera };
  let [draws, hasDrawn, drawInstead, depthRange] = [0, false, null, []];
  let unseen;
  boxes[0].onBeforeRender = (_renderer, _scene, by) => (draws += Number(by === camera));
  const pixelsOf = ([left, bottom, across, up]) => {
    const { x, y } = renderer.getSize(new THREE.Vector2());
    return [left * x, (1 - bottom - up) * y, across * x, up * y];
  };
  const part = setup.viewport ? VIEWPORT : [0, 0, 1, 1];
  const raycaster = new THREE.Raycaster();
  raycaster.layers.enableAll();

  /** Draws again over what is there. */
  const drawOver = (draw) => {
    const { background } = scene;
    Object.assign(scene, { background: null });
    renderer.autoClear = false;
    draw();
    renderer.autoClear = true;
    Object.assign(scene, { background, overrideMaterial: null });
  };
  const drawThumbnail = () => {
    renderer.setRenderTarget(thumbnail);
    camera.translateX(1);
    renderer.render(scene, camera);
    camera.translateX(-1).position.set(...EYE);
    camera.updateMatrixWorld();
    renderer.setRenderTarget(null);
  };
  const drawMain = (picking) => {
    if (pipeline) return pipeline.render();
    if (byHand) return byHand.draw(scene, camera, setup.cached && hasDrawn);
    if (setup.depthPrepass) {
      renderer.render(Object.assign(scene, { overrideMaterial: depthOnly }), camera);
      for (const { material } of boxes) material.depthWrite = false;
      return drawOver(() => renderer.render(Object.assign(scene, { overrideMaterial: null }), camera));
    }
    if (picking && setup.oldRender) return picking.render();
    if (setup.boundEarly) return boundRender(scene, camera);
    renderer.render(shown.scene, shown.camera);
  };

  return {
    scene,
    renderer,
    camera,
    other,
    boxes,
    device: renderer.backend?.device,
    gl,
    blendsLinearLight: () => (renderer.backend ? !setup.linearOutput : Boolean(setup.effect)),
    toneMapsDiscs: Boolean(renderer.backend && setup.toneMapping),
    tintFloor(color) {
      const own = boxes[0].material.color.clone();
      boxes[0].material.color.setRGB(...color, THREE.SRGBColorSpace);
      return () => boxes[0].material.color.copy(own);
    },
    /** From now on a frame is whatever `draw` draws. */
    drawWith: (draw) => (drawInstead = draw),
    setDepthRange: (...range) => (depthRange = range),
    hosts: [renderer, renderer.backend ?? {}, scene, camera],
    duringNextFrame: (call) => (boxes[1].onBeforeRender = () => void (call(), delete boxes[1].onBeforeRender)),
    attach: (options) =>
      attach(renderer, setup.group ? world : scene, setup.anyCamera ? undefined : camera, {
        pass: setup.named && byHand.target,
        ...options,
      }),
    resize(width, height, ratio) {
      renderer.setDrawingBufferSize(width, height, ratio);
      pipeline?.setSize?.(width, height);
    },
    addCrowd: (kinds) => threeCrowd(THREE, scene, kinds),
    moveCamera: (dx) => camera.translateX(dx),
    showOtherCamera: () => (shown.camera = other),
    showOtherScene: (isEmpty) => (shown.scene = isEmpty ? new THREE.Scene() : createScene(THREE, {}).scene),
    unit: boxes[1],
    lookThroughUnit: (isOn) => (unseen = isOn && boxes[1]),
    addUnits: (places) => threeUnits(THREE, scene, places),
    readHidden: async () => {
      return (await Promise.all(hidden.map(read))).flatMap((values) => [...values]);
    },
    async frame(picking) {
      // A pass is drawn once an animation frame.
      await new Promise(requestAnimationFrame);
      draws = 0;
      if (drawInstead) return (drawInstead(), draws);
      if (setup.thumbnail) drawThumbnail();
      for (const cell of atlas) {
        renderer.setRenderTarget(cell);
        renderer.render(scene, other);
        renderer.setRenderTarget(null);
      }
      renderer.setViewport(...pixelsOf(part), ...depthRange);
      renderer.setScissor(...pixelsOf(VIEWPORT));
      renderer.setScissorTest(Boolean(setup.scissor));
      drawMain(picking);
      if (setup.wireframe) drawOver(() => renderer.render(Object.assign(scene, { overrideMaterial: wires }), camera));
      if (setup.weapon) {
        camera.layers.set(WEAPON);
        drawOver(() => (renderer.clearDepth(), renderer.render(scene, camera)));
        camera.layers.set(0);
      }
      if (setup.second) {
        renderer.setViewport(...pixelsOf(BESIDE));
        // A WebGLRenderer clears all of the canvas otherwise.
        if (!renderer.backend) renderer.setScissor(...pixelsOf(BESIDE));
        if (!renderer.backend) renderer.setScissorTest(true);
        renderer.render(scene, other);
      }
      if (setup.overlay) drawOver(() => (renderer.clearDepth(), renderer.render(new THREE.Scene(), other)));
      if (setup.thumbnail) drawThumbnail();
      hasDrawn = true;
      return draws;
    },
    cpuPick(u, v, by = shown.camera) {
      const [left, bottom, across, up] = part;
      raycaster.setFromCamera(new THREE.Vector2((2 * (u - left)) / across - 1, (2 * (1 - v - bottom)) / up - 1), by);
      return (
        raycaster
          .intersectObjects(boxes, false)
          .find(({ object }) => object !== unseen)
          ?.point.toArray() ?? null
      );
    },
    /** Returns what draws the scene there, with the other camera. */
    addCanvas:
      !setup.webgl &&
      ((element) => {
        const [first, second] = [renderer.getCanvasTarget(), new THREE.CanvasTarget(element)];
        return () => {
          renderer.setCanvasTarget(second);
          renderer.render(scene, other);
          renderer.setCanvasTarget(first);
        };
      }),
    dispose: () => setup.moved || renderer.dispose(),
  };
}
