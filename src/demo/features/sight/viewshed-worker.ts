import { copyRegion } from '../../model/terrain/grid.js';
import type { HeightsReader } from '../../model/terrain/heights.js';
import type { Terrain } from '../../model/terrain/terrain.js';
import type { ViewshedRequest, ViewshedImage, ToWorker } from './messages.js';

const SAMPLES_A_TASK = 2 ** 21;

/** The page's end of the worker, for one terrain. Its answers come in the order asked. */
export class ViewshedWorker {
  readonly #terrain: Terrain;
  readonly #worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  readonly #unsent: HeightsReader;
  readonly #waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];
  #failure: Error | null = null;
  #isClosed = false;

  constructor(terrain: Terrain) {
    const { columns, rows, cellSize } = terrain.grid;
    this.#terrain = terrain;
    this.#unsent = terrain.heights.reader();
    this.#worker.onmessage = ({ data }) => this.#waiting.shift()?.resolve(data);
    this.#worker.onerror = ({ message }) => {
      this.#failure = new Error(message || 'its worker could not start');
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    };
    const cellAreas = Array.from({ length: rows }, (_, row) => {
      const [x, z] = terrain.scale.at(row * cellSize[1]);
      return x * cellSize[0] * z * cellSize[1];
    });
    this.#send({ kind: 'open', grid: { columns, rows, cellSize }, cellAreas });
  }

  /** Null once closed. */
  async look(request: ViewshedRequest): Promise<ViewshedImage | null> {
    while (!this.#isClosed && this.#unsent.isBehind()) {
      for (const region of this.#unsent.take(SAMPLES_A_TASK)) {
        const heights = copyRegion(this.#terrain.grid, region);
        this.#send({ kind: 'heights', region, heights }, [heights.buffer]);
      }
      if (this.#unsent.isBehind()) await new Promise((resolve) => setTimeout(resolve));
    }
    return this.#ask({ kind: 'look', request });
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
