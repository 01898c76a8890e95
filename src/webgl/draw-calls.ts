import { intercept, wrap, type Link } from '../depth/intercept.js';
import type { Calls, TrackedState } from './tracked-state.js';

const DRAWS = ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced', 'drawRangeElements'];

/** Every method that draws, with the object that has it. */
function drawCalls({ gl, extensions }: TrackedState): [host: Calls, name: string][] {
  const many = extensions.WEBGL_multi_draw;
  return [
    ...DRAWS.map((name): [Calls, string] => [gl as unknown as Calls, name]),
    ...(many ? DRAWS.slice(0, 4).map((name): [Calls, string] => [many, `multiD${name.slice(1)}WEBGL`]) : []),
  ];
}

/** Returns the ways to stop. `before` must not throw. */
export function beforeEachDraw(tracked: TrackedState, before: () => void): (() => void)[] {
  const { gl } = tracked;
  // V8 calls into the browser far faster from code that always calls one method, with a fixed number of arguments.
  const usual: Record<string, (link: Link<Calls[string]>) => Calls[string]> = {
    drawArrays: (link) => (a, b, c) => (before(), link.next.call(gl, a, b, c)),
    drawElements: (link) => (a, b, c, d) => (before(), link.next.call(gl, a, b, c, d)),
    drawArraysInstanced: (link) => (a, b, c, d) => (before(), link.next.call(gl, a, b, c, d)),
    drawElementsInstanced: (link) => (a, b, c, d, e) => (before(), link.next.call(gl, a, b, c, d, e)),
  };
  return drawCalls(tracked).map(([host, name]) =>
    usual[name] ? wrap(host, name, usual[name]) : intercept(host, name, { before }),
  );
}

export interface DepthCall {
  host: Calls;
  name: string;
  isClear: boolean;
  /** Whether the app's call with this first argument, made now, may read or change the canvas's depth. */
  touchesCanvas(first: number): boolean;
}

/** Every method that may touch depth. */
export function depthCalls(tracked: TrackedState): DepthCall[] {
  const { gl, on } = tracked;
  const callOf = (host: object, name: string, touchesDepth: (first: number) => boolean): DepthCall => ({
    host: host as Calls,
    name,
    isClear: name.startsWith('clear'),
    touchesCanvas: (first) =>
      !tracked.isBorrowed && touchesDepth(first) && !gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING),
  });
  const isTesting = (): boolean =>
    tracked.isDeaf
      ? gl.isEnabled(gl.DEPTH_TEST) && !gl.isEnabled(gl.RASTERIZER_DISCARD)
      : on.DEPTH_TEST && !on.RASTERIZER_DISCARD;
  return [
    ...drawCalls(tracked).map(([host, name]) => callOf(host, name, isTesting)),
    callOf(gl, 'clear', (mask) => Boolean(mask & gl.DEPTH_BUFFER_BIT)),
    callOf(gl, 'clearBufferfv', (buffer) => buffer === gl.DEPTH),
    callOf(gl, 'clearBufferfi', () => true),
  ];
}
