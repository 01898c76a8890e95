import type { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Rectangle } from 'depthpick';
import { intercept, wrap } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { isCanvasElement } from '../core/canvases.js';
import { unsupported } from '../core/errors.js';
import { plainNeeds } from '../core/graphics.js';
import { readsOf, type Drawn, type DrawState, type EngineTarget, type EngineView } from '../core/recorder.js';
import { overlap, spread } from '../frame/area.js';
import { isSameRaster, otherScene } from '../frame/view.js';
import { withBuffers } from '../graphics/api.js';
import { GroupExclusion } from './exclude.js';
import {
  check,
  ENGINE_MEMBERS,
  insideOf,
  SCENE_MEMBERS,
  WRAPPER_MEMBERS,
  type RenderTargetWrapper,
  type Targets,
} from './internals.js';
import { skyMeshes } from './meshes.js';
import { viewOf } from './view.js';
import { WebGlTargets } from './webgl-targets.js';
import { WebGpuTargets } from './webgpu-targets.js';

/** A stretch in which the scene's meshes are drawn with one camera. */
interface Phase {
  wrapper: RenderTargetWrapper | null;
  color: object;
  leadsToCanvas: boolean;
  view: EngineView;
  /** Changes with the scene's matrices. */
  updateFlag: number;
  undo: (() => void)[];
}

/** Tells the recorder what a scene's engine draws. */
export function followScene(scene: Scene, named: RenderTargetTexture | undefined, attachment: Attachment): void {
  const { recorder } = attachment;
  const engine = scene.getEngine();
  check(engine, ...ENGINE_MEMBERS);
  check(scene, ...SCENE_MEMBERS);
  const [checkWrapper, checkEffect] = [check.once(...WRAPPER_MEMBERS), check.once('_currentEffect.name')];
  const targets: Targets = new (engine.isWebGPU ? WebGpuTargets : WebGlTargets)(engine, attachment);
  const excluding = new GroupExclusion(scene, attachment);
  let phase: Phase | undefined;
  let isSky = false;
  let isInRender = false;

  /** The same object for as long as it stays the same. */
  let known: EngineTarget | undefined;
  const currentTarget = (): EngineTarget => {
    const wrapper = insideOf(engine)._currentRenderTarget;
    const canvas = engine.getRenderingCanvas() as HTMLCanvasElement;
    const color = wrapper ? (wrapper.texture ?? wrapper) : canvas;
    const depth = wrapper ? targets.depthOf(wrapper) : canvas;
    const leadsToCanvas = color === phase?.color && phase.leadsToCanvas;
    // In a phase, the size is as it was when that began.
    const isKnown = known?.color === color && known.depth === depth && known.leadsToCanvas === leadsToCanvas;
    if (isKnown && color === phase?.color) return known as EngineTarget;
    const width = engine.getRenderWidth();
    const height = engine.getRenderHeight();
    const upsideDown = targets.isUpsideDown(wrapper);
    if (isKnown && known?.width === width && known.height === height && known.upsideDown === upsideDown) return known;
    if (wrapper) checkWrapper({ renderTarget: wrapper });
    return (known = withBuffers({ color, depth, width, height, upsideDown, leadsToCanvas }, targets));
  };

  const end = (): void => {
    const ended = phase;
    phase = undefined;
    excluding.endGroup();
    for (const undo of ended?.undo ?? []) undo();
    // The engine would begin another pass on the canvas for nothing, so that waits for the end of the frame.
    if (ended && !isCanvasElement(ended.color)) recorder.endPass(ended.color);
  };
  const begin = (leadsToCanvas: boolean): void => {
    end();
    if (targets.isDrawing === false) return;
    const { color, height } = currentTarget();
    const view = viewOf(scene, targets.rasterIn(height));
    check(scene.getTransformMatrix(), 'updateFlag');
    const undo = skyMeshes(scene).map((mesh) =>
      intercept(mesh, 'render', { before: () => (isSky = true), after: () => (isSky = false) }),
    );
    const wrapper = insideOf(engine)._currentRenderTarget;
    phase = { wrapper, color, leadsToCanvas, view, updateFlag: scene.getTransformMatrix().updateFlag, undo };
    recorder.beginView(currentTarget(), view);
  };

  /** A mesh may be drawn with matrices of its own, as with `ignoreCameraMaxZ`. */
  const currentView = (drawing: Phase, { height }: EngineTarget): EngineView => {
    const { updateFlag } = scene.getTransformMatrix();
    const raster = targets.rasterIn(height);
    if (isSky || (updateFlag === drawing.updateFlag && isSameRaster(raster, drawing.view))) return drawing.view;
    drawing.updateFlag = updateFlag;
    return (drawing.view = viewOf(scene, raster));
  };

  const drawn: Drawn = {
    is: undefined,
    isExcluded: false,
    isLateByNature: false,
    forEachRead: (visit) => targets.forEachRead(visit),
  };
  let vertexCount = 0;
  const recordEffect = (target: EngineTarget, { coverage, writesDepth }: DrawState): void => {
    const sources = readsOf(drawn);
    const { viewport, scissor } = targets.rasterIn(target.height);
    // A Layer may show a part of its texture only.
    const layer = scene.layers?.find(({ texture }) => sources.includes(texture?.getInternalTexture() as object));
    const { x: across = 1, y: up = 1 } = layer?.scale ?? {};
    const { x = 0, y = 0 } = layer?.offset ?? {};
    const part: Rectangle = overlap(spread([(1 + x - across) / 2, (1 - y - up) / 2, across, up], viewport), scissor);
    if (layer?.alphaTest && coverage === 'replaces') coverage = 'blends';
    recorder.effect(target, { reads: sources, viewport, scissor: part, coverage, writesDepth });
  };
  const recordDraw = (state: DrawState): void => {
    const target = currentTarget();
    drawn.is = undefined;
    drawn.isExcluded = excluding.isExcluded;
    drawn.isLateByNature = !excluding.isMesh;
    if (target.color === phase?.color) {
      if (state.coverage === 'writes no color') checkEffect(engine);
      const isShell = state.coverage === 'writes no color' && insideOf(engine)._currentEffect?.name === 'outline';
      drawn.is = isSky ? 'sky' : isShell ? 'shell' : undefined;
      recorder.draw(target, currentView(phase, target), state, drawn);
    } else if (engine.depthCullingState.depthTest || vertexCount > 6) {
      recorder.draw(target, otherScene(targets.rasterIn(target.height)), state, drawn);
    } else {
      recordEffect(target, state);
    }
  };

  const likeness = (): object | undefined => {
    const isInPhase = phase?.wrapper === insideOf(engine)._currentRenderTarget && !isSky && !excluding.isExcluded;
    return isInPhase && phase?.updateFlag === scene.getTransformMatrix().updateFlag ? phase.view : undefined;
  };

  const observe = <Event>(observable: Observable<Event>, listener: (event: Event) => void): void => {
    const observer = observable.add(attachment.guard(listener));
    attachment.undo.push(() => observable.remove(observer));
  };
  /** Others, such as shadow maps, are drawn with matrices that the scene doesn't know. */
  const isPictureOfScene = (): boolean =>
    [named, ...scene.customRenderTargets, ...scene.cameras.flatMap((camera) => camera.customRenderTargets)].some(
      (texture) => texture?.renderTarget === insideOf(engine)._currentRenderTarget && !texture.customRenderFunction,
    );

  attachment.refusals.push(() =>
    scene.frameGraph
      ? unsupported('a frame graph', 'Give its depth to depthpick/webgpu or depthpick/webgl.')
      : undefined,
  );
  observe(scene.onBeforeRenderObservable, () => targets.beginFrame?.());
  observe(scene.onBeforeDrawPhaseObservable, () => begin(!scene.activeCamera?.outputRenderTarget));
  observe(scene.onAfterDrawPhaseObservable, end);
  observe(scene.onBeforeRenderingGroupObservable, ({ renderingManager, renderingGroupId }) => {
    if (!phase && renderingManager !== scene.renderingManager && isPictureOfScene()) begin(false);
    if (phase?.wrapper === insideOf(engine)._currentRenderTarget)
      excluding.beginGroup(renderingManager, renderingGroupId);
  });
  observe(scene.onAfterRenderingGroupObservable, ({ renderingManager }) => {
    excluding.endGroup();
    if (renderingManager !== scene.renderingManager && isPictureOfScene()) end();
  });
  attachment.watch(scene, 'render', {
    before: () => (isInRender = true),
    after: () => ((isInRender = false), recorder.endPass()),
  });
  // For a loop that took hold of `render` before we did.
  observe(scene.onAfterRenderObservable, () => isInRender || recorder.endPass());

  attachment.watch(engine, 'clear', {
    before: (color, clearsColor, depth) => targets.beforeClear(currentTarget(), Boolean(color && clearsColor), depth),
    after: () => targets.afterCall?.(),
  });
  for (const name of ['drawElementsType', 'drawArraysType'] as const) {
    const stop = wrap(engine, name, (link) => (mode, start, count, instances?) => {
      vertexCount = count;
      try {
        if (link.isOn) targets.beforeDraw(recordDraw, likeness());
      } catch (error) {
        attachment.fail(error);
      }
      try {
        return link.next.call(engine, mode, start, count, instances);
      } finally {
        targets.afterCall?.();
      }
    });
    attachment.undo.push(stop);
  }
  observe(scene.onDisposeObservable, () => attachment.picking.destroy());
  attachment.undo.push(end);
  attachment.prepareUnseen = (wanted) =>
    targets.prepare(
      plainNeeds(
        wanted,
        scene.materials.some((material) => material.useLogarithmicDepth),
      ),
    );
}
