const STEADY_MILLISECONDS = 1000;

/** Gives memory back when a burst of work is over, but not between the bursts of a steady load, such as one a frame. */
export class Lull {
  readonly #free: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `free` may be called at any time, and must leave what is in use. */
  constructor(free: () => void) {
    this.#free = free;
  }

  noteBurstEnded(): void {
    if (this.#timer === undefined) this.#free();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = undefined;
      this.#free();
    }, STEADY_MILLISECONDS);
  }
}
