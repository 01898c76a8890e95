import { Pacer } from '../model/pacer.js';
import type { FrameKind } from './feature.js';

/** Firefox polls for finished work ten times a second. A longer wait is the page's own, and says nothing. */
const LONGEST_REPORT_DELAY = 110;

/** Ties the pacer to a real queue and the display's refresh. */
export class GpuClock {
  readonly pacer = new Pacer<FrameKind>();
  readonly #queue: GPUQueue;
  readonly #onCost: (kind: FrameKind, milliseconds: number) => void;
  #reportedTogether = 0;
  #allDone: Promise<unknown> = Promise.resolve();

  constructor(queue: GPUQueue, onCost: (kind: FrameKind, milliseconds: number) => void) {
    this.#queue = queue;
    this.#onCost = onCost;
  }

  /** Call while the queue is empty. */
  async calibrate(): Promise<void> {
    const waits: number[] = [];
    for (let probe = 0; probe < 3; probe++) {
      const asked = performance.now();
      await this.#queue.onSubmittedWorkDone();
      waits.push(performance.now() - asked);
    }
    // The first began anywhere between two polls.
    this.pacer.reportDelay = Math.min(waits[1], waits[2], LONGEST_REPORT_DELAY);
  }

  /** Resolves at the first refresh at which a frame may start. */
  async nextTurn(): Promise<void> {
    for (;;) {
      await new Promise(requestAnimationFrame);
      if (this.pacer.canStart(performance.now())) return;
      // A submit makes a browser that polls look at once.
      if (this.pacer.reportDelay > LONGEST_REPORT_DELAY / 2) this.#queue.submit([]);
    }
  }

  /** Call once a frame has been submitted. Resolves when it is known to be done, or the device to be lost. */
  async submitted(kind: FrameKind, startedAt: number): Promise<void> {
    this.pacer.submit(kind, startedAt);
    await this.#queue.onSubmittedWorkDone().catch(() => {});
    if (this.#reportedTogether++ === 0) this.#allDone = this.#report(performance.now());
    await this.#allDone;
  }

  async #report(now: number): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    const kind = this.pacer.report(this.#reportedTogether, now);
    this.#reportedTogether = 0;
    if (kind) this.#onCost(kind, this.pacer.costs[kind] ?? 0);
  }
}
