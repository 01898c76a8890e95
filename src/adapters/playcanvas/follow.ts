import type { AppBase, CameraComponent, Layer } from 'playcanvas';
import type { Attachment } from '../core/attachment.js';
import type { DrawState, EngineTarget, EngineView } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { IN_XR } from '../frame/refusals.js';
import { isSameRaster, mirroredInY, otherScene } from '../frame/view.js';
import { deviceOf, type Device, type Passes } from './internals.js';
import { WebGlPasses } from './webgl-passes.js';
import { WebGpuPasses } from './webgpu-passes.js';

// PlayCanvas's own constants. Importing them would tie this entry to one build of the engine.
const CLEARFLAG_COLOR = 1;
const CLEARFLAG_DEPTH = 2;
const GAMMA_NONE = 0;
const LAYERID_SKYBOX = 2;

/** One camera drawing one of the scene's layers. */
interface LayerTurn {
  camera: CameraComponent;
  isSky: boolean;
  /** Taken at the first draw, when the camera's uniforms have been set. */
  view?: EngineView;
}

/** Tells the recorder what an application draws. */
export function followApp(app: AppBase, wanted: CameraComponent | undefined, attachment: Attachment): void {
  const { recorder } = attachment;
  const device = deviceOf(app);
  let turn: LayerTurn | undefined;
  /** The camera of the last layer in the open pass. */
  let lastCamera: CameraComponent | undefined;
  let isClearing = false;

  const targetOf = (renderTarget = device.renderTarget ?? device.backBuffer): EngineTarget => {
    const isCanvas = renderTarget === device.backBuffer;
    const camera = turn?.camera;
    const target: EngineTarget = {
      color: isCanvas ? device.canvas : (renderTarget.colorBuffer ?? renderTarget),
      depth: renderTarget.depthBuffer ?? (renderTarget.depth ? renderTarget : undefined),
      width: renderTarget.width,
      height: renderTarget.height,
      upsideDown: renderTarget.flipY,
      leadsToCanvas:
        camera && (camera.postEffects.enabled ? !camera.postEffects.destinationRenderTarget : !camera.renderTarget),
      buffers: () => passes.currentBuffers(target),
      isUnbreakable: () => Boolean(passes.isUnbreakable?.()),
    };
    return target;
  };
  const passes: Passes = device.isWebGPU
    ? new WebGpuPasses(app, attachment, targetOf)
    : new WebGlPasses(device, attachment);

  const viewIn = (current: LayerTurn, raster: Raster): EngineView =>
    current.view && isSameRaster(current.view, raster)
      ? current.view
      : (current.view = viewOf(device, current.camera, wanted, raster));
  const reads = (): object[] => passes.texturesRead();
  const recordDraw = (state: DrawState, isQuad: boolean): void => {
    const target = targetOf();
    const raster = passes.rasterIn(target.height);
    if (isQuad)
      recorder.effect(target, { ...raster, reads: reads(), coverage: state.coverage, writesDepth: state.writesDepth });
    else if (turn) recorder.draw(target, viewIn(turn, raster), state, { is: turn.isSky ? 'sky' : undefined, reads });
    else recorder.draw(target, otherScene(raster), state, { reads });
  };

  const beginLayer = (camera: CameraComponent, layer: Layer): void => {
    turn = { camera, isSky: layer.id === LAYERID_SKYBOX && app.scene.sky.type === 'infinite' };
  };
  const endLayer = (): void => {
    if (turn && turn.camera !== lastCamera && passes.isDrawing !== false) {
      const target = targetOf();
      recorder.beginView(target, turn.view ?? viewIn(turn, passes.rasterIn(target.height)));
    }
    [lastCamera, turn] = [turn?.camera, undefined];
  };
  const events = [
    app.scene.on('prerender:layer', attachment.guard(beginLayer)),
    app.scene.on('postrender:layer', attachment.guard(endLayer)),
    app.on('destroy', attachment.guard(attachment.picking.destroy)),
  ];
  attachment.undo.push(...events.map((event) => () => event.off()));

  attachment.watch(device, 'startRenderPass', { before: () => (lastCamera = undefined) });
  attachment.watch(device, 'clear', {
    before(options) {
      // On WebGPU a clear is a draw.
      isClearing = true;
      const flags = options?.flags ?? CLEARFLAG_COLOR | CLEARFLAG_DEPTH;
      passes.beforeClear(targetOf(), Boolean(flags & CLEARFLAG_COLOR), Boolean(flags & CLEARFLAG_DEPTH));
    },
    after: () => ((isClearing = false), passes.afterCall?.()),
  });
  attachment.watch(device, 'draw', {
    before() {
      const isQuad = device.vertexBuffers[0] === device.quadVertexBuffer;
      if (!isClearing) passes.beforeDraw((state) => recordDraw(state, isQuad));
    },
    after: () => passes.afterCall?.(),
  });
}

/** With the matrices that the shaders were given, which leave out a parent's scale and take in jitter and callbacks. */
function viewOf(
  device: Device,
  camera: CameraComponent,
  wanted: CameraComponent | undefined,
  raster: Raster,
): EngineView {
  const [view, projection] = ['matrix_view', 'matrix_projection'].map((name) =>
    Array.from<number>(device.scope.resolve(name).getValue() ?? []),
  );
  const shaderPass = camera.getShaderPass();
  return {
    ...raster,
    owner: !wanted || camera === wanted ? 'ours' : 'other camera',
    camera,
    lens: {
      view,
      projection: device.renderTarget?.flipY ? mirroredInY(projection) : projection,
      clipDepth: device.isWebGPU ? 'zero-to-one' : 'minus-one-to-one',
    },
    auxiliary: Boolean(camera.renderTarget && shaderPass && !camera.postEffects.enabled && shaderPass !== 'forward'),
    linear: camera.gammaCorrection === GAMMA_NONE,
    refusal: camera.system.app.xr?.active ? IN_XR : undefined,
  };
}
