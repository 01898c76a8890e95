import type { Material, Object3D, WebGPURenderer } from 'three/webgpu';
import type { Attachment } from '../core/attachment.js';
import { asError } from '../core/errors.js';
import type { DrawState, EngineTarget, EngineView } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { isSameRaster } from '../frame/view.js';
import { coverageOf } from '../graphics/api.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { WebGpuGraphics } from '../graphics/webgpu.js';
import { recordDraw, viewOf, type RenderCall, type Subject } from './draws.js';
import { gpuPassOf, insideOf, texturesOf, writesColor, type RenderContext } from './internals.js';

// three.js's own constants. Importing them would load a copy of the engine.
const ALWAYS_DEPTH = 1;
const ALWAYS_STENCIL = 519;
const NO_BLENDING = 0;
const NORMAL_BLENDING = 1;

/** All that is known of a render bundle, whose draws happen when it is run. */
const BUNDLE: DrawState = { testsDepth: true, writesDepth: true, coverage: 'replaces' };

interface OpenPass {
  call: RenderCall;
  target: EngineTarget;
  /** Taken at the first draw, when the camera's uniforms are. */
  view?: EngineView;
  isUnderWay: boolean;
}

/** On WebGPU a pipeline is made from the material alone. */
function pipelineStateOf(material: Material): DrawState {
  const { depthTest, depthFunc, depthWrite, colorWrite, stencilWrite, stencilFunc, blending, transparent } = material;
  const blends = blending !== NO_BLENDING && (blending !== NORMAL_BLENDING || transparent);
  const coverage = coverageOf(colorWrite, stencilWrite && stencilFunc !== ALWAYS_STENCIL, blends);
  return { testsDepth: depthTest && depthFunc !== ALWAYS_DEPTH, writesDepth: depthWrite, coverage };
}

/** The depth range is set with the viewport, and so only if that is in use. */
function gpuRasterOf({ viewport, viewportValue, scissor, scissorValue }: RenderContext): Raster {
  const { minDepth, maxDepth } = viewportValue;
  return {
    viewport: viewportValue.toArray(),
    scissor: scissor ? scissorValue.toArray() : undefined,
    depthRange: viewport && (minDepth !== 0 || maxDepth !== 1) ? [minDepth, maxDepth] : undefined,
  };
}

/** Tells the recorder what a WebGPURenderer draws, on either back end. */
export function followNodeRenderer(renderer: WebGPURenderer, subject: Subject, attachment: Attachment): void {
  /** A draw may set off other renders, as an effect does for the passes that it reads. */
  const scenes: Object3D[] = [];
  const passes = new Map<RenderContext, OpenPass>();
  let isFollowing = false;
  /** Only a renderer that has started knows whether it has fallen back to WebGL. */
  const follow = (): void => {
    if (isFollowing || !renderer.initialized) return;
    isFollowing = true;
    try {
      followBackend(renderer, subject, attachment, scenes, passes);
    } catch (error) {
      // In the middle of a frame, only picks can tell of it.
      attachment.refusals.push(() => asError(error));
      throw error;
    }
  };
  attachment.watch(insideOf(renderer), '_renderScene', {
    before: (scene) => (scenes.push(scene), follow()),
    after() {
      scenes.pop();
      // A render that throws never finishes its pass.
      if (scenes.length === 0) passes.clear();
    },
  });
  follow();
}

function followBackend(
  renderer: WebGPURenderer,
  subject: Subject,
  attachment: Attachment,
  scenes: Object3D[],
  passes: Map<RenderContext, OpenPass>,
): void {
  const { recorder } = attachment;
  const { backend } = insideOf(renderer);
  const webGl = backend.gl && new WebGlGraphics(backend.gl, attachment);
  const webGpu = new WebGpuGraphics(attachment);

  const targetOf = (context: RenderContext | null): EngineTarget => {
    const renderTarget = context?.textures ? context.renderTarget : null;
    const canvas = renderer.getCanvasTarget();
    const { width, height } = (renderTarget && context) ?? canvas.domElement;
    const hasDepth = context?.depth ?? renderer.depth;
    const isUnderWay = (): boolean => [...passes.values()].some((pass) => pass.isUnderWay && pass.target === target);
    const target: EngineTarget = {
      color: renderTarget ?? canvas.domElement,
      depth: hasDepth ? ((renderTarget && context?.depthTexture) ?? canvas) : undefined,
      canvas: canvas.domElement,
      width,
      height,
      leadsToCanvas:
        !renderTarget || ('isPostProcessingRenderTarget' in renderTarget && !renderer.getOutputRenderTarget()),
      buffers: () =>
        webGl?.currentBuffers(target) ?? webGpu.buffersOf(gpuPassOf(renderer, context as RenderContext, isUnderWay)),
      // On WebGPU a query can't span two passes.
      isUnbreakable: () => webGl?.isUnbreakable() ?? Boolean(context?.occlusionQueryCount),
    };
    return target;
  };

  const viewIn = (context: RenderContext, { call, target, view: known }: OpenPass): EngineView => {
    if (known && (!webGl || isSameRaster(known, webGl.rasterIn(target.height)))) return known;
    const view = viewOf(subject, call, webGl?.rasterIn(target.height) ?? gpuRasterOf(context));
    if (view.owner !== 'other scene') view.auxiliary ||= !writesColor(renderer, context);
    return view;
  };

  const begin = (context: RenderContext): void => {
    const [scene, target] = [scenes[scenes.length - 1], targetOf(context)];
    const call: RenderCall = {
      scene,
      camera: context.camera,
      renderTarget: context.textures ? context.renderTarget : null,
      isForCanvas: Boolean(target.leadsToCanvas),
      logarithmic: renderer.logarithmicDepthBuffer && 'from near',
      isWebGl: Boolean(webGl),
      isInXr: renderer.xr.isPresenting,
    };
    // An effect that is drawn for the sake of another leads where that one does.
    if ('isQuadMesh' in scene) target.leadsToCanvas ||= [...passes.values()].at(-1)?.target.leadsToCanvas;
    const pass = { call, target, isUnderWay: false };
    passes.set(context, pass);
    if (!('isQuadMesh' in scene) && (webGl?.isDrawing ?? true)) recorder.beginView(target, viewIn(context, pass));
  };

  attachment.watch(backend, 'clear', {
    before(color, depth, _stencil, context) {
      const target = targetOf(context);
      if (webGl) return webGl.beforeClear(target);
      // One in the middle of a pass is submitted ahead of that pass, and clears nothing of it.
      const isAhead = [...passes.values()].some((pass) => pass.target.color === target.color);
      if (!isAhead) recorder.clear(target, color, depth);
    },
    after: () => webGl?.afterCall(),
  });
  attachment.watch(backend, 'beginRender', {
    // On WebGL it calls `clear` by itself.
    before: (context) => webGl || recorder.clear(targetOf(context), context.clearColor, context.clearDepth),
    // There is no scene if attach was called from within this very render.
    after: (context) => scenes.length > 0 && begin(context),
  });
  attachment.watch(backend, 'draw', {
    before(renderObject) {
      const { context, object, geometry, material } = renderObject;
      const pass = passes.get(context);
      if (!pass) return;
      const report = (state: DrawState): void => {
        const drawn = { object, geometry, material, textures: () => texturesOf(renderObject) };
        recordDraw(recorder, pass.target, (pass.view = viewIn(context, pass)), state, drawn);
        pass.isUnderWay = true;
      };
      if (webGl) webGl.beforeDraw(report);
      // Else it is a draw into a bundle.
      else if ('end' in (backend.get(context).currentPass ?? {})) report(pipelineStateOf(material));
    },
    after: () => webGl?.afterCall(),
  });
  let finishing: OpenPass | undefined;
  attachment.watch(backend, 'finishRender', {
    before(context) {
      const pass = (finishing = passes.get(context));
      if (pass && backend.get(context).renderBundles?.length) {
        recorder.draw(pass.target, viewIn(context, pass), BUNDLE, { reads: () => [] });
      }
      // On WebGL, before the samples are resolved and the depth is discarded.
      if (pass && webGl) recorder.endPass(pass.target.color);
      passes.delete(context);
    },
    after: () => finishing && recorder.endPass(finishing.target.color),
  });
}
