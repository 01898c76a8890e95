import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import { intercept } from '../core/intercept.js';
import type { Picking, SceneLayer } from '../core/types.js';
import { checkInternals, currentDepth, currentPass, MainDepth } from './internals.js';
import { skyTestOf, usesLogDepth } from './meshes.js';

export type { EngineDisc, Picking } from '../core/types.js';

/** Picks from, and drapes discs over, what the scene's active cameras draw on a WebGPUEngine. */
export function attach(scene: Scene): Picking {
  if (typeof scene?.getEngine !== 'function' || !scene.onAfterDrawPhaseObservable) {
    throw new TypeError('attach takes a Babylon.js Scene');
  }
  const engine = scene.getEngine() as WebGPUEngine;
  if (!engine.isWebGPU)
    throw unsupported('a WebGL engine', 'Create a WebGPUEngine and await its initAsync(), or use scene.pick.');
  checkInternals(engine);
  const attachment = new Attachment(engine.getRenderingCanvas());
  attachment.submit = () => engine.flushFramebuffer();
  const main = MainDepth.borrow(engine);
  /** The camera that is drawing the scene, and whether it has drawn since depth was last cleared. */
  let drawing: Camera | null = null;
  let hasDrawn = false;

  const finishLayer = (): void => {
    const camera = drawing;
    if (!camera || !hasDrawn) return;
    hasDrawn = false;
    attachment.addLayer(() => layerOf(scene, camera, main));
  };
  const observe = <Event>(observable: Observable<Event>, listener: (event: Event) => void): (() => void) => {
    const observer = observable.add(listener);
    return () => void observer.remove();
  };

  attachment.undo.push(
    observe(scene.onBeforeRenderObservable, () => {
      attachment.beginFrame();
      main.swapIn();
      if (scene.frameGraph)
        attachment.fail(unsupported('a frame graph', 'Give its depth texture to depthpick/webgpu.'));
    }),
    observe(scene.onBeforeDrawPhaseObservable, () => {
      drawing = scene.activeCamera?.outputRenderTarget ? null : scene.activeCamera;
      hasDrawn = false;
    }),
    observe(scene.onAfterRenderingGroupObservable, ({ renderingManager }) => {
      hasDrawn ||= renderingManager === scene.renderingManager;
    }),
    observe(scene.onAfterDrawPhaseObservable, () => {
      finishLayer();
      drawing = null;
    }),
    // Rendering groups, further cameras, utility layers and other scenes all clear the depth that picks need.
    intercept(engine, 'clear', (proceed, _color, _backBuffer, clearsDepth) => {
      if (clearsDepth) {
        finishLayer();
        attachment.keep(currentDepth(engine, main));
      }
      return proceed();
    }),
    observe(scene.onDisposeObservable, () => attachment.picking.destroy()),
    () => main.giveBack(),
  );
  return attachment.picking;
}

function layerOf(scene: Scene, camera: Camera, main: MainDepth): SceneLayer {
  const engine = scene.getEngine() as WebGPUEngine;
  if (engine.snapshotRendering) throw unsupported('snapshot rendering', 'Set engine.snapshotRendering to false.');
  if (camera.isRigCamera) throw unsupported('a stereo or XR camera rig', 'Use scene.pickWithRay.');
  if (engine.activeView) throw unsupported('views on other canvases', 'Draw to the engine’s own canvas.');
  const isLogarithmic = usesLogDepth(scene);
  if (isLogarithmic && (engine.useReverseDepthBuffer || camera.mode !== 0 || camera.maxZ === 0)) {
    throw unsupported(
      'logarithmic depth that is reversed, orthographic or without maxZ, which Babylon.js draws wrongly',
      'Set useLogarithmicDepth to false.',
    );
  }
  const { device, depth, attachment, format, isOffscreen, viewport } = currentPass(engine, main);
  const [width, height] = [engine.getRenderWidth(true), engine.getRenderHeight(true)];
  const shown = camera.viewport.toGlobal(width, height);
  const [x, y, across, down] = [shown.x, shown.y, shown.width, shown.height].map(Math.floor);
  return {
    device,
    depth,
    camera: {
      view: Array.from(scene.getViewMatrix().m),
      projection: Array.from(scene.getProjectionMatrix().m),
      viewport,
      reversedDepth: engine.useReverseDepthBuffer,
      logDepth: isLogarithmic ? { far: camera.maxZ } : undefined,
    },
    // The last post-process stretches its input over the camera's viewport.
    area: isOffscreen ? [x, height - y - down, across, down] : undefined,
    upsideDown: isOffscreen,
    leftHanded: !scene.useRightHandedSystem,
    isSky: skyTestOf(scene, camera),
    color: {
      view: attachment.view,
      resolveTarget: attachment.resolveTarget,
      format,
      linear: scene.imageProcessingConfiguration.applyByPostProcess,
    },
  };
}
