import type { Camera, Material, Object3D, Texture, WebGLRenderer } from 'three';
import { intercept, wrap } from '../../depth/intercept.js';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import { plainNeeds } from '../core/graphics.js';
import type { DrawState, EngineTarget, EngineView } from '../core/recorder.js';
import { isSameRaster } from '../frame/view.js';
import { withBuffers } from '../graphics/api.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { DrawnObject, recordDraw, viewOf, type RenderCall, type Subject } from './draws.js';
import { orderItems } from './exclude.js';
import { check } from './internals.js';

interface Pass {
  call: RenderCall;
  target: EngineTarget;
  view: EngineView;
}

/** One call of `render`. It may draw into several targets, and an ArrayCamera does so with several cameras. */
interface OpenCall {
  scene: Object3D;
  camera: Camera;
  pass: Pass | undefined;
  colors: Set<object>;
}

function forEachTextureOf(material: Material, visit: (texture: Texture) => void): void {
  const { uniforms, map } = material as { uniforms?: Record<string, { value?: Texture } | undefined>; map?: Texture };
  if (map?.isTexture) visit(map);
  for (const name in uniforms) if (uniforms[name]?.value?.isTexture) visit(uniforms[name].value);
}

/** Tells the recorder what a WebGLRenderer draws. */
export function followWebGlRenderer(renderer: WebGLRenderer, subject: Subject, attachment: Attachment): void {
  check(renderer, ...'render renderBufferDirect clear getContext getRenderTarget'.split(' '));
  check(renderer, 'capabilities.logarithmicDepthBuffer', 'xr.isPresenting');
  const { recorder, exclusion } = attachment;
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const graphics = new WebGlGraphics(gl, attachment);
  /** A draw may set off another render, as a mirror does. */
  const calls: OpenCall[] = [];
  let isBypassed = false;
  attachment.refusals.push(() =>
    isBypassed
      ? unsupported('a render function that was bound before attach', 'Call renderer.render itself.')
      : undefined,
  );

  const currentTarget = (): EngineTarget => {
    const renderTarget = renderer.getRenderTarget();
    const canvas = renderer.domElement;
    const hasDepth = renderTarget ? renderTarget.depthBuffer : graphics.canvasAttributes?.depth;
    const known = {
      color: renderTarget ?? canvas,
      depth: hasDepth ? (renderTarget?.depthTexture ?? renderTarget ?? canvas) : undefined,
      width: Math.floor(renderTarget?.width ?? gl.drawingBufferWidth),
      height: Math.floor(renderTarget?.height ?? gl.drawingBufferHeight),
      leadsToCanvas: !renderTarget,
    };
    return withBuffers(known, graphics);
  };

  const currentPass = (open: OpenCall, camera: Camera): Pass => {
    const { pass } = open;
    const renderTarget = renderer.getRenderTarget();
    const isSameCall = pass?.call.camera === camera && pass.call.renderTarget === renderTarget;
    if (isSameCall && isSameRaster(pass.view, graphics.rasterIn(pass.target.height))) return pass;
    const target = currentTarget();
    const call: RenderCall = {
      scene: open.scene,
      camera,
      renderTarget,
      isForCanvas: !renderTarget,
      logarithmic: renderer.capabilities.logarithmicDepthBuffer && 'from zero',
      isWebGl: true,
      isInXr: renderer.xr.isPresenting,
    };
    const wanted = subject.camera === open.camera ? { ...subject, camera } : subject;
    open.colors.add(target.color);
    return (open.pass = { call, target, view: viewOf(wanted, call, graphics.rasterIn(target.height)) });
  };

  /** The renderer makes its lists anew with its context, so they are listened to for one outermost call at a time. */
  const listening: (() => void)[] = [];
  const listenToLists = (): void => {
    check(renderer, 'renderLists.get');
    const stop = wrap(renderer.renderLists, 'get', (link) => (...args) => {
      const list = link.next(...args);
      const after = (): void => orderItems(list.opaque, exclusion);
      listening.push(intercept(list, renderer.sortObjects ? 'sort' : 'finish', { after, onError: attachment.fail }));
      return list;
    });
    listening.push(stop);
  };

  attachment.watch(renderer, 'render', {
    before(scene, camera) {
      calls.push({ scene, camera, pass: undefined, colors: new Set() });
      exclusion.refresh();
      if (!exclusion.isEmpty && listening.length === 0) listenToLists();
    },
    after(_scene, camera) {
      const open = calls.pop() as OpenCall;
      if (calls.length === 0) for (const stop of listening.splice(0)) stop();
      if (!open.pass && camera?.isCamera && !('isArrayCamera' in camera) && graphics.isDrawing) {
        const { target, view } = currentPass(open, camera);
        recorder.beginView(target, view);
      }
      for (const color of open.colors) recorder.endPass(color);
    },
  });
  attachment.watch(renderer, 'clear', {
    before: () => graphics.beforeClear(currentTarget()),
    after: () => graphics.afterCall(),
  });
  let drawingCamera: Camera;
  const drawn: DrawnObject = new DrawnObject((visit) => forEachTextureOf(drawn.material, visit));
  const report = (state: DrawState): void => {
    const { target, view } = currentPass(calls[calls.length - 1], drawingCamera);
    recordDraw(recorder, target, view, state, drawn);
  };
  const stop = wrap(renderer, 'renderBufferDirect', (link) => (camera, scene, geometry, material, object, group) => {
    if (scene === subject.scene) isBypassed = calls.length === 0;
    // A shadow map is drawn with no scene.
    if (calls.length > 0 && scene !== null) {
      drawingCamera = camera;
      drawn.set(object, geometry, material);
      drawn.isExcluded = exclusion.has(object);
      const { pass } = calls[calls.length - 1];
      const isAlike =
        pass?.call.camera === camera && pass.call.renderTarget === renderer.getRenderTarget() && !drawn.isExcluded;
      graphics.beforeDraw(report, isAlike && pass.view.owner !== 'other scene' ? pass : undefined, drawn.id);
    }
    try {
      return link.next.call(renderer, camera, scene, geometry, material, object, group);
    } finally {
      graphics.afterCall();
    }
  });
  attachment.undo.push(stop);
  attachment.prepareUnseen = (wanted) =>
    graphics.prepare(plainNeeds(wanted, renderer.capabilities.logarithmicDepthBuffer));
}
