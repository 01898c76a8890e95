import type { SampleRegion } from 'depthpick';
import { bandsOf, copyRegion, wholeOf } from '../../model/terrain/grid.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import type { Question, Sighting, ToWorker } from './messages.js';

const SAMPLES_A_TASK = 2 ** 21;

/** The page's end of the worker, for one terrain. Its answers come in the order asked. */
export class Lookout {
  readonly #terrain: Terrain;
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  readonly #unsent: SampleRegion[];
  #changesSent: number;
  readonly #waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];
  #failure: Error | null = null;
  #isClosed = false;

  constructor(terrain: Terrain) {
    const { columns, rows, cellSize } = terrain.grid;
    this.#terrain = terrain;
    this.#unsent = [...bandsOf(wholeOf(terrain.grid), SAMPLES_A_TASK)];
    this.#changesSent = terrain.changes.length;
    this.#worker.onmessage = ({ data }) => this.#waiting.shift()?.resolve(data);
    this.#worker.onerror = ({ message }) => {
      this.#failure = new Error(message || 'its worker could not start');
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    };
    this.#send({ kind: 'open', grid: { columns, rows, cellSize } });
  }

  /** Null once closed. */
  async look(question: Question): Promise<Sighting | null> {
    const { grid, changes } = this.#terrain;
    for (let sent = 0; !this.#isClosed && (this.#unsent.length > 0 || this.#changesSent < changes.length);) {
      const region = this.#unsent.pop() ?? changes[this.#changesSent++];
      const heights = copyRegion(grid, region);
      sent += heights.length;
      this.#send({ kind: 'heights', region, heights }, [heights.buffer]);
      if (sent < SAMPLES_A_TASK) continue;
      sent = 0;
      await new Promise((resolve) => setTimeout(resolve));
    }
    return this.#ask({ kind: 'look', question });
  }

  lastGrid(): Promise<Float32Array | null> {
    return this.#ask({ kind: 'grid' });
  }

  close(): void {
    this.#isClosed = true;
    this.#worker.terminate();
    for (const { resolve } of this.#waiting.splice(0)) resolve(null);
  }

  async #ask<Answer>(message: ToWorker): Promise<Answer | null> {
    if (this.#failure) throw this.#failure;
    if (this.#isClosed) return null;
    this.#send(message);
    return new Promise((resolve, reject) =>
      this.#waiting.push({ resolve: (answer) => resolve(answer as Answer), reject }),
    );
  }

  #send(message: ToWorker, transfer: Transferable[] = []): void {
    this.#worker.postMessage(message, transfer);
  }
}
