import type { Camera, Material, Object3D, Texture, WebGLRenderer } from 'three';
import type { Attachment } from '../core/attachment.js';
import { unsupported } from '../core/errors.js';
import type { EngineTarget, EngineView } from '../core/recorder.js';
import { isSameRaster } from '../frame/view.js';
import { WebGlGraphics } from '../graphics/webgl.js';
import { recordDraw, viewOf, type RenderCall, type Subject } from './draws.js';

interface Pass {
  call: RenderCall;
  target: EngineTarget;
  view: EngineView;
}

/** One call of `render`. It may draw into several targets, and an ArrayCamera does so with several cameras. */
interface OpenCall {
  scene: Object3D;
  camera: Camera;
  pass?: Pass;
  colors: Set<object>;
}

function texturesOf(material: Material): Texture[] {
  const { uniforms = {}, map } = material as { uniforms?: Record<string, { value: unknown }>; map?: Texture };
  const values = [map, ...Object.values(uniforms).map((uniform) => uniform?.value)];
  return values.filter((value): value is Texture => Boolean((value as Texture | undefined)?.isTexture));
}

/** Tells the recorder what a WebGLRenderer draws. */
export function followWebGlRenderer(renderer: WebGLRenderer, subject: Subject, attachment: Attachment): void {
  const { recorder } = attachment;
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
    const hasDepth = renderTarget ? renderTarget.depthBuffer : gl.getContextAttributes()?.depth;
    const target: EngineTarget = {
      color: renderTarget ?? canvas,
      depth: hasDepth ? (renderTarget?.depthTexture ?? renderTarget ?? canvas) : undefined,
      width: Math.floor(renderTarget?.width ?? gl.drawingBufferWidth),
      height: Math.floor(renderTarget?.height ?? gl.drawingBufferHeight),
      leadsToCanvas: !renderTarget,
      buffers: () => graphics.currentBuffers(target),
      isUnbreakable: () => graphics.isUnbreakable(),
    };
    return target;
  };

  const currentPass = (open: OpenCall, camera: Camera): Pass => {
    const [{ pass }, renderTarget] = [open, renderer.getRenderTarget()];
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

  attachment.watch(renderer, 'render', {
    before: (scene, camera) => calls.push({ scene, camera, colors: new Set() }),
    after(_scene, camera) {
      const open = calls.pop() as OpenCall;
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
  attachment.watch(renderer, 'renderBufferDirect', {
    before(camera, scene, geometry, material, object) {
      const open = calls.at(-1);
      if (scene === subject.scene) isBypassed = !open;
      // A shadow map is drawn with no scene.
      if (!open || scene === null) return;
      graphics.beforeDraw((state) => {
        const { target, view } = currentPass(open, camera);
        recordDraw(recorder, target, view, state, { object, geometry, material, textures: () => texturesOf(material) });
      });
    },
    after: () => graphics.afterCall(),
  });
}
