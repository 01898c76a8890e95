/** The largest alignment a device may ask of a uniform's offset. */
export const UNIFORM_ALIGNMENT = 256;

/** Writes a WGSL struct's members in order. The library's structs are ordered so that none needs padding. */
export class StructWriter {
  readonly #view: DataView;
  #at: number;

  constructor(data: ArrayBuffer, byteOffset = 0) {
    this.#view = new DataView(data);
    this.#at = byteOffset;
  }

  floats(...values: number[]): this {
    for (const value of values) this.#view.setFloat32((this.#at += 4) - 4, value, true);
    return this;
  }

  integers(...values: number[]): this {
    for (const value of values) this.#view.setInt32((this.#at += 4) - 4, value, true);
    return this;
  }
}

/** The same memory as floats and as integers. */
export class Words {
  floats = new Float32Array(0);
  integers = new Int32Array(0);

  /** Keeps what it holds. */
  reserve(bytes: number): void {
    if (bytes <= this.floats.byteLength) return;
    const larger = new Int32Array(2 ** Math.ceil(Math.log2(bytes / 4)));
    larger.set(this.integers);
    this.integers = larger;
    this.floats = new Float32Array(larger.buffer);
  }
}
