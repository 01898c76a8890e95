import { attach } from 'depthpick/playcanvas';
import * as pc from 'playcanvas';
import { BESIDE, BOXES, EYE, PARENT, SKY, VIEWPORT } from './scene.js';

export const SETUPS = [
  { grab: true },
  { grab: true, antialias: true },
  { effect: true, halfSize: true },
  { effect: true, jitter: true },
  { queue: true },
  { queue: true, antialias: true },
  { toneMapping: true },
];
export const REFUSED = [
  [{ webgl: true }, /WebGL device.*deviceTypes/],
  [{ toTexture: true }, /draws into a texture/],
  [{ moved: true }, /this version of PlayCanvas, which has no graphicsDevice.wgpu.*2\.24/],
];

/** One of the older effects, which copies its input. */
class CopyEffect extends pc.PostEffect {
  render(input, output) {
    this.shader ??= pc.ShaderUtils.createShader(this.device, {
      uniqueName: 'copy',
      attributes: { vertex_position: pc.SEMANTIC_POSITION },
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
    deviceTypes: [setup.webgl ? 'null' : 'webgpu'],
    antialias: Boolean(setup.antialias),
  });
  const app = new pc.Application(canvas, { graphicsDevice });
  app.setCanvasResolution(pc.RESOLUTION_FIXED, canvas.width, canvas.height);
  const add = (parent = app.root) => {
    const entity = new pc.Entity();
    parent.addChild(entity);
    return entity;
  };
  const top = new pc.Layer({ name: 'top', clearDepthBuffer: true });
  app.scene.layers.push(top);
  const boxes = (setup.boxes ?? BOXES).map(({ center, size, grey }, i) => {
    const material = new pc.StandardMaterial();
    Object.assign(material, {
      useLighting: false,
      diffuse: pc.Color.BLACK,
      emissive: new pc.Color(grey, grey, grey),
    }).update();
    const box = add();
    box.addComponent('render', {
      type: 'box',
      material,
      layers: [setup.overlay && i === 1 ? top.id : pc.LAYERID_WORLD],
    });
    box.setPosition(...center);
    box.setLocalScale(...size);
    return new pc.BoundingBox(new pc.Vec3(...center), new pc.Vec3(...size).mulScalar(0.5));
  });

  const parent = add();
  if (setup.parent) parent.setPosition(...PARENT);
  if (setup.parent) parent.setEulerAngles(0, 17, 0);
  const clearColor = new pc.Color(...SKY);
  const camera = add(parent).addComponent('camera', { clearColor, nearClip: 0.5, farClip: 200, orthoHeight: 8 });
  camera.entity.setLocalPosition(...EYE);
  camera.entity.lookAt(0, 0, 0);
  camera.layers = [...camera.layers, top.id];
  if (setup.orthographic) camera.projection = pc.PROJECTION_ORTHOGRAPHIC;
  if (setup.viewport) camera.rect = new pc.Vec4(...VIEWPORT);
  if (setup.toneMapping) camera.toneMapping = pc.TONEMAP_NEUTRAL;
  if (setup.second)
    add()
      .addComponent('camera', { clearColor, priority: 1, rect: new pc.Vec4(...BESIDE) })
      .entity.setPosition(0, 3, 9);
  if (setup.grab) camera.requestSceneColorMap(true);
  if (setup.queue) camera.postEffects.addEffect(new CopyEffect(graphicsDevice));
  if (setup.toTexture)
    camera.renderTarget = new pc.RenderTarget({
      colorBuffer: new pc.Texture(graphicsDevice, { mipmaps: false }),
      depth: true,
    });
  if (setup.effect) {
    const effects = new pc.CameraFrame(app, camera);
    Object.assign(effects.rendering, { samples: setup.antialias ? 4 : 1, renderTargetScale: setup.halfSize ? 0.5 : 1 });
    Object.assign(effects.vignette, { intensity: 0.1 });
    effects.taa.enabled = Boolean(setup.jitter);
    effects.update();
  }
  let draws = 0;
  app.scene.on(
    'prerender:layer',
    (by, layer, transparent) => (draws += Number(by === camera && layer.id === pc.LAYERID_WORLD && !transparent)),
  );

  return {
    app,
    camera,
    device: graphicsDevice.wgpu,
    hosts: [app, graphicsDevice, camera],
    listeners: () => [app, app.scene].flatMap((host) => [...host._callbacks.values()].flat()).length,
    duringNextFrame: (call) => app.once('prerender', call),
    attach: () =>
      attach(
        setup.moved
          ? Object.create(app, { graphicsDevice: { value: Object.create(graphicsDevice, { wgpu: {} }) } })
          : app,
        camera,
      ),
    resize: (width, height, ratio) => graphicsDevice.setResolution(width * ratio, height * ratio),
    async frame() {
      await new Promise(requestAnimationFrame);
      draws = 0;
      app.update(0);
      app.render();
      return draws;
    },
    cpuPick(u, v) {
      graphicsDevice.updateClientRect();
      const { width, height } = graphicsDevice.clientRect;
      const [near, far] = [camera.nearClip, camera.farClip].map((distance) =>
        camera.screenToWorld(u * width, v * height, distance),
      );
      const ray = new pc.Ray(near, far.sub(near).normalize());
      const hits = boxes.map((box) => [box, new pc.Vec3()]).filter(([box, point]) => box.intersectsRay(ray, point));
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
