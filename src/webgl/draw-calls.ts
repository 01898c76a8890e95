import { intercept } from '../depth/intercept.js';
import { isBorrowed, type Gl } from './state.js';

export type Calls = Record<string, (...args: number[]) => unknown>;

const DRAWS = ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced', 'drawRangeElements'];

/** Every method that draws, with the object that has it. A restored context has new extensions. */
export function drawCalls(gl: Gl): [host: Calls, name: string][] {
  const many = gl.getExtension('WEBGL_multi_draw') as unknown as Calls | null;
  return [
    ...DRAWS.map((name): [Calls, string] => [gl as unknown as Calls, name]),
    ...(many ? DRAWS.slice(0, 4).map((name): [Calls, string] => [many, `multiD${name.slice(1)}WEBGL`]) : []),
  ];
}

/**
 * Calls `after` for each call that may have changed the canvas's depth, with a way to make that call again.
 * Returns the way to stop.
 */
export function watchCanvasDepth(gl: Gl, after: (repeat: () => void) => void): () => void {
  const watch = (host: object, name: string, touchesDepth: (first: number) => boolean): (() => void) =>
    intercept(host as Calls, name, {
      after(...args) {
        if (isBorrowed(gl) || !touchesDepth(args[0]) || gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING)) return;
        after(() => (host as Calls)[name](...args));
      },
    });
  const isTesting = (): boolean => gl.isEnabled(gl.DEPTH_TEST) && !gl.isEnabled(gl.RASTERIZER_DISCARD);
  const stops = [
    ...drawCalls(gl).map(([host, name]) => watch(host, name, isTesting)),
    watch(gl, 'clear', (mask) => Boolean(mask & gl.DEPTH_BUFFER_BIT)),
    watch(gl, 'clearBufferfv', (buffer) => buffer === gl.DEPTH),
    watch(gl, 'clearBufferfi', () => true),
  ];
  return () => stops.forEach((stop) => stop());
}
