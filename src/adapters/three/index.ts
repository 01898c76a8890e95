import type { Camera, Object3D, PerspectiveCamera, Scene, Vector4, WebGPURenderer } from 'three/webgpu';
import { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import { intercept } from '../core/intercept.js';
import type { Picking, SceneLayer } from '../core/types.js';
import { backendOf, depthOf, finishedPass, type RenderContext } from './internals.js';

export type { EngineDisc, Picking } from '../core/types.js';

export interface ThreePicking extends Picking {
  /** In place of `renderer.render(scene, camera)`. With a RenderPipeline, go on calling the pipeline's own. */
  render(): void;
}

/** Picks from, and drapes discs over, what a WebGPURenderer draws of this scene with this camera. */
export function attach(renderer: WebGPURenderer, scene: Object3D, camera: Camera): ThreePicking {
  if (!scene?.isObject3D || !camera?.isCamera) throw new TypeError('attach takes a renderer, a scene and a camera');
  checkRenderer(renderer);
  const backend = backendOf(renderer);
  const attachment = new Attachment(renderer.domElement);
  let drawing: { scene: Object3D; toCanvas: boolean } | null = null;
  let hasSeenPlainPass = false;

  const isOurs = (context: RenderContext): boolean => {
    if (drawing?.scene !== scene || context.camera !== camera) return false;
    if (drawing.toCanvas) return true;
    // An effect may draw the scene again for a mask or for normals, and the user for a purpose of their own.
    const isPlain = !(scene as Scene).overrideMaterial && !renderer.getRenderObjectFunction();
    const target = context.renderTarget;
    const canvas = renderer.domElement;
    const fillsCanvas = target && Math.abs(target.width / canvas.width - target.height / canvas.height) < 0.02;
    if (!fillsCanvas || target.width <= 1 || context.textures?.length === 0) return false;
    hasSeenPlainPass ||= isPlain;
    return isPlain || !hasSeenPlainPass;
  };

  attachment.undo.push(
    intercept(renderer, 'render', (proceed, drawn) => {
      const outer = drawing;
      drawing = { scene: drawn, toCanvas: renderer.getRenderTarget() === null };
      try {
        // A renderer falls back to WebGL only once it has started.
        if (renderer.backend !== (backend as unknown)) attachment.fail(fellBack());
        return proceed();
      } finally {
        drawing = outer;
      }
    }),
    intercept(backend, 'beginRender', (proceed, context) => {
      const isOutput = drawing?.scene !== scene && 'isQuadMesh' in (drawing?.scene ?? {}) && !context.textures;
      if (isOurs(context)) attachment.beginFrame();
      else if (!isOutput) attachment.keep(depthOf(renderer, context));
      return proceed();
    }),
    intercept(backend, 'clear', (proceed, _color, depth, _stencil, context) => {
      if (depth) attachment.keep(depthOf(renderer, context));
      return proceed();
    }),
    intercept(backend, 'finishRender', (proceed, context) => {
      proceed();
      if (isOurs(context)) attachment.addLayer(() => layerOf(renderer, camera, context, drawing?.toCanvas ?? false));
    }),
  );
  return Object.assign(attachment.picking, { render: () => void renderer.render(scene, camera) });
}

const fellBack = (): Error =>
  unsupported(
    'a WebGL renderer',
    'Use WebGPURenderer from three/webgpu without forceWebGL, in a browser with WebGPU, or use a Raycaster.',
  );

function checkRenderer(renderer: WebGPURenderer): void {
  if (!renderer?.isWebGPURenderer || !('isWebGPUBackend' in renderer.backend)) throw fellBack();
}

function layerOf(renderer: WebGPURenderer, camera: Camera, context: RenderContext, toCanvas: boolean): SceneLayer {
  const { logarithmicDepthBuffer, reversedDepthBuffer } = renderer;
  if ('isArrayCamera' in camera) throw unsupported('an ArrayCamera', 'Attach once for each camera, and use viewports.');
  if (!context.depth) throw unsupported('a renderer that has no depth buffer', 'Create it with depth: true.');
  const { device, depth, attachment, format } = finishedPass(renderer, context);
  const { x, y, z, w, minDepth, maxDepth } = context.viewportValue;
  if (minDepth !== 0 || maxDepth !== 1) throw unsupported('a viewport with a depth range', 'Leave it at 0 to 1.');
  const target = context.renderTarget;
  if (
    depth.sampleCount > 1 &&
    target &&
    !(target.storeMultisampledDepthBuffer && target.storeMultisampledColorBuffer)
  ) {
    throw unsupported('a pass that discards its samples', 'Leave its storeMultisampled… options true.');
  }

  const { near, far } = camera as PerspectiveCamera;
  const isLogarithmic = logarithmicDepthBuffer && !('isOrthographicCamera' in camera);
  return {
    device,
    depth,
    camera: {
      view: [...camera.matrixWorldInverse.elements],
      projection: [...camera.projectionMatrix.elements],
      viewport: [x, y, z, w],
      reversedDepth: reversedDepthBuffer,
      logDepth: isLogarithmic ? { near: Math.max(near, 1e-6), far } : undefined,
    },
    area: toCanvas ? undefined : canvasViewport(renderer, context.viewportValue),
    color: {
      view: attachment.view,
      resolveTarget: attachment.resolveTarget,
      format,
      linear: context.textures !== null,
    },
  };
}

/** A pipeline's picture is stretched over the renderer's viewport. */
function canvasViewport(renderer: WebGPURenderer, anyVector: Vector4): SceneLayer['area'] {
  const { x, y, z, w } = renderer.getViewport(anyVector.clone()).multiplyScalar(renderer.getPixelRatio()).floor();
  return [x, y, z, w];
}
