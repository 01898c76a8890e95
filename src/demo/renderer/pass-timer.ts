const PASSES = ['scene', 'disc'] as const;
export type TimedPass = (typeof PASSES)[number];

/** Where a query set may be resolved to. */
const RESOLVE_ALIGNMENT = 256;
const READINGS_KEPT = 20;

/** The GPU's own times for passes, where the adapter offers timestamp queries. */
export class PassTimer {
  /** The latest of each, in milliseconds. */
  readonly readings: Record<TimedPass, number[]> = { scene: [], disc: [] };
  readonly #device: GPUDevice;
  readonly #querySet: GPUQuerySet;
  readonly #resolved: GPUBuffer;
  readonly #readable: GPUBuffer;
  readonly #written = new Set<TimedPass>();

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#querySet = device.createQuerySet({ type: 'timestamp', count: 2 * PASSES.length });
    const size = PASSES.length * RESOLVE_ALIGNMENT;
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
    const indices = [...this.#written].map((pass) => PASSES.indexOf(pass));
    this.#written.clear();
    const encoder = this.#device.createCommandEncoder();
    // Only those: older wgpu on Vulkan stalls on a query that was never written.
    for (const i of indices) encoder.resolveQuerySet(this.#querySet, 2 * i, 2, this.#resolved, i * RESOLVE_ALIGNMENT);
    encoder.copyBufferToBuffer(this.#resolved, 0, this.#readable, 0, this.#readable.size);
    this.#device.queue.submit([encoder.finish()]);
    await this.#readable.mapAsync(GPUMapMode.READ);
    const bytes = this.#readable.getMappedRange();
    for (const i of indices) {
      const [start, end] = new BigUint64Array(bytes, i * RESOLVE_ALIGNMENT, 2);
      const readings = this.readings[PASSES[i]];
      if (readings.push(Math.max(0, Number(end - start) / 1e6)) > READINGS_KEPT) readings.shift();
    }
    this.#readable.unmap();
  }
}
