// Brings a few floats back from a fragment shader. Neither of WebGL's two ways can be trusted everywhere: Firefox's
// guard against fingerprinting turns readPixels into noise, and some drivers get transform feedback wrong. So each texel
// is sealed (seal.wgsl), and what fails the check is fetched again the other way.
import carryGlsl from '../../shaders/library/webgl/carry.wgsl?glsl';
import { Programs } from './programs.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

const SHEET_TEXELS = 256;
const TEXEL_BYTES = 16;
/** As many as a pick in every frame keeps in flight. More are made for a burst, and go with it. */
const MOST_SPARES = 3;

type Carrier = 'readPixels' | 'transform feedback';

/** Draws over the viewport, with `serial` for the shader's seal. */
export type DrawTexels = (state: BorrowedState, serial: number) => void;

/** A row of texels that go back together. */
interface Sheet {
  surface: Surface;
  buffer: WebGLBuffer;
  serial: number;
  used: number;
  values?: Promise<Float32Array>;
}

export class Readback {
  readonly #resources: Resources;
  readonly #carrying: Programs;
  readonly #spares: Sheet[] = [];
  /** The one that worked last comes first. */
  #carriers: Carrier[] = ['readPixels', 'transform feedback'];
  #open: Sheet | undefined;
  #serial = 0;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.#carrying = new Programs(resources, carryGlsl, ['_vs2fs_location0']);
  }

  /** Three floats for each of `count` texels. Reads that are made together share a buffer and a fence. */
  async read(count: number, draw: DrawTexels): Promise<Float32Array> {
    if (!this.#open || this.#open.used + count > SHEET_TEXELS) this.#open = this.#takeSheet();
    const sheet = this.#open;
    const first = this.#write(sheet, count, draw);
    return (await (sheet.values ??= this.#fetch(sheet))).subarray(3 * first, 3 * (first + count));
  }

  /** The same, but it waits for the GPU. Null if nothing sound comes back. */
  readNow(count: number, draw: DrawTexels): Float32Array | null {
    const sheet = this.#takeSheet();
    try {
      this.#write(sheet, count, draw);
      return this.#carriers.reduce<Float32Array | null>(
        (values, carrier) => values ?? (this.#carry(sheet, carrier, 'DYNAMIC_COPY'), this.#unseal(sheet, carrier)),
        null,
      );
    } finally {
      this.#deleteSheet(sheet);
    }
  }

  #write(sheet: Sheet, count: number, draw: DrawTexels): number {
    this.#resources.borrow((state) => {
      state.drawInto(sheet.surface.framebuffer, [sheet.used, 0, count, 1]);
      draw(state, sheet.serial);
    });
    return (sheet.used += count) - count;
  }

  async #fetch(sheet: Sheet): Promise<Float32Array> {
    // The reads that are being made now join it.
    await Promise.resolve();
    if (this.#open === sheet) this.#open = undefined;
    try {
      for (const carrier of this.#carriers) {
        this.#carry(sheet, carrier, 'STREAM_READ');
        await this.#resources.finished();
        const values = this.#unseal(sheet, carrier);
        if (values) return values;
      }
      throw new Error(
        'The GPU’s answer came back garbled, by readPixels and by transform feedback. The driver is at fault, or else ' +
          'the browser’s guard against fingerprinting',
      );
    } finally {
      if (this.#spares.length < MOST_SPARES) this.#spares.push(sheet);
      else this.#deleteSheet(sheet);
    }
  }

  /** From the sheet's texture into its buffer. Chromium warns unless one that is meant for reading has just one fence. */
  #carry({ surface, buffer, used }: Sheet, carrier: Carrier, usage: 'STREAM_READ' | 'DYNAMIC_COPY'): void {
    const resources = this.#resources;
    const { gl } = resources;
    resources.borrow((state) => {
      state.buffer('COPY_READ', buffer);
      gl.bufferData(gl.COPY_READ_BUFFER, SHEET_TEXELS * TEXEL_BYTES, gl[usage]);
    });
    if (carrier === 'readPixels') {
      return resources.borrow((state) => {
        state.framebuffers(surface.framebuffer, surface.framebuffer);
        state.pixelTransfer(buffer);
        gl.readPixels(0, 0, used, 1, gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0);
      });
    }
    const feedback = resources.create('TransformFeedback');
    let nowhere: Surface | undefined;
    resources.borrow((state) => {
      // Whatever is bound to be drawn into must be complete, and not what is read, though nothing is drawn.
      nowhere = resources.surface(state, 1, 1, gl.DEPTH_COMPONENT16);
      this.#carrying.use(state);
      state.texture(0, surface.texture);
      state.switch('RASTERIZER_DISCARD', true);
      state.buffer('TRANSFORM_FEEDBACK', null);
      state.feedback(feedback);
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
      gl.beginTransformFeedback(gl.POINTS);
      resources.draw(state, used, gl.POINTS);
      gl.endTransformFeedback();
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
    });
    resources.delete(feedback);
    resources.deleteSurface(nowhere);
  }

  /** Null if any texel fails its check. */
  #unseal({ buffer, serial, used }: Sheet, carrier: Carrier): Float32Array | null {
    const { gl } = this.#resources;
    const [words, values] = [new Uint32Array(4 * used), new Uint32Array(3 * used)];
    this.#resources.borrow((state) => {
      state.buffer('COPY_READ', buffer);
      gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, words);
    });
    for (let texel = 0; texel < used; texel++) {
      const [a, b, c, seal] = words.subarray(4 * texel, 4 * texel + 4);
      if ((a + 3 * b + 5 * c + serial) >>> 0 !== seal) return null;
      values.set([a, b, c], 3 * texel);
    }
    if (carrier !== this.#carriers[0]) this.#carriers = this.#carriers.toReversed();
    return new Float32Array(values.buffer);
  }

  #takeSheet(): Sheet {
    const resources = this.#resources;
    const { surface, buffer } = this.#spares.pop() ?? {
      surface: resources.borrow((state) => resources.surface(state, SHEET_TEXELS, 1, state.gl.RGBA32UI)),
      buffer: resources.create('Buffer', SHEET_TEXELS * TEXEL_BYTES),
    };
    // Never 0, which would seal a texel of zeros.
    this.#serial = (this.#serial % 2 ** 30) + 1;
    return { surface, buffer, serial: this.#serial, used: 0 };
  }

  #deleteSheet({ surface, buffer }: Sheet): void {
    this.#resources.deleteSurface(surface);
    this.#resources.delete(buffer);
  }
}
