// Brings a few floats back from a fragment shader, by readPixels into a buffer. Transform feedback would do too, but some
// drivers get it wrong. Each texel is sealed (seal.wgsl), since a guard against fingerprinting may turn it into noise.
import { Lull } from '../depth/lull.js';
import type { Resources, Surface } from './resources.js';
import type { BorrowedState } from './state.js';

/** As in webgl/pick.wgsl. */
export const ROW = 256;
const TEXEL_BYTES = 16;
/** As many as a pick in every frame keeps in flight. More are made for a burst, and go with it. */
const MOST_SPARES = 3;

/** Draws over the viewport, which starts at texel `first` of the bottom row. `serial` is for the shader's seal. */
export type DrawTexels = (state: BorrowedState, serial: number, first: number) => void;

/** Of the whole rows, or the part of one, that hold so many texels. */
export const sizeFor = (count: number): [width: number, height: number] => [
  Math.min(count, ROW),
  Math.ceil(count / ROW),
];

/** Texels that go back together: a row that small reads share, or the rows of one large read. */
interface Sheet {
  surface: Surface;
  buffer: WebGLBuffer;
  serial: number;
  used: number;
  values?: Promise<Float32Array>;
}

export class Readback {
  readonly #resources: Resources;
  #spares: Sheet[] = [];
  readonly #lull = new Lull(() => this.#keepSpares(({ surface }) => surface.height === 1));
  #open: Sheet | undefined;
  #serial = 0;

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  /** Three floats for each of `count` texels. Reads that are made together share a buffer and a fence. */
  async read(count: number, draw: DrawTexels): Promise<Float32Array> {
    if (!this.#open || this.#open.used + count > ROW) this.#open = this.#takeSheet(count);
    const sheet = this.#open;
    const first = this.#write(sheet, count, draw);
    return (await (sheet.values ??= this.#fetch(sheet))).subarray(3 * first, 3 * (first + count));
  }

  /** The same, but it waits for the GPU. Null if nothing sound comes back. */
  readNow(count: number, draw: DrawTexels): Float32Array | null {
    const sheet = this.#takeSheet(count);
    try {
      this.#write(sheet, count, draw);
      this.#readPixels(sheet, 'DYNAMIC_COPY');
      return this.#unseal(sheet);
    } finally {
      this.#deleteSheet(sheet);
    }
  }

  #write(sheet: Sheet, count: number, draw: DrawTexels): number {
    this.#resources.borrow((state) => {
      state.drawInto(sheet.surface.framebuffer, [sheet.used, 0, ...sizeFor(count)]);
      draw(state, sheet.serial, sheet.used);
    });
    return (sheet.used += count) - count;
  }

  async #fetch(sheet: Sheet): Promise<Float32Array> {
    // The reads that are being made now join it.
    await Promise.resolve();
    if (this.#open === sheet) this.#open = undefined;
    try {
      this.#readPixels(sheet, 'STREAM_READ');
      await this.#resources.finished();
      const values = this.#unseal(sheet);
      if (values) return values;
      throw new Error(
        'The GPU’s answer came back garbled. If the browser guards against fingerprinting, let this page read its canvas. ' +
          'If transform feedback is active, or polygons are drawn as lines, stop that first. Otherwise the driver is at fault',
      );
    } finally {
      this.#spares.unshift(sheet);
      this.#keepSpares((_, i) => i < MOST_SPARES);
      if (sheet.used > ROW) this.#lull.noteBurstEnded();
    }
  }

  /** Chromium warns unless a buffer that is meant for reading meets just one fence, so it gets its storage here. */
  #readPixels({ surface, buffer, used }: Sheet, usage: 'STREAM_READ' | 'DYNAMIC_COPY'): void {
    const { gl } = this.#resources;
    this.#resources.borrow((state) => {
      state.framebuffers(surface.framebuffer, surface.framebuffer);
      state.pixelTransfer(buffer);
      gl.bufferData(gl.PIXEL_PACK_BUFFER, ROW * surface.height * TEXEL_BYTES, gl[usage]);
      gl.readPixels(0, 0, ...sizeFor(used), gl.RGBA_INTEGER, gl.UNSIGNED_INT, 0);
    });
  }

  /** Null if any texel fails its check. */
  #unseal({ buffer, serial, used }: Sheet): Float32Array | null {
    const { gl } = this.#resources;
    const [words, values] = [new Uint32Array(4 * used), new Uint32Array(3 * used)];
    this.#resources.borrow((state) => {
      state.buffer('PIXEL_PACK', buffer);
      gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, words);
    });
    for (let texel = 0; texel < used; texel++) {
      const at = 4 * texel;
      if ((words[at] + 3 * words[at + 1] + 5 * words[at + 2] + serial) >>> 0 !== words[at + 3]) return null;
      for (let i = 0; i < 3; i++) values[3 * texel + i] = words[at + i];
    }
    return new Float32Array(values.buffer);
  }

  #takeSheet(count: number): Sheet {
    const resources = this.#resources;
    const rows = 2 ** Math.ceil(Math.log2(sizeFor(count)[1]));
    const spare = this.#spares.find(({ surface }) => surface.height === rows);
    this.#spares = this.#spares.filter((sheet) => sheet !== spare);
    const { surface, buffer } = spare ?? {
      surface: resources.borrow((state) => resources.surface(state, ROW, rows, state.gl.RGBA32UI)),
      buffer: resources.create('Buffer', ROW * rows * TEXEL_BYTES),
    };
    // Never 0, which would seal a texel of zeros.
    this.#serial = (this.#serial % 2 ** 30) + 1;
    return { surface, buffer, serial: this.#serial, used: 0 };
  }

  #keepSpares(isWanted: (sheet: Sheet, index: number) => boolean): void {
    this.#spares = this.#spares.filter((sheet, i) => isWanted(sheet, i) || this.#deleteSheet(sheet));
  }

  #deleteSheet({ surface, buffer }: Sheet): void {
    this.#resources.deleteSurface(surface);
    this.#resources.delete(buffer);
  }
}
