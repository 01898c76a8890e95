import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { EngineView } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { refusal } from '../frame/refusals.js';
import { meshWithDepth } from './meshes.js';

/** The scene's matrices as its shaders have them now. */
export function viewOf(scene: Scene, raster: Raster): EngineView {
  const camera = scene.activeCamera as Camera;
  const logarithmic = meshWithDepth(scene, true);
  const plain = logarithmic && meshWithDepth(scene, false);
  return {
    ...raster,
    owner: 'ours',
    camera,
    lens: {
      view: Array.from(scene.getViewMatrix().m),
      projection: Array.from(scene.getProjectionMatrix().m),
      reversedDepth: scene.getEngine().useReverseDepthBuffer,
      clipDepth: scene.getEngine().isNDCHalfZRange ? 'zero-to-one' : 'minus-one-to-one',
      logDepth: logarithmic && { far: camera.maxZ },
    },
    leftHanded: !scene.useRightHandedSystem,
    linear: scene.imageProcessingConfiguration.applyByPostProcess,
    refusal:
      plain && logarithmic
        ? refusal(
            `logarithmic depth on “${logarithmic.name}” but not on “${plain.name}”`,
            'Give every material the same useLogarithmicDepth.',
          )
        : refusalOf(scene, camera, logarithmic !== undefined),
  };
}

function refusalOf(scene: Scene, camera: Camera, isLogarithmic: boolean): string | undefined {
  const engine = scene.getEngine();
  if (engine.snapshotRendering) return refusal('snapshot rendering', 'Set engine.snapshotRendering to false.');
  if (camera.isRigCamera) return refusal('a stereo or XR camera rig', 'Use scene.pickWithRay.');
  if (engine.activeView) return refusal('views on other canvases', 'Draw to the engine’s own canvas.');
  if (isLogarithmic && (engine.useReverseDepthBuffer || camera.mode !== 0 || camera.maxZ === 0)) {
    return refusal(
      'logarithmic depth that is reversed, orthographic or without maxZ, which Babylon.js draws wrongly',
      'Set useLogarithmicDepth to false.',
    );
  }
  return undefined;
}
