import { ReadbackQueue } from './readback-queue.js';
import { UNIFORM_ALIGNMENT } from '../depth/struct-writer.js';

const MOST_DRAWS = 512;
/** A block starts with a word for each draw in it, which is 1 until the GPU has run that draw. */
const FLAG_BYTES = 4 * MOST_DRAWS;
const SMALLEST_BLOCK = 2 ** 19;
const MOST_SPARES = 4;
const PENDING = Float32Array.of(1);

/**
 * Gives each draw's data a place of its own. `writeBuffer` lands before the next submit, so draws that shared a place
 * would all see the last one's values. Nothing tells when an encoder is submitted, or whether; so the encoder itself
 * clears a flag, and a full block is used again only once the GPU shows every flag in it clear.
 */
export class DrawMemory {
  readonly #device: GPUDevice;
  readonly #readback: ReadbackQueue;
  readonly #blocks = new Set<GPUBuffer>();
  readonly #spares: GPUBuffer[] = [];
  #block: GPUBuffer;
  #used = FLAG_BYTES;
  #draws = 0;
  #haveRun = Promise.resolve(true);

  constructor(device: GPUDevice) {
    this.#device = device;
    this.#readback = new ReadbackQueue(device);
    this.#block = this.#takeBlock(0);
  }

  get bytes(): number {
    return [...this.#blocks].reduce((sum, { size }) => sum + size, this.#readback.bytes);
  }

  write(encoder: GPUCommandEncoder, data: Uint8Array<ArrayBuffer>): { buffer: GPUBuffer; offset: number } {
    const size = Math.ceil(data.length / UNIFORM_ALIGNMENT) * UNIFORM_ALIGNMENT;
    if (this.#draws === MOST_DRAWS || this.#used + size > this.#block.size) this.#moveOn(size);
    const [buffer, offset, flag] = [this.#block, this.#used, 4 * this.#draws++];
    this.#used += size;
    this.#device.queue.writeBuffer(buffer, offset, data);
    this.#device.queue.writeBuffer(buffer, flag, PENDING);
    encoder.clearBuffer(buffer, flag, 4);
    return { buffer, offset };
  }

  /** Whether the GPU proves to have run all the draws since the last call. If not, someone may yet submit one. */
  haveAllRun(): Promise<boolean> {
    this.#moveOn(0);
    const haveRun = this.#haveRun;
    this.#haveRun = Promise.resolve(true);
    return haveRun;
  }

  destroy(): void {
    this.#readback.close(new Error('The overlay was destroyed'));
    for (const block of this.#blocks) block.destroy();
  }

  #moveOn(dataBytes: number): void {
    const next = this.#takeBlock(dataBytes);
    const both = Promise.all([this.#haveRun, this.#reclaim(this.#block, this.#draws)]);
    this.#haveRun = both.then((results) => results.every(Boolean));
    [this.#block, this.#used, this.#draws] = [next, FLAG_BYTES, 0];
  }

  #takeBlock(dataBytes: number): GPUBuffer {
    const size = Math.max(SMALLEST_BLOCK, 2 ** Math.ceil(Math.log2(FLAG_BYTES + dataBytes)));
    // Those of another size are left from when there were more discs, or fewer.
    for (let spare; (spare = this.#spares.pop()); this.#drop(spare)) if (spare.size === size) return spare;
    const { maxBufferSize } = this.#device.limits;
    if (size > maxBufferSize) {
      throw new RangeError(`These discs need a buffer of ${size} bytes, and the device allows ${maxBufferSize}`);
    }
    const { UNIFORM, VERTEX, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const usage = UNIFORM | VERTEX | COPY_SRC | COPY_DST;
    const block = this.#device.createBuffer({ label: 'depthpick draws', size, usage });
    this.#blocks.add(block);
    return block;
  }

  /** Returns whether all of its draws had run. */
  async #reclaim(block: GPUBuffer, draws: number): Promise<boolean> {
    // By then the frame under way has usually been submitted.
    await new Promise((resolve) => setTimeout(resolve));
    const reading = this.#readback.read(Math.max(draws, 1), (results, slot) => {
      const encoder = this.#device.createCommandEncoder();
      encoder.copyBufferToBuffer(block, 0, results, 4 * slot, 4 * draws);
      this.#device.queue.submit([encoder.finish()]);
    });
    const flags = await reading.catch(() => null);
    if (!flags || flags.subarray(0, draws).includes(PENDING[0])) {
      // Whoever still holds such an encoder keeps the block alive, and after that it is garbage.
      this.#blocks.delete(block);
      return false;
    }
    if (this.#spares.length < MOST_SPARES && block.size === this.#block.size) this.#spares.push(block);
    else this.#drop(block);
    return true;
  }

  #drop(block: GPUBuffer): void {
    this.#blocks.delete(block);
    block.destroy();
  }
}
