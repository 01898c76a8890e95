import type { AppBase, CameraComponent, Layer, RenderTarget } from 'playcanvas';
import { wrap } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { plainNeeds } from '../core/graphics.js';
import { readsOf, type Drawn, type DrawState, type EngineTarget, type EngineView } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { IN_XR } from '../frame/refusals.js';
import { isSameRaster, mirroredInY, otherScene } from '../frame/view.js';
import { withBuffers } from '../graphics/api.js';
import { followExclusion } from './exclude.js';
import { CAMERA_MEMBERS, check, deviceOf, effectsOf, TARGET_MEMBERS, type Device, type Passes } from './internals.js';
import { WebGlPasses } from './webgl-passes.js';
import { WebGpuPasses } from './webgpu-passes.js';

// PlayCanvas's own constants. Importing them would tie this entry to one build of the engine.
const CLEARFLAG_COLOR = 1;
const CLEARFLAG_DEPTH = 2;
const GAMMA_NONE = 0;
const LAYERID_SKYBOX = 2;
const LAYERID_IMMEDIATE = 3;
const LAYERID_UI = 4;

/** One camera drawing one of the scene's layers. */
interface LayerTurn {
  camera: CameraComponent;
  isSky: boolean;
  /** Taken at the first draw, when the camera's uniforms have been set. */
  view: EngineView | undefined;
}

/** Tells the recorder what an application draws. */
export function followApp(app: AppBase, wanted: CameraComponent | undefined, attachment: Attachment): void {
  const { recorder } = attachment;
  const device = deviceOf(app);
  let turn: LayerTurn | undefined;
  /** The camera of the last layer in the open pass. */
  let lastCamera: CameraComponent | undefined;
  let isClearing = false;

  const [checkTarget, checkCamera] = [check.once(...TARGET_MEMBERS), check.once(...CAMERA_MEMBERS)];

  const targetOf = (renderTarget: RenderTarget): EngineTarget => {
    checkTarget({ renderTarget });
    const camera = turn?.camera;
    const effects = camera && effectsOf(camera);
    const known = {
      color: renderTarget === device.backBuffer ? device.canvas : (renderTarget.colorBuffer ?? renderTarget),
      depth: renderTarget.depthBuffer ?? (renderTarget.depth ? renderTarget : undefined),
      width: renderTarget.width,
      height: renderTarget.height,
      upsideDown: renderTarget.flipY,
      leadsToCanvas: camera && !(effects?.enabled ? effects.destinationRenderTarget : camera.renderTarget),
    };
    return withBuffers(known, passes);
  };
  /** It is made again for each pass and each layer, and not for each draw. */
  let current: { renderTarget: RenderTarget; target: EngineTarget } | undefined;
  const currentTarget = (): EngineTarget => {
    const renderTarget = device.renderTarget ?? device.backBuffer;
    if (current?.renderTarget !== renderTarget) current = { renderTarget, target: targetOf(renderTarget) };
    return current.target;
  };
  const passes: Passes = device.isWebGPU
    ? new WebGpuPasses(app, attachment, targetOf)
    : new WebGlPasses(device, attachment);

  const viewIn = (layerTurn: LayerTurn, raster: Raster): EngineView => {
    if (layerTurn.view && isSameRaster(layerTurn.view, raster)) return layerTurn.view;
    return (layerTurn.view = viewOf(app, layerTurn.camera, wanted, raster));
  };
  const checkSlot = check.once('scopeId');
  const drawn: Drawn = {
    is: undefined,
    isExcluded: false,
    isLateByNature: false,
    forEachRead(visit) {
      const { slots } = passes;
      for (let i = 0; slots && i < slots.length; i++) {
        checkSlot(slots[i]);
        const texture = slots[i].scopeId.getValue();
        if (texture) visit(texture);
      }
    },
  };
  followExclusion(app, attachment, drawn);
  let isQuad = false;
  const recordDraw = (state: DrawState): void => {
    const target = currentTarget();
    const raster = passes.rasterIn(target.height);
    drawn.is = turn?.isSky ? 'sky' : undefined;
    if (!isQuad) return recorder.draw(target, turn ? viewIn(turn, raster) : otherScene(raster), state, drawn);
    recorder.effect(target, {
      ...raster,
      reads: readsOf(drawn),
      coverage: state.coverage,
      writesDepth: state.writesDepth,
    });
  };

  const beginLayer = (camera: CameraComponent, layer: Layer): void => {
    checkCamera({ camera });
    const isSky = layer.id === LAYERID_SKYBOX && app.scene.sky.type === 'infinite';
    drawn.isLateByNature = layer.id === LAYERID_IMMEDIATE || layer.id === LAYERID_UI;
    turn = { camera, isSky, view: undefined };
    current = undefined;
  };
  const endLayer = (): void => {
    if (turn && turn.camera !== lastCamera && passes.isDrawing !== false) {
      const target = currentTarget();
      recorder.beginView(target, turn.view ?? viewIn(turn, passes.rasterIn(target.height)));
    }
    lastCamera = turn?.camera;
    turn = current = undefined;
  };
  const events = [
    app.scene.on('prerender:layer', attachment.guard(beginLayer)),
    app.scene.on('postrender:layer', attachment.guard(endLayer)),
    app.on('destroy', attachment.guard(attachment.picking.destroy)),
  ];
  attachment.undo.push(...events.map((event) => () => event.off()));

  attachment.watch(device, 'startRenderPass', { before: () => (lastCamera = current = undefined) });
  attachment.watch(device, 'clear', {
    before(options) {
      // On WebGPU a clear is a draw.
      isClearing = true;
      const flags = options?.flags ?? CLEARFLAG_COLOR | CLEARFLAG_DEPTH;
      current = undefined;
      passes.beforeClear(currentTarget(), Boolean(flags & CLEARFLAG_COLOR), Boolean(flags & CLEARFLAG_DEPTH));
    },
    after: () => ((isClearing = false), passes.afterCall?.()),
  });
  const stop = wrap(device, 'draw', (link) => (a, b, c, d, e, f, g, h) => {
    try {
      isQuad = device.vertexBuffers[0] === device.quadVertexBuffer;
      const isAlike =
        !isQuad && !drawn.isExcluded && current?.renderTarget === (device.renderTarget ?? device.backBuffer);
      if (link.isOn && !isClearing) passes.beforeDraw(recordDraw, isAlike ? turn : undefined);
    } catch (error) {
      attachment.fail(error);
    }
    try {
      return link.next.call(device, a, b, c, d, e, f, g, h);
    } finally {
      passes.afterCall?.();
    }
  });
  attachment.undo.push(stop);
  attachment.prepareUnseen = (set) => passes.prepare(plainNeeds(set));
}

/** With the matrices that the shaders were given, which leave out a parent's scale and take in jitter and callbacks. */
function viewOf(
  app: AppBase,
  camera: CameraComponent,
  wanted: CameraComponent | undefined,
  raster: Raster,
): EngineView {
  const device = app.graphicsDevice as unknown as Device;
  const [view, projection] = ['matrix_view', 'matrix_projection'].map((name) =>
    Array.from<number>(device.scope.resolve(name).getValue() ?? []),
  );
  const shaderPass = camera.getShaderPass?.();
  return {
    ...raster,
    owner: !wanted || camera === wanted ? 'ours' : 'other camera',
    camera,
    lens: {
      view,
      projection: device.renderTarget?.flipY ? mirroredInY(projection) : projection,
      clipDepth: device.isWebGPU ? 'zero-to-one' : 'minus-one-to-one',
    },
    auxiliary: Boolean(camera.renderTarget && shaderPass && !effectsOf(camera)?.enabled && shaderPass !== 'forward'),
    linear: camera.gammaCorrection === GAMMA_NONE,
    refusal: app.xr?.active ? IN_XR : undefined,
  };
}
