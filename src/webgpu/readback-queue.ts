import { Lull } from '../depth/lull.js';

const BYTES = Float32Array.BYTES_PER_ELEMENT;
const FIRST_CAPACITY = 256;
const MAX_READS_IN_FLIGHT = 3;

interface Waiter {
  slot: number;
  count: number;
  resolve(values: Float32Array): void;
  reject(error: Error): void;
}

/**
 * Brings a few floats back from the GPU, for any number of readers at a time, through at most four buffers.
 * Values gather in one storage buffer and leave in batches. The queue runs in order, so a slot is free again as soon
 * as its batch's copy has been submitted.
 */
export class ReadbackQueue {
  readonly #device: GPUDevice;
  readonly #idleBuffers: GPUBuffer[] = [];
  readonly #inFlight = new Map<GPUBuffer, Waiter[]>();
  readonly #lull = new Lull(() => this.#shrink());
  #results: GPUBuffer;
  #waiting: Waiter[] = [];
  #closedBy: Error | null = null;

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#results = this.#createResults(FIRST_CAPACITY * BYTES);
    // Held weakly: the device outlives us, and its promise would keep every queue ever made alive.
    watchLoss(device, new WeakRef(this));
  }

  get bytes(): number {
    return this.#buffers.reduce((sum, { size }) => sum + size, 0);
  }

  /** `write` must submit work that stores `count` values from `results[slot]` on. */
  read(count: number, write: (results: GPUBuffer, slot: number) => void): Promise<Float32Array> {
    if (this.#closedBy) return Promise.reject(this.#closedBy);
    const slot = slotsIn(this.#waiting);
    if ((slot + count) * BYTES > this.#results.size) this.#grow((slot + count) * BYTES);
    write(this.#results, slot);
    if (this.#waiting.length === 0) queueMicrotask(() => void this.#flush());
    return new Promise((resolve, reject) => this.#waiting.push({ slot, count, resolve, reject }));
  }

  /** Rejects every read, pending or future, and frees the buffers. */
  close(reason: Error): void {
    this.#closedBy ??= reason;
    for (const waiter of [this.#waiting, ...this.#inFlight.values()].flat()) waiter.reject(this.#closedBy);
    for (const buffer of this.#buffers) buffer.destroy();
    this.#waiting = [];
  }

  get #buffers(): GPUBuffer[] {
    return [this.#results, ...this.#idleBuffers, ...this.#inFlight.keys()];
  }

  async #flush(): Promise<void> {
    if (this.#waiting.length === 0 || this.#inFlight.size === MAX_READS_IN_FLIGHT) return;
    const batch = this.#waiting;
    const bytes = slotsIn(batch) * BYTES;
    const staging = this.#takeStagingBuffer();
    this.#waiting = [];
    this.#inFlight.set(staging, batch);
    this.#copyResults(staging, bytes);
    try {
      await staging.mapAsync(GPUMapMode.READ, 0, bytes);
      const values = new Float32Array(staging.getMappedRange(0, bytes));
      for (const { slot, count, resolve } of batch) resolve(values.slice(slot, slot + count));
      staging.unmap();
    } catch (cause) {
      const error = new Error('The pick could not be read back: the GPU device was lost or is out of memory', {
        cause,
      });
      for (const waiter of batch) waiter.reject(error);
    }
    this.#inFlight.delete(staging);
    this.#idleBuffers.push(staging);
    if (this.#waiting.length > 0) void this.#flush();
    else if (this.#inFlight.size === 0 && this.#results.size > FIRST_CAPACITY * BYTES) this.#lull.noteBurstEnded();
  }

  #shrink(): void {
    if (this.#closedBy || this.#waiting.length + this.#inFlight.size > 0) return;
    for (const buffer of [this.#results, ...this.#idleBuffers.splice(0)]) buffer.destroy();
    this.#results = this.#createResults(FIRST_CAPACITY * BYTES);
  }

  #takeStagingBuffer(): GPUBuffer {
    const { size } = this.#results;
    const idle = this.#idleBuffers.pop();
    if (idle?.size === size) return idle;
    idle?.destroy();
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    return this.#device.createBuffer({ label: 'depthpick read-back', size, usage });
  }

  #grow(bytes: number): void {
    const larger = this.#createResults(2 ** Math.ceil(Math.log2(bytes)));
    this.#copyResults(larger, this.#results.size);
    this.#results.destroy();
    this.#results = larger;
  }

  #createResults(size: number): GPUBuffer {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    return this.#device.createBuffer({ label: 'depthpick results', size, usage });
  }

  #copyResults(destination: GPUBuffer, bytes: number): void {
    const encoder = this.#device.createCommandEncoder();
    encoder.copyBufferToBuffer(this.#results, 0, destination, 0, bytes);
    // Work that fails validation writes nothing, and must not come back with an earlier answer.
    encoder.clearBuffer(this.#results, 0, bytes);
    this.#device.queue.submit([encoder.finish()]);
  }
}

function slotsIn(waiters: Waiter[]): number {
  const last = waiters.at(-1);
  return last ? last.slot + last.count : 0;
}

function watchLoss(device: GPUDevice, queue: WeakRef<ReadbackQueue>): void {
  void device.lost.then(({ message }) => queue.deref()?.close(new Error(`The GPU device was lost: ${message}`)));
}
