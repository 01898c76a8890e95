import { attach } from 'depthpick/playcanvas';
import * as pc from 'playcanvas';
import { playCanvasCrowd } from './crowds.js';
import { playCanvasUnits } from './units.js';
import { BESIDE, boxesOf, EYE, HANDLE, OTHER_EYE, PARENT, SKY, VIEWPORT } from './scene.js';

export const SETUPS = [
  { grab: true },
  { grab: true, antialias: true },
  { effect: true, halfSize: true },
  { effect: true, jitter: true },
  { queue: true },
  { queue: true, antialias: true },
  { toneMapping: true },
  { parent: true, scaled: true },
  { ownTransform: true },
  { ownProjection: true },
  { effect: true, occlusion: true },
  { weapon: true, anyCamera: true, antialias: true },
  { outline: true, anyCamera: true },
  { picker: true },
  { skyBox: true },
  { toTexture: 'quad', anyCamera: true },
  { toTexture: 'hidden', named: true, unseen: true },
];
export const FEATURES = [
  ...['antialias', 'orthographic', 'anyCamera', 'thumbnail', 'handle', 'pane', 'shadows', 'picker'],
  ['parent', 'parent scaled', 'ownTransform'],
  ['effect', 'queue', 'grab', 'overlay', 'viewport second'],
];
/** The pane is opaque and in a later layer. */
export const cannotExclude = (setup) => setup.pane;
/** 2.8 has its outlines in GLSL alone. */
export const cannotDraw = (setup) => pc.version.startsWith('2.8.') && setup.outline && !setup.webgl;
export const REFUSED = [
  [{ toTexture: 'hidden' }, /draws into a texture.*`pass`/],
  [{ moved: true }, /this version of PlayCanvas, which has no graphicsDevice.wgpu.*2\.24/, 'webgpu'],
];

/** One of the older effects, which copies its input. */
class CopyEffect extends pc.PostEffect {
  render(input, output) {
    this.shader ??= pc.ShaderUtils.createShader(this.device, {
      uniqueName: 'copy',
      attributes: { vertex_position: pc.SEMANTIC_POSITION },
      vertexGLSL: `attribute vec2 vertex_position;
        varying vec2 vUv0;
        void main() { gl_Position = vec4(vertex_position, 0.5, 1.0); vUv0 = vertex_position * 0.5 + 0.5; }`,
      fragmentGLSL: `varying vec2 vUv0;
        uniform sampler2D source;
        void main() { gl_FragColor = texture2D(source, vUv0); }`,
      vertexWGSL: `attribute vertex_position: vec2f;
        varying vUv0: vec2f;
        @vertex fn vertexMain(input: VertexInput) -> VertexOutput {
          var output: VertexOutput;
          output.position = vec4f(input.vertex_position, 0.5, 1.0);
          output.vUv0 = getImageEffectUV(input.vertex_position * 0.5 + 0.5);
          return output;
        }`,
      fragmentWGSL: `varying vUv0: vec2f;
        var source: texture_2d<f32>;
        var sourceSampler: sampler;
        @fragment fn fragmentMain(input: FragmentInput) -> FragmentOutput {
          var output: FragmentOutput;
          output.color = textureSample(source, sourceSampler, input.vUv0);
          return output;
        }`,
    });
    this.device.scope.resolve('source').setValue(input.colorBuffer);
    this.drawQuad(output, this.shader);
  }
}

export async function start(canvas, setup) {
  const graphicsDevice = await pc.createGraphicsDevice(canvas, {
    deviceTypes: [setup.webgl ? 'webgl2' : 'webgpu'],
    antialias: Boolean(setup.antialias),
  });
  const app = new pc.Application(canvas, { graphicsDevice });
  app.setCanvasResolution(pc.RESOLUTION_FIXED, canvas.width, canvas.height);
  const add = (parent = app.root) => {
    const entity = new pc.Entity();
    parent.addChild(entity);
    return entity;
  };
  const top = new pc.Layer({ name: 'top', clearDepthBuffer: Boolean(setup.overlay) });
  app.scene.layers.push(top);
  const addBox = ({ center, size }, color, layer, options) => {
    const material = new pc.StandardMaterial();
    const unlit = { useLighting: false, useSkybox: false, diffuse: pc.Color.BLACK, emissive: new pc.Color(...color) };
    Object.assign(material, unlit, options).update();
    const box = add();
    box.addComponent('render', { type: 'box', material, layers: [layer] });
    box.setPosition(...center);
    box.setLocalScale(...size);
    return Object.assign(box, {
      bounds: new pc.BoundingBox(new pc.Vec3(...center), new pc.Vec3(...size).mulScalar(0.5)),
    });
  };
  const boxes = boxesOf(setup).map((box, i) => {
    const isOnTop = ((setup.overlay || setup.weapon) && i === 1) || i === 3;
    return addBox(box, [box.grey, box.grey, box.grey], isOnTop ? top.id : pc.LAYERID_WORLD);
  });
  if (setup.handle) {
    addBox(HANDLE, [0, 1, 0], pc.LAYERID_WORLD, { depthTest: false, depthWrite: false, blendType: pc.BLEND_NORMAL });
  }
  if (setup.shadows) add().addComponent('light', { castShadows: true, shadowResolution: 64 });
  if (setup.skyBox) {
    const levels = [Array(6).fill(new Uint8Array([25, 51, 102, 255]))];
    app.scene.skybox = new pc.Texture(graphicsDevice, { cubemap: true, width: 1, height: 1, mipmaps: false, levels });
    app.scene.sky.depthWrite = true;
  }

  const parent = add();
  if (setup.parent) parent.setPosition(...PARENT);
  if (setup.parent) parent.setEulerAngles(0, 17, 0);
  const addCamera = (eye, options, to) => {
    const lens = { clearColor: new pc.Color(...SKY), nearClip: 0.5, farClip: 200, orthoHeight: 8 };
    const added = add(to).addComponent('camera', { ...lens, ...options });
    added.entity.setLocalPosition(...eye);
    added.entity.lookAt(0, 0, 0);
    if (!options.layers) added.layers = [...added.layers, top.id];
    return added;
  };
  const projection = setup.orthographic ? pc.PROJECTION_ORTHOGRAPHIC : pc.PROJECTION_PERSPECTIVE;
  const camera = addCamera(EYE, { projection, ...(setup.weapon && { layers: [pc.LAYERID_WORLD] }) }, parent);
  const other = addCamera(OTHER_EYE, { priority: 1, enabled: Boolean(setup.second) });
  if (setup.viewport) camera.rect = new pc.Vec4(...VIEWPORT);
  if (setup.second) other.rect = new pc.Vec4(...BESIDE);
  if (setup.weapon) addCamera(EYE, { priority: 2, layers: [top.id], clearColorBuffer: false });
  if (setup.toneMapping) camera.toneMapping = pc.TONEMAP_NEUTRAL;
  if (setup.grab) camera.requestSceneColorMap(true);
  if (setup.queue) camera.postEffects.addEffect(new CopyEffect(graphicsDevice));

  // The oracle's camera: one that draws nothing, placed plainly where the engine draws from.
  const twin = addCamera(EYE, { projection, enabled: false, aspectRatioMode: pc.ASPECT_MANUAL });
  twin.entity.setPosition(camera.entity.getPosition());
  twin.entity.setRotation(camera.entity.getRotation());
  if (setup.scaled) {
    parent.setLocalScale(2, 2, 2);
    camera.entity.setPosition(twin.entity.getPosition());
  }
  if (setup.ownTransform) {
    camera.entity.translate(2, 1, 0);
    camera.calculateTransform = (matrix) => matrix.copy(twin.entity.getWorldTransform());
  }
  if (setup.ownProjection) {
    camera.fov = 70;
    camera.calculateProjection = (matrix) => matrix.copy(twin.projectionMatrix);
  }

  const addTarget = (width, height) => {
    const colorBuffer = new pc.Texture(graphicsDevice, { width, height, mipmaps: false });
    return new pc.RenderTarget({ colorBuffer, depth: true });
  };
  const thumbnail = setup.thumbnail && addCamera(OTHER_EYE, { priority: -1, renderTarget: addTarget(96, 64) });
  if (setup.toTexture) camera.renderTarget = addTarget(canvas.width, canvas.height);
  if (setup.toTexture === 'quad') {
    const effect = new CopyEffect(graphicsDevice);
    app.on('postrender', () => effect.render(camera.renderTarget, null));
  }
  const outlined = new pc.Layer({ name: 'outlined' });
  if (setup.outline) app.scene.layers.push(outlined);
  const outline = setup.outline && new pc.OutlineRenderer(app, outlined);
  if (outline) outline.addEntity(boxes[2], pc.Color.WHITE);
  const picker = setup.picker && new pc.Picker(app, 32, 32);
  if (setup.effect) {
    const effects = new pc.CameraFrame(app, camera);
    Object.assign(effects.rendering, { samples: setup.antialias ? 4 : 1, renderTargetScale: setup.halfSize ? 0.5 : 1 });
    Object.assign(effects.vignette, { intensity: 0.004 });
    effects.taa.enabled = Boolean(setup.jitter);
    if (setup.occlusion) Object.assign(effects.ssao, { type: pc.SSAOTYPE_LIGHTING });
    effects.update();
  }
  let [draws, unseen] = [0, undefined];
  app.scene.on(
    'prerender:layer',
    (by, layer, transparent) => (draws += Number(by === camera && layer.id === pc.LAYERID_WORLD && !transparent)),
  );

  return {
    app,
    camera,
    device: graphicsDevice.wgpu,
    gl: graphicsDevice.gl,
    encodesByPower: pc.version.startsWith('2.8.'),
    // The pane's layer is drawn after the effects, straight to the canvas.
    blendsLinearLight: ([, height]) => Boolean(setup.effect) && height < 1e-3,
    hosts: [app, graphicsDevice, camera],
    listeners: () => [app, app.scene].flatMap((host) => [...host._callbacks.values()].flat()).length,
    duringNextFrame: (call) => app.once('prerender', call),
    attach: (options) =>
      attach(
        setup.moved
          ? Object.create(app, { graphicsDevice: { value: Object.create(graphicsDevice, { wgpu: {} }) } })
          : app,
        setup.anyCamera ? undefined : camera,
        { pass: setup.named && camera.renderTarget, ...options },
      ),
    resize(width, height, ratio) {
      graphicsDevice.setResolution(width * ratio, height * ratio);
      twin.aspectRatio = (width * camera.rect.z) / (height * camera.rect.w);
      if (setup.toTexture) camera.renderTarget.resize(canvas.width, canvas.height);
    },
    addCrowd: (kinds) => playCanvasCrowd(pc, app, kinds),
    moveCamera: (dx) => [camera, twin].forEach(({ entity }) => entity.translate(dx, 0, 0)),
    showOtherCamera() {
      [camera.enabled, other.enabled] = [false, true];
      twin.entity.setPosition(...OTHER_EYE);
      twin.entity.lookAt(0, 0, 0);
    },
    unit: boxes[1],
    lookThroughUnit: (isOn) => (unseen = isOn && boxes[1]),
    addUnits: (places) => playCanvasUnits(pc, app, places),
    readHidden: async () =>
      thumbnail ? [...(await thumbnail.renderTarget.colorBuffer.read(0, 0, 96, 64, { immediate: true }))] : [],
    ownEvent: (event) => new pc.MouseEvent(new pc.Mouse(canvas), new MouseEvent('mousedown', event)),
    async frame() {
      await new Promise(requestAnimationFrame);
      draws = 0;
      app.update(0);
      outline?.frameUpdate?.(camera.entity, app.scene.layers.getLayerById(pc.LAYERID_IMMEDIATE), false);
      graphicsDevice.updateClientRect();
      // Older releases leave this to their own loop.
      const needsFrame = !String(app.render).includes('frameStart');
      if (needsFrame) graphicsDevice.frameStart();
      app.render();
      if (needsFrame) graphicsDevice.frameEnd();
      if (picker) picker.prepare(camera, app.scene);
      return draws;
    },
    cpuPick(u, v) {
      graphicsDevice.updateClientRect();
      const { width, height } = graphicsDevice.clientRect;
      const { x, y, z, w } = camera.rect;
      twin.camera._viewMatDirty = twin.camera._viewProjMatDirty = true;
      const [near, far] = [twin.nearClip, twin.farClip].map((distance) =>
        twin.screenToWorld(((u - x) / z) * width, (1 - (1 - v - y) / w) * height, distance),
      );
      const ray = new pc.Ray(near, far.sub(near).normalize());
      const hits = boxes
        .filter((box) => box !== unseen)
        .map(({ bounds }) => [bounds, new pc.Vec3()])
        .filter(([box, point]) => box.intersectsRay(ray, point));
      return (
        hits
          .map(([, point]) => point)
          .sort((a, b) => a.distance(near) - b.distance(near))[0]
          ?.toArray() ?? null
      );
    },
    dispose: () => app.destroy(),
  };
}
