export const isCanvasElement = (value: object): value is HTMLCanvasElement => 'getBoundingClientRect' in value;

/** The canvases that the engine has drawn to. */
export class Canvases {
  readonly main: HTMLCanvasElement;
  readonly #drawn = new Map<HTMLCanvasElement, { width: number; height: number; frame: number }>();

  constructor(main: HTMLCanvasElement) {
    this.main = main;
  }

  get all(): HTMLCanvasElement[] {
    return this.#drawn.size > 0 ? [...this.#drawn.keys()] : [this.main];
  }

  /** The frame that a canvas shows. It is blank before the first, and after a resize. */
  frameOf(canvas: HTMLCanvasElement): number | undefined {
    const drawn = this.#drawn.get(canvas);
    return drawn?.width === canvas.width && drawn.height === canvas.height ? drawn.frame : undefined;
  }

  isBlank(canvas: HTMLCanvasElement): boolean {
    return this.frameOf(canvas) === undefined;
  }

  noteDrawn(canvas: HTMLCanvasElement, frame: number): void {
    this.#drawn.set(canvas, { width: canvas.width, height: canvas.height, frame });
  }

  /** Forgets those that have left the page and weren't drawn to in a frame, and returns them. */
  dropUnused(frame: number): HTMLCanvasElement[] {
    const gone = [...this.#drawn].filter(([canvas, drawn]) => !canvas.isConnected && drawn.frame !== frame);
    return gone.map(([canvas]) => (this.#drawn.delete(canvas), canvas));
  }

  clear(): void {
    this.#drawn.clear();
  }
}
