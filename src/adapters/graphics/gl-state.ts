import type { Rectangle } from 'depthpick';
import type { Calls } from '../../webgl/draw-calls.js';
import { isBorrowed, type Gl } from '../../webgl/state.js';
import type { Attachment } from '../core/attachment.js';
import type { DrawState } from '../core/recorder.js';
import { flipped } from '../frame/area.js';
import type { Coverage, Raster } from '../frame/record.js';
import { coverageOf } from './api.js';

const SWITCHES = ['BLEND', 'DEPTH_TEST', 'RASTERIZER_DISCARD', 'SCISSOR_TEST', 'STENCIL_TEST'] as const;

/**
 * What a context has been told, which is not always what an engine's call or material says: three.js can lock its masks,
 * and a host such as a map sets a depth range behind the engine's back. It listens, as asking may wait for the GPU.
 */
export class GlState implements DrawState {
  depthMask = true;
  colorMask: 'all' | 'some' | 'none' = 'all';
  flattensDepth = false;
  readonly #gl: Gl;
  readonly #isOn = new Map<number, boolean>();
  #depthFunc = 0;
  #stencilFunc = 0;
  /** From the bottom left. */
  #viewport: Rectangle = [0, 0, 0, 0];
  #scissor: Rectangle = [0, 0, 0, 0];
  #depthRange: Raster['depthRange'];
  #raster: { height: number; value: Raster } | undefined;

  constructor(gl: Gl, attachment: Attachment) {
    this.#gl = gl;
    for (const [name, set] of Object.entries(this.#setters)) {
      // What we set ourselves is put back.
      attachment.watch(gl as unknown as Calls, name, { before: (a, b, c, d) => isBorrowed(gl) || set(a, b, c, d) });
    }
  }

  /** Asks for what was set before we listened, or by the restoring of a lost context. */
  catchUp(): void {
    const [gl, setters] = [this.#gl, this.#setters];
    const ask = (name: number): number[] => Array.from(gl.getParameter(name));
    for (const name of SWITCHES) this.#switch(gl[name], gl.isEnabled(gl[name]));
    setters.depthMask(gl.getParameter(gl.DEPTH_WRITEMASK));
    setters.depthFunc(gl.getParameter(gl.DEPTH_FUNC));
    setters.stencilFunc(gl.getParameter(gl.STENCIL_FUNC));
    setters.colorMask(...ask(gl.COLOR_WRITEMASK));
    setters.viewport(...ask(gl.VIEWPORT));
    setters.scissor(...ask(gl.SCISSOR_BOX));
    setters.depthRange(...ask(gl.DEPTH_RANGE));
  }

  /** Draws with the rasteriser off move particles, and nothing may come between them. */
  get isRasterizing(): boolean {
    return !this.#isOn.get(this.#gl.RASTERIZER_DISCARD);
  }

  get testsDepth(): boolean {
    return Boolean(this.#isOn.get(this.#gl.DEPTH_TEST)) && this.#depthFunc !== this.#gl.ALWAYS;
  }

  /** No depth is written while the test is off. */
  get writesDepth(): boolean {
    return Boolean(this.#isOn.get(this.#gl.DEPTH_TEST)) && this.depthMask;
  }

  get coverage(): Coverage {
    const gl = this.#gl;
    const testsStencil = Boolean(this.#isOn.get(gl.STENCIL_TEST)) && this.#stencilFunc !== gl.ALWAYS;
    return coverageOf(this.colorMask !== 'none', testsStencil, this.#isOn.get(gl.BLEND) || this.colorMask === 'some');
  }

  /** In a target of this height. */
  rasterIn(height: number): Raster {
    if (this.#raster?.height === height) return this.#raster.value;
    const scissor = this.#isOn.get(this.#gl.SCISSOR_TEST) ? flipped(this.#scissor, height) : undefined;
    const value = { viewport: flipped(this.#viewport, height), scissor, depthRange: this.#depthRange };
    this.#raster = { height, value };
    return value;
  }

  /** By the name of the context's method. */
  get #setters(): Record<string, (...args: number[]) => void> {
    const pixels = (...values: number[]): Rectangle => values.map(Math.trunc) as Rectangle;
    return {
      enable: (capability) => this.#switch(capability, true),
      disable: (capability) => this.#switch(capability, false),
      depthMask: (flag) => (this.depthMask = Boolean(flag)),
      depthFunc: (func) => (this.#depthFunc = func),
      stencilFunc: (func) => (this.#stencilFunc = func),
      stencilFuncSeparate: (face, func) => face === this.#gl.BACK || (this.#stencilFunc = func),
      colorMask: (red, green, blue) =>
        (this.colorMask = red && green && blue ? 'all' : red || green || blue ? 'some' : 'none'),
      viewport: (...box) => ([this.#viewport, this.#raster] = [pixels(...box), undefined]),
      scissor: (...box) => ([this.#scissor, this.#raster] = [pixels(...box), undefined]),
      depthRange: (near, far) => this.#setDepthRange(near, far),
    };
  }

  #switch(capability: number, isOn: boolean): void {
    this.#isOn.set(capability, isOn);
    if (capability === this.#gl.SCISSOR_TEST) this.#raster = undefined;
  }

  #setDepthRange(near: number, far: number): void {
    const [min, max] = [near, far].map((end) => Math.fround(Math.min(Math.max(end, 0), 1)));
    this.flattensDepth = min === max;
    if (this.flattensDepth) return;
    this.#depthRange = min === 0 && max === 1 ? undefined : [min, max];
    this.#raster = undefined;
  }
}
