import type { AppBase, CameraComponent, Layer, RenderTarget } from 'playcanvas';
import { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import { intercept } from '../core/intercept.js';
import type { Picking, SceneLayer } from '../core/types.js';
import { depthOf, deviceOf, drawnProjection, passesOf, texturesOf, type Device, type Pass } from './internals.js';

export type { EngineDisc, Picking } from '../core/types.js';

// PlayCanvas's own constants. Importing them would tie this entry to one build of the engine.
const LAYERID_UI = 4;
const GAMMA_NONE = 0;

/** How the camera drew, noted while its viewport and colour space were still set. */
interface Drawn {
  viewport: number[];
  linear: boolean;
}

/** Picks from, and drapes discs over, what a camera draws on a WebGPU graphics device. */
export function attach(app: AppBase, camera: CameraComponent): Picking {
  if (!app?.graphicsDevice || !camera?.projectionMatrix) {
    throw new TypeError('attach takes a PlayCanvas application and a camera component, such as entity.camera');
  }
  if (!app.graphicsDevice.isWebGPU) {
    throw unsupported('a WebGL device', 'Pass deviceTypes: ["webgpu"] to createGraphicsDevice, or use the Picker.');
  }
  const device = deviceOf(app);
  const attachment = new Attachment(app.graphicsDevice.canvas);
  attachment.requestFrame = () => void (app.renderNextFrame = true);
  attachment.submit = () => device.submit();
  const targetOf = (pass: Pass): RenderTarget => pass.renderTarget ?? device.backBuffer;
  const isOurs = (pass: Pass): boolean => pass.cameraComponent === camera && pass.layerRenderSteps !== undefined;
  let open: Pass | null = null;
  let drawn: Drawn | null = null;
  let isSplitting = false;

  /** The engine splits a camera's layers over several passes when it grabs colour or depth between them. */
  const carriesOn = (pass: Pass): boolean => {
    const passes = passesOf(app);
    const next = passes
      .slice(passes.indexOf(pass) + 1)
      .find((later) => isOurs(later) && targetOf(later) === targetOf(pass));
    return next !== undefined && !next.depthStencilOps.clearDepth;
  };

  /** Layers share one GPU pass, so getting in between two of them means ending it and beginning it again. */
  const split = (pass: Pass): void => {
    isSplitting = true;
    device.endRenderPass(pass);
    isSplitting = false;
    const colorArrayOps = pass.colorArrayOps.map((ops) => Object.assign(Object.create(ops), { clear: false }));
    const depthStencilOps = { ...pass.depthStencilOps, clearDepth: false, clearStencil: false };
    device.startRenderPass(
      Object.create(pass, { colorArrayOps: { value: colorArrayOps }, depthStencilOps: { value: depthStencilOps } }),
    );
  };

  const events = [
    app.on('prerender', () => {
      drawn = null;
      attachment.beginFrame();
    }),
    app.scene.on('prerender:layer', (drawing: CameraComponent, layer: Layer) => {
      const isCovering = layer.meshInstances.length > 0 && layer.id === LAYERID_UI && attachment.hasDiscs;
      if (drawn && open && (drawing !== camera || layer.clearDepthBuffer || isCovering)) split(open);
    }),
    app.scene.on('postrender:layer', (drawing: CameraComponent, layer: Layer) => {
      if (drawing !== camera || layer.meshInstances.length === 0 || layer.id === LAYERID_UI) return;
      drawn = { viewport: [device.vx, device.vy, device.vw, device.vh], linear: camera.gammaCorrection === GAMMA_NONE };
    }),
    app.on('destroy', () => attachment.picking.destroy()),
  ];
  attachment.undo.push(
    ...events.map((event) => () => event.off()),
    intercept(device, 'startRenderPass', (proceed, pass) => {
      open = pass;
      attachment.keep(depthOf(targetOf(pass)));
      if (!isOurs(pass)) return proceed();
      // Unless told to, the engine discards depth and samples when a pass ends.
      const { depthStencilOps, colorArrayOps } = pass;
      const found = [{ ...depthStencilOps }, colorArrayOps.map(({ store }) => store)] as const;
      Object.assign(depthStencilOps, { storeDepth: true, storeStencil: true });
      for (const ops of colorArrayOps) ops.store = true;
      proceed();
      Object.assign(depthStencilOps, found[0]);
      colorArrayOps.forEach((ops, i) => (ops.store = found[1][i]));
    }),
    intercept(device, 'endRenderPass', (proceed, pass) => {
      proceed();
      const finished = drawn;
      if (!finished || (!isSplitting && (!isOurs(pass) || carriesOn(pass)))) return;
      drawn = null;
      attachment.addLayer(() => layerOf(device, camera, targetOf(pass), finished));
    }),
  );
  return attachment.picking;
}

function layerOf(
  device: Device,
  camera: CameraComponent,
  target: RenderTarget,
  { viewport, linear }: Drawn,
): SceneLayer {
  const hasLegacyEffects = camera.postEffects.enabled;
  if (camera.system.app.xr?.active) throw unsupported('an XR session', 'Cast the input source’s ray.');
  if (camera.renderTarget && !hasLegacyEffects) {
    throw unsupported('a camera that draws into a texture', 'Attach the camera that draws to the canvas.');
  }
  const { x, y, z, w } = camera.rect;
  if (hasLegacyEffects && (x !== 0 || y !== 0 || z !== 1 || w !== 1)) {
    throw unsupported('camera.postEffects on a camera with a rect', 'Use a CameraFrame, or the whole canvas.');
  }
  const { depth, attachment, format } = texturesOf(target);
  const [left, top, width, height] = viewport;
  return {
    device: device.wgpu,
    depth,
    camera: {
      view: Array.from(camera.viewMatrix.data),
      projection: drawnProjection(camera),
      clipDepth: 'minus-one-to-one',
      viewport: [left, target.flipY ? depth.height - top - height : top, width, height],
    },
    upsideDown: target.flipY,
    color: { view: attachment.view, resolveTarget: attachment.resolveTarget, format, linear },
  };
}
