import { withRemnantsMerged, type Appearance, type ColorContents } from './color-contents.js';
import { outcomesOn, updatedOn } from './outcome.js';
import { isCanvas, MAIN_CANVAS, type BufferName, type Frame } from './record.js';
import type { Render } from './render.js';

/** What every colour buffer holds, and so what each canvas shows. */
export class Screen {
  /** The frame being drawn, or else the last one. */
  frame: Frame = { number: 0, hasDiscs: false, passes: [] };
  /** The last frame in which the attached scene and camera were drawn, anywhere. */
  sceneFrame = -1;
  /** Those that have been drawn to. */
  readonly canvases = new Set<BufferName>();
  readonly #buffers = new Map<BufferName, { contents: ColorContents; frame: number }>();

  /** Undefined for what has never been drawn into, such as a loaded texture. */
  contentsOf(color: BufferName): ColorContents | undefined {
    return this.#buffers.get(color)?.contents;
  }

  shownOn(canvas: BufferName): ColorContents {
    return this.contentsOf(this.frame.namedPass ?? canvas) ?? [];
  }

  get shown(): Appearance[] {
    return [...this.canvases].flatMap((canvas) => this.shownOn(canvas));
  }

  isWrittenNow(color: BufferName): boolean {
    return this.#buffers.get(color)?.frame === this.frame.number;
  }

  wasSceneDrawnSince(canvas: BufferName): boolean {
    return this.sceneFrame >= (this.#buffers.get(this.frame.namedPass ?? canvas)?.frame ?? 0);
  }

  /** The buffers that hold any of a render. */
  buffersWith(render: Render): BufferName[] {
    const found: BufferName[] = [];
    for (const [color, { contents, frame }] of this.#buffers) {
      if (frame >= render.frame && contents.some((one) => one.render === render)) found.push(color);
    }
    return found;
  }

  write(color: BufferName, change: (contents: ColorContents) => ColorContents): void {
    if (isCanvas(color) || color === this.frame.namedPass) this.canvases.add(isCanvas(color) ? color : MAIN_CANVAS);
    const frame = this.frame.number;
    this.#buffers.set(color, { contents: change(withRemnantsMerged(this.contentsOf(color) ?? [], frame)), frame });
  }

  /** Call before a canvas is covered, too: an app may draw its picture twice in one frame, and once in the next. */
  noteOutcomes(): void {
    for (const canvas of this.canvases) {
      for (const [render, seen] of outcomesOn(canvas, this.shownOn(canvas))) {
        render.outcome = updatedOn(canvas, render.outcome, seen);
      }
    }
  }

  forget(color: BufferName): void {
    this.#buffers.delete(color);
    this.canvases.delete(color);
  }
}
