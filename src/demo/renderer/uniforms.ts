/** A WGSL struct as `import layouts from 'NAME.wgsl?layouts'` gives it. Offsets are in bytes. */
export interface StructLayout {
  size: number;
  members: Record<string, { offset: number; size: number; isInteger: boolean }>;
}

/** A uniform buffer that is filled by the names of its struct's members. */
export class Uniforms {
  readonly buffer: GPUBuffer;
  readonly #device: GPUDevice;
  readonly #layout: StructLayout;
  readonly #floats: Float32Array<ArrayBuffer>;
  readonly #integers: Int32Array;

  constructor(device: GPUDevice, label: string, layout: StructLayout) {
    this.#device = device;
    this.#layout = layout;
    this.#floats = new Float32Array(layout.size / 4);
    this.#integers = new Int32Array(this.#floats.buffer);
    this.buffer = device.createBuffer({
      label,
      size: layout.size,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
  }

  write(values: Record<string, number | ArrayLike<number>>): void {
    for (const [name, { offset, size, isInteger }] of Object.entries(this.#layout.members)) {
      const value = values[name];
      const list = typeof value === 'number' ? [value] : value;
      if (list?.length !== size / 4) throw new Error(`${this.buffer.label}.${name} takes ${size / 4} numbers`);
      (isInteger ? this.#integers : this.#floats).set(list, offset / 4);
    }
    this.#device.queue.writeBuffer(this.buffer, 0, this.#floats);
  }
}
