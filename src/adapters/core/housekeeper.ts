import type { Memory, Usage } from './graphics.js';
import { IMAGE_MILLISECONDS } from './image-use.js';

/** Has the GPU's memory follow what is in use: after each frame, and once more when frames have stopped. */
export class Housekeeper {
  readonly parts: Memory[] = [];
  readonly #usage: () => Omit<Usage, 'frame'>;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasDrawnSince = false;

  constructor(usage: () => Omit<Usage, 'frame'>) {
    this.#usage = usage;
  }

  get bytes(): number {
    return this.parts.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  tidy(frame: number): void {
    const usage = { ...this.#usage(), frame };
    for (const part of this.parts) part.tidy?.(usage);
    this.#hasDrawnSince = frame < Infinity;
    if (this.#hasDrawnSince) this.tidyLater();
  }

  /** For a change that no frame may follow. */
  tidyLater(): void {
    if (this.#timer !== undefined || this.parts.length === 0) return;
    this.#hasDrawnSince = false;
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      if (this.#hasDrawnSince) this.tidyLater();
      else this.tidy(Infinity);
    }, IMAGE_MILLISECONDS);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.parts.length = 0;
  }
}
