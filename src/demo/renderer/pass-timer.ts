const PASSES = ['scene', 'disc'] as const;
export type TimedPass = (typeof PASSES)[number];

/** The GPU's own times for passes, where the adapter offers timestamp queries. */
export class PassTimer {
  /** The latest of each, in milliseconds. */
  readonly times: Partial<Record<TimedPass, number>> = {};
  readonly #device: GPUDevice;
  readonly #querySet: GPUQuerySet;
  readonly #resolved: GPUBuffer;
  readonly #readable: GPUBuffer;
  readonly #written = new Set<TimedPass>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#querySet = device.createQuerySet({ type: 'timestamp', count: 2 * PASSES.length });
    const size = this.#querySet.count * BigUint64Array.BYTES_PER_ELEMENT;
    this.#resolved = device.createBuffer({ size, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
    this.#readable = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  }

  writesFor(pass: TimedPass): GPURenderPassTimestampWrites {
    this.#written.add(pass);
    const first = 2 * PASSES.indexOf(pass);
    return { querySet: this.#querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
  }

  /** Reads the passes submitted since the last reading. While one is under way, they wait for the next. */
  async read(): Promise<void> {
    if (this.#written.size === 0 || this.#readable.mapState !== 'unmapped') return;
    const passes = [...this.#written];
    this.#written.clear();
    const encoder = this.#device.createCommandEncoder();
    encoder.resolveQuerySet(this.#querySet, 0, this.#querySet.count, this.#resolved, 0);
    encoder.copyBufferToBuffer(this.#resolved, 0, this.#readable, 0, this.#readable.size);
    this.#device.queue.submit([encoder.finish()]);
    await this.#readable.mapAsync(GPUMapMode.READ);
    const stamps = new BigUint64Array(this.#readable.getMappedRange());
    for (const pass of passes) {
      const first = 2 * PASSES.indexOf(pass);
      this.times[pass] = Math.max(0, Number(stamps[first + 1] - stamps[first]) / 1e6);
    }
    this.#readable.unmap();
  }
}
