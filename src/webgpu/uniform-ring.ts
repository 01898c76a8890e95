/** The largest alignment a device may ask of a uniform offset. */
const SLOT_BYTES = 256;
const FIRST_CAPACITY = 1024;

/**
 * Gives each draw a uniform slot of its own. `writeBuffer` lands before the next submit, so draws that shared a slot
 * would all see the last one's values. Nothing tells when an encoder is submitted, so slots come round again only
 * after a full turn, and the ring grows before one encoder could lap itself.
 */
export class UniformRing {
  readonly #device: GPUDevice;
  readonly #firstDrawOf = new WeakMap<GPUCommandEncoder, number>();
  /** Outgrown buffers stay, as commands not yet submitted may use them. Together they are smaller than the last. */
  readonly #buffers: GPUBuffer[] = [];
  #draws = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#addBuffer(FIRST_CAPACITY * SLOT_BYTES);
  }

  get buffer(): GPUBuffer {
    return this.#buffers[this.#buffers.length - 1];
  }

  /** Returns the data's offset in `buffer`. */
  write(encoder: GPUCommandEncoder, data: Float32Array<ArrayBuffer>): number {
    const first = this.#firstDrawOf.get(encoder) ?? this.#draws;
    const lapped = (this.#draws - first) * SLOT_BYTES >= this.buffer.size;
    if (lapped) this.#addBuffer(this.buffer.size * 2);
    this.#firstDrawOf.set(encoder, first);
    const offset = (this.#draws++ * SLOT_BYTES) % this.buffer.size;
    this.#device.queue.writeBuffer(this.buffer, offset, data);
    return offset;
  }

  destroy(): void {
    for (const buffer of this.#buffers) buffer.destroy();
  }

  #addBuffer(size: number): void {
    const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
    this.#buffers.push(this.#device.createBuffer({ label: 'depthpick discs', size, usage }));
  }
}
