// What a render call and its draws mean, on either of three.js's renderers.
import type {
  BufferGeometry,
  Camera,
  Material,
  Object3D,
  PerspectiveCamera,
  RenderTarget,
  Scene,
  Texture,
} from 'three/webgpu';
import type { DrawState, EngineTarget, EngineView, Recorder } from '../core/recorder.js';
import type { Effect, Raster } from '../frame/record.js';
import { IN_XR, refusal } from '../frame/refusals.js';
import { drawnPart } from '../frame/view.js';

/** What the user attached to. */
export interface Subject {
  scene: Object3D;
  camera: Camera | null | undefined;
}

/** One camera and one target, within a call of `render`. */
export interface RenderCall {
  scene: Object3D;
  camera: Camera;
  /** Null for the canvas. */
  renderTarget: RenderTarget | null;
  /** Whether its colour ends up on the canvas by the renderer's own doing. */
  isForCanvas: boolean;
  /** The two renderers have a formula each. */
  logarithmic: 'from near' | 'from zero' | false;
  isWebGl: boolean;
  isInXr: boolean;
}

export interface DrawnObject {
  object: Object3D;
  geometry: BufferGeometry;
  material: Material;
  textures(): Texture[];
}

const contains = (outer: Object3D, inner: Object3D | null): boolean =>
  inner !== null && (inner === outer || contains(outer, inner.parent));

function ownerOf(subject: Subject, { scene, camera, renderTarget }: RenderCall): EngineView['owner'] {
  const isShadow = 'isShadowPassMaterial' in ((scene as Scene).overrideMaterial ?? {});
  const isFlat = !renderTarget || (renderTarget.depth <= 1 && !('isCubeTexture' in (renderTarget.texture ?? {})));
  const isOurScene = contains(scene, subject.scene) || contains(subject.scene, scene);
  if (!isOurScene || isShadow || (!isFlat && !('isArrayCamera' in camera))) return 'other scene';
  return !subject.camera || subject.camera === camera ? 'ours' : 'other camera';
}

export function viewOf(subject: Subject, call: RenderCall, raster: Raster): EngineView {
  const { camera, renderTarget } = call;
  const { near, far } = camera as PerspectiveCamera;
  const start = call.logarithmic === 'from near' ? Math.max(near, 1e-6) : undefined;
  const override = (call.scene as Scene).overrideMaterial;
  const reversedDepth = Boolean(camera.reversedDepth);
  return {
    ...raster,
    owner: ownerOf(subject, call),
    camera,
    lens: {
      view: [...camera.matrixWorldInverse.elements],
      projection: [...camera.projectionMatrix.elements],
      reversedDepth,
      // Reversed depth sets WebGL's clip range to WebGPU's.
      clipDepth: call.isWebGl && !reversedDepth ? 'minus-one-to-one' : 'zero-to-one',
      logDepth: call.logarithmic && !('isOrthographicCamera' in camera) ? { near: start, far } : undefined,
    },
    auxiliary: renderTarget?.textures.length === 0 || (override ? !call.isForCanvas || !override.colorWrite : false),
    linear: renderTarget !== null,
    refusal: call.isInXr
      ? IN_XR
      : 'isArrayCamera' in camera
        ? refusal('an ArrayCamera', 'Draw each of its cameras by itself, with a viewport.')
        : undefined,
  };
}

/** Whether a mesh is the triangle or the quad with which an effect fills its viewport. */
function fillsViewport({ object, geometry, material }: DrawnObject, camera: Camera): boolean {
  const { position } = geometry.attributes;
  if (!position || position.count > 6) return false;
  const matrix = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse).multiply(object.matrixWorld);
  const corners = Array.from({ length: position.count }, (_, i) =>
    object.position.clone().set(position.getX(i), position.getY(i), position.itemSize > 2 ? position.getZ(i) : 0),
  );
  // A triangle has its corners at −1 and ±3.
  const isAtCorner = (value: number): boolean => [1, 3].some((end) => Math.abs(Math.abs(value) - end) < 0.01);
  const fills = (): boolean => corners.every(({ x, y }) => isAtCorner(x) && isAtCorner(y));
  const placesItself = 'isShaderMaterial' in material || Boolean((material as { vertexNode?: unknown }).vertexNode);
  if (placesItself && fills()) return true;
  for (const corner of corners) corner.applyMatrix4(matrix);
  return fills();
}

const targetsOf = (textures: Texture[]): object[] => textures.flatMap((texture) => texture.renderTarget ?? []);

export function recordDraw(
  recorder: Recorder,
  target: EngineTarget,
  view: EngineView,
  state: DrawState,
  drawn: DrawnObject,
): void {
  const isEffect =
    view.owner === 'other scene' && ('isQuadMesh' in drawn.object || fillsViewport(drawn, view.camera as Camera));
  if (!isEffect)
    return recorder.draw(target, view, state, { id: drawn.object.id, reads: () => targetsOf(drawn.textures()) });

  const textures = drawn.textures();
  const isDepth = (texture: Texture): boolean => 'isDepthTexture' in texture;
  const reads = targetsOf(textures.filter((texture) => !isDepth(texture)));
  const effect: Effect<object> = {
    reads,
    readsDepth: targetsOf(textures.filter(isDepth)),
    viewport: view.viewport,
    scissor: view.scissor,
    coverage: state.coverage,
    writesDepth: state.writesDepth,
  };
  // The renderer's own output pass copies pixel for pixel, whatever its viewport.
  if (reads.some((source) => 'isPostProcessingRenderTarget' in source)) {
    Object.assign(effect, { viewport: [0, 0, target.width, target.height], scissor: drawnPart(view) });
  }
  recorder.effect(target, effect);
}
