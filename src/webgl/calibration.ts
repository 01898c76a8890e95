// What WebGL doesn't say of a depth buffer, found by drawing ramps of depth into a corner of it and reading a copy back.
// That waits for the GPU, and is done once. It runs on the app's own context, as one more could evict that.
import rampsGlsl from '../../shaders/library/webgl/ramps.wgsl?glsl';
import readRampsGlsl from '../../shaders/library/webgl/read-ramps.wgsl?glsl';
import type { Box, Pair } from '../depth/depth-buffer.js';
import { blitDepth } from './depth-source.js';
import { Programs } from './programs.js';
import { Readback } from './readback.js';
import { rectangleOf, type Resources } from './resources.js';
import type { BorrowedState } from './state.js';

/** The texels that the ramps are drawn over. */
export const CORNER: Box = [0, 0, 8, 2];

export interface Finding {
  /** Where in a pixel a copy takes its depth from. Undefined if the copy doesn't hold the ramps. */
  sampleOffset: Pair | undefined;
  /** Whether a second copy is the same as the first. */
  survivesCopy: boolean;
}

/**
 * Going by differences alone, it holds whatever range or orientation the app has set for clip space. A copy that took the
 * least or the mean of the samples, and no fixed one, comes out at the centre.
 */
function offsetIn(depths: Float32Array): Pair | undefined {
  const offsets = [0, 1].map((axis) => {
    const [own, next] = [0, 1 + axis].map((texel) => depths[6 * axis + texel] - depths[6 * axis + 3 + texel]);
    const offset = (own + next) / (2 * (next - own));
    // Samples lie on sixteenths.
    return Math.abs(next - own) > 0.2 && Math.abs(offset) < 0.55 ? Math.round(16 * offset) / 16 + 0 : NaN;
  });
  return offsets.some(Number.isNaN) ? undefined : (offsets as Pair);
}

export class Calibration {
  readonly #resources: Resources;
  readonly #ramps: Programs;
  readonly #reader: Programs;
  readonly #readback: Readback;
  readonly #offsets = new Map<number, Pair>();

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#ramps = new Programs(resources, rampsGlsl);
    this.#reader = new Programs(resources, readRampsGlsl);
    this.#readback = new Readback(resources);
  }

  async prepare(): Promise<void> {
    await Promise.all([this.#ramps.prepare(), this.#reader.prepare()]);
  }

  /** Leaves the ramps in the framebuffer's corner. Null if nothing can be read back at all. */
  measure(state: BorrowedState, framebuffer: WebGLFramebuffer | null, format: number): Finding | null {
    const resources = this.#resources;
    const copy = resources.surface(state, CORNER[2], CORNER[3], format);
    this.#reader.start({});
    this.#ramps.use(state);
    state.drawInto(framebuffer, rectangleOf(CORNER), 'depth');
    resources.draw(state, 24);
    const [first, second] = [0, 1].map(() => {
      blitDepth(state, { framebuffer, format, sampleOffset: [0, 0] }, copy, CORNER);
      return this.#readback.readNow(4, (reading, serial) => {
        this.#reader.use(reading, {}, { serial });
        reading.texture(0, copy.texture);
        resources.draw(reading);
      });
    });
    resources.deleteSurface(copy);
    return first && { sampleOffset: offsetIn(first), survivesCopy: String(first) === String(second) };
  }

  /** For any framebuffer with this many samples. */
  sampleOffsetFor(samples: number): Pair {
    const resources = this.#resources;
    const { gl } = resources;
    const known = this.#offsets.get(samples);
    if (known) return known;
    const [framebuffer, buffer] = [resources.create('Framebuffer'), resources.create('Renderbuffer')];
    const found = resources.borrow((state) => {
      state.renderbuffer(buffer);
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, gl.DEPTH24_STENCIL8, CORNER[2], CORNER[3]);
      state.framebuffers(framebuffer);
      gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, gl.DEPTH_STENCIL_ATTACHMENT, gl.RENDERBUFFER, buffer);
      return this.measure(state, framebuffer, gl.DEPTH24_STENCIL8);
    });
    resources.delete(framebuffer, buffer);
    this.#offsets.set(samples, found?.sampleOffset ?? [0, 0]);
    return this.sampleOffsetFor(samples);
  }
}
