import type { WebGLRenderer } from 'three';
import type { Camera, Object3D, RenderTarget, WebGPURenderer } from 'three/webgpu';
import { Attachment } from '../core/attachment.js';
import type { AttachOptions, Picking } from '../core/types.js';
import { IN_XR } from '../frame/refusals.js';
import { HIERARCHY } from './exclude.js';
import { check } from './internals.js';
import { followNodeRenderer } from './node-renderer.js';
import { followWebGlRenderer } from './webgl-renderer.js';

export type {
  Cursor,
  EngineDisc,
  EnginePickOptions,
  EnginePixelDisc,
  EngineVisibleOptions,
  Picking,
} from '../core/types.js';
export { autoDepth, type AutoDepthControls } from './auto-depth.js';
export type { LineStyle, PathShape, PolygonShape, Shape } from '../../depth/shape.js';
export type { Inspection } from '../frame/inspection.js';

/** `pass` is a render target, or the node that `pass()` returns. */
export type ThreeOptions = AttachOptions<RenderTarget | { renderTarget: RenderTarget }>;

/** What `attach` returns on three.js. */
export interface ThreePicking extends Picking {
  /** @deprecated Call `renderer.render(scene, camera)` as usual. */
  render(): void;
}

/**
 * Picks from, and drapes discs over, what a renderer shows of a scene. Without a camera, it is whichever drew the pixel.
 *
 * @example
 * const picking = attach(renderer, scene);
 * picking.cursor = { radius: 3 };
 * canvas.onclick = async (event) => console.log(await picking.pick(event));
 */
export function attach(
  renderer: WebGPURenderer | WebGLRenderer,
  scene: Object3D,
  camera?: Camera | null,
  { requestFrame, pass, eventSource }: ThreeOptions = {},
): ThreePicking {
  if (!renderer?.domElement || !scene?.isObject3D || (camera && !camera.isCamera)) {
    throw new TypeError('attach takes a renderer, a scene, a camera or undefined, and then its options');
  }
  const named = pass && 'renderTarget' in Object(pass) ? (pass as { renderTarget: unknown }).renderTarget : pass;
  if (pass !== undefined && !(named as RenderTarget | null)?.isRenderTarget) {
    throw new TypeError('pass must be a render target, or the node that pass() returns');
  }
  const isNodeRenderer = 'backend' in renderer;
  check(renderer, isNodeRenderer ? 'info.render.calls' : 'info.render.frame');
  const attachment = new Attachment({
    canvas: renderer.domElement,
    hasDrawn: (isNodeRenderer ? renderer.info.render.calls : renderer.info.render.frame) > 0,
    requestFrame,
    eventSource,
    hierarchy: HIERARCHY,
    namedPass: () => named as object | undefined,
  });
  attachment.refusals.push(() => (renderer.xr?.isPresenting ? new Error(IN_XR) : undefined));
  const picking = attachment.start(() =>
    isNodeRenderer
      ? followNodeRenderer(renderer, { scene, camera }, attachment)
      : followWebGlRenderer(renderer, { scene, camera }, attachment),
  );
  const render = (): void => {
    if (!camera) throw new TypeError('render() needs the camera in attach. Call renderer.render(scene, camera)');
    void renderer.render(scene, camera);
  };
  return Object.assign(picking, { render });
}
