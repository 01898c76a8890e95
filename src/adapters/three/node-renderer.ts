import type { Material, Object3D, WebGPURenderer } from 'three/webgpu';
import { wrap } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { plainNeeds } from '../core/graphics.js';
import { asError, unsupported } from '../core/errors.js';
import type { DrawState, EngineTarget, EngineView } from '../core/recorder.js';
import type { Raster } from '../frame/record.js';
import { isSameRaster } from '../frame/view.js';
import { coverageOf } from '../graphics/api.js';
import { PipelineState } from '../graphics/pipeline-state.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { WebGpuGraphics } from '../graphics/webgpu.js';
import { DrawnObject, recordDraw, viewOf, type RenderCall, type Subject } from './draws.js';
import { blends, orderItems, testsDepth } from './exclude.js';
import {
  check,
  CONTEXT_MEMBERS,
  forEachTextureOf,
  gpuPassOf,
  insideOf,
  RENDER_OBJECT_MEMBERS,
  usualTargetOf,
  writesColor,
  type RenderContext,
  type RenderObject,
} from './internals.js';

/** three.js's own constant. */
const ALWAYS_STENCIL = 519;

/** All that is known of a render bundle, whose draws happen when it is run. */
const BUNDLE: DrawState = { testsDepth: true, writesDepth: true, coverage: 'replaces' };

interface OpenPass {
  call: RenderCall;
  target: EngineTarget;
  /** Taken at the first draw, when the camera's uniforms are. */
  view: EngineView | undefined;
  isUnderWay: boolean;
}

/** On WebGPU a pipeline is made from the material alone. */
function readPipelineState(material: Material, state: PipelineState): PipelineState {
  const { depthWrite, colorWrite, stencilWrite, stencilFunc } = material;
  const coverage = coverageOf(colorWrite, stencilWrite && stencilFunc !== ALWAYS_STENCIL, blends(material));
  return state.set(testsDepth(material), depthWrite, coverage);
}

/** The depth range is set with the viewport, and so only if that is in use. */
function gpuRasterOf({ viewport, viewportValue, scissor, scissorValue }: RenderContext): Raster {
  const { minDepth = 0, maxDepth = 1 } = viewportValue;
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
  let prepareUnseen: Attachment['prepareUnseen'] | undefined;
  /** Only a renderer that has started knows whether it has fallen back to WebGL. */
  const follow = (): void => {
    if (isFollowing || !renderer.initialized) return;
    isFollowing = true;
    try {
      prepareUnseen = followBackend(renderer, subject, attachment, scenes, passes);
    } catch (error) {
      // In the middle of a frame, only picks can tell of it.
      attachment.refusals.push(() => asError(error));
      throw error;
    }
  };
  attachment.prepareUnseen = async (wanted) => {
    await renderer.init();
    if (attachment.isDestroyed) return;
    follow();
    await prepareUnseen?.(wanted);
  };
  attachment.watch(insideOf(renderer), '_renderScene', {
    before: (scene) => (scenes.push(scene), attachment.exclusion.refresh(), follow()),
    after() {
      scenes.pop();
      // A render that throws never finishes its pass.
      if (scenes.length === 0) passes.clear();
    },
  });
  attachment.watch(insideOf(renderer), '_renderObjects', {
    before: (items) => orderItems(items, attachment.exclusion),
  });
  follow();
}

/** Returns the way to prepare before a frame has been seen. */
function followBackend(
  renderer: WebGPURenderer,
  subject: Subject,
  attachment: Attachment,
  scenes: Object3D[],
  passes: Map<RenderContext, OpenPass>,
): Attachment['prepareUnseen'] {
  const { recorder, exclusion } = attachment;
  const { backend } = insideOf(renderer);
  const webGl = backend.gl && new WebGlGraphics(backend.gl, attachment);
  const webGpu = new WebGpuGraphics(attachment);

  const [checkContext, checkRenderObject] = [check.once(...CONTEXT_MEMBERS), check.once(...RENDER_OBJECT_MEMBERS)];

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

  const viewIn = (context: RenderContext, pass: OpenPass): EngineView => {
    const raster = webGl?.rasterIn(pass.target.height);
    if (pass.view && (!raster || isSameRaster(pass.view, raster))) return pass.view;
    const view = viewOf(subject, pass.call, raster ?? gpuRasterOf(context));
    if (view.owner !== 'other scene') view.auxiliary ||= !writesColor(renderer, context);
    return view;
  };

  const begin = (context: RenderContext): void => {
    checkContext({ context });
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
    const pass = { call, target, view: undefined, isUnderWay: false };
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
  let drawing: RenderObject;
  let drawingIn: OpenPass;
  const drawn = new DrawnObject((visit) => forEachTextureOf(drawing, visit));
  const pipelineState = new PipelineState(recorder);
  const report = (state: DrawState): void => {
    drawn.set(drawing.object, drawing.geometry, drawing.material);
    recordDraw(recorder, drawingIn.target, (drawingIn.view = viewIn(drawing.context, drawingIn)), state, drawn);
    drawingIn.isUnderWay = true;
  };
  const announce = (renderObject: RenderObject): void => {
    checkRenderObject(renderObject);
    const pass = passes.get(renderObject.context);
    if (!pass) return;
    drawing = renderObject;
    drawingIn = pass;
    // Another scene's draw may be an effect.
    drawn.isExcluded = exclusion.has(renderObject.object);
    const likeness = pass.view?.owner === 'other scene' || drawn.isExcluded ? undefined : pass.view;
    const { id } = renderObject.object;
    if (webGl) return webGl.beforeDraw(report, likeness, id);
    const encoder = backend.get(renderObject.context).currentPass as GPURenderPassEncoder | undefined;
    if (encoder === undefined) throw check.lacks('currentPass');
    // Else it is a draw into a bundle.
    if (encoder?.end !== undefined)
      readPipelineState(renderObject.material, pipelineState).beforeDraw(report, likeness, id);
  };
  const stop = wrap(backend, 'draw', (link) => (renderObject, info, spare) => {
    try {
      if (link.isOn) announce(renderObject);
    } catch (error) {
      attachment.fail(error);
    }
    try {
      return link.next.call(backend, renderObject, info, spare);
    } finally {
      webGl?.afterCall();
    }
  });
  attachment.undo.push(stop);
  attachment.watch(insideOf(renderer), '_renderBundles', {
    before(bundles) {
      if (webGl || exclusion.isEmpty || !bundles.some(({ bundleGroup }) => exclusion.reachesInto(bundleGroup))) return;
      attachment.report(
        unsupported('an excluded object in a BundleGroup, which is picked and painted', 'Take it out.'),
      );
    },
  });
  const checkBundles = check.once('renderBundles');
  let finishing: OpenPass | undefined;
  attachment.watch(backend, 'finishRender', {
    before(context) {
      const pass = (finishing = passes.get(context));
      if (pass && !webGl) checkBundles(backend.get(context));
      if (pass && backend.get(context).renderBundles?.length) {
        recorder.draw(pass.target, viewIn(context, pass), BUNDLE, { forEachRead() {} });
      }
      // On WebGL, before the samples are resolved and the depth is discarded.
      if (pass && webGl) recorder.endPass(pass.target.color);
      passes.delete(context);
    },
    after: () => finishing && recorder.endPass(finishing.target.color),
  });
  return (wanted) => {
    const [target, needs] = [usualTargetOf(renderer), plainNeeds(wanted, renderer.logarithmicDepthBuffer)];
    return webGl ? webGl.prepare(needs, target.sampleCount) : webGpu.prepare(backend.device, target, needs);
  };
}
