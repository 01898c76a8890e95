// What a render call and its draws mean, on either of three.js's renderers.
import type {
  BufferGeometry,
  Camera,
  Material,
  Matrix4,
  Object3D,
  PerspectiveCamera,
  RenderTarget,
  Scene,
  Texture,
} from 'three/webgpu';
import type { Drawn, DrawState, EngineTarget, EngineView, Recorder } from '../core/recorder.js';
import type { Effect, Raster } from '../frame/record.js';
import { IN_XR, refusal } from '../frame/refusals.js';
import { drawnPart } from '../frame/view.js';
import { isGlass } from './exclude.js';
import { check } from './internals.js';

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

/** The object that is being drawn. There is one for a renderer, which is filled in again for each draw. */
export class DrawnObject implements Drawn {
  id = 0;
  isExcluded = false;
  object!: Object3D;
  geometry!: BufferGeometry;
  material!: Material;
  readonly forEachTexture: (visit: (texture: Texture) => void) => void;
  #visitRead: ((buffer: object) => void) | undefined;
  readonly #visitTexture = ({ renderTarget }: Texture): void => void (renderTarget && this.#visitRead?.(renderTarget));

  constructor(forEachTexture: DrawnObject['forEachTexture']) {
    this.forEachTexture = forEachTexture;
  }

  set(object: Object3D, geometry: BufferGeometry, material: Material): void {
    this.id = object.id;
    this.object = object;
    this.geometry = geometry;
    this.material = material;
  }

  get isLateByNature(): boolean {
    return this.material.transparent || isGlass(this.material);
  }

  forEachRead(visit: (buffer: object) => void): void {
    this.#visitRead = visit;
    this.forEachTexture(this.#visitTexture);
  }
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
  check(camera, 'reversedDepth');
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

/** Scratch for a corner in homogeneous coordinates: sprites and quads come here for each draw. */
const corner = new Float64Array(4);

function transformCorner({ elements: m }: Matrix4): void {
  const x = corner[0];
  const y = corner[1];
  const z = corner[2];
  const w = corner[3];
  for (let i = 0; i < 4; i++) corner[i] = m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i] * w;
}

/** As they are, or with `camera` as that sees them. A quad has its corners at ±1, and a triangle at −1 and ±3. */
function hasViewportCorners({ object, geometry }: DrawnObject, camera?: Camera): boolean {
  const { position } = geometry.attributes;
  for (let i = 0; i < position.count; i++) {
    corner[0] = position.getX(i);
    corner[1] = position.getY(i);
    corner[2] = position.itemSize > 2 ? position.getZ(i) : 0;
    corner[3] = 1;
    if (camera) {
      transformCorner(object.matrixWorld);
      transformCorner(camera.matrixWorldInverse);
      transformCorner(camera.projectionMatrix);
    }
    for (let axis = 0; axis < 2; axis++) {
      if (!(Math.abs(Math.abs(Math.abs(corner[axis] / corner[3]) - 2) - 1) < 0.01)) return false;
    }
  }
  return true;
}

/** Whether a mesh is the triangle or the quad with which an effect fills its viewport. */
function fillsViewport(drawn: DrawnObject, camera: Camera): boolean {
  const { geometry, material } = drawn;
  if (!(geometry.attributes.position?.count <= 6)) return false;
  const placesItself = 'isShaderMaterial' in material || Boolean((material as { vertexNode?: unknown }).vertexNode);
  return (placesItself && hasViewportCorners(drawn)) || hasViewportCorners(drawn, camera);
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
  if (isEffect) recordEffect(recorder, target, view, state, drawn);
  else recorder.draw(target, view, state, drawn);
}

function recordEffect(
  recorder: Recorder,
  target: EngineTarget,
  view: EngineView,
  state: DrawState,
  drawn: DrawnObject,
): void {
  const textures: Texture[] = [];
  drawn.forEachTexture((texture) => textures.push(texture));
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
