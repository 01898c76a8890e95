import { describe } from '../projection/checks.js';
import { isEqual } from './is-equal.js';
import { indexOf, type ShapeIndex } from './shape-index.js';
import type { Outline } from './shape-outline.js';
import { PART_WORDS, ShapeParts, type ShapeConstants } from './shape-parts.js';
import type { Shape } from './shape.js';

/** Some shapes as they were at one moment. Whatever is as it was in an earlier list is the same object as there. */
export interface ShapeList {
  /** The user's object for each part. */
  shapes: readonly Shape[];
  parts: { words: Int32Array<ArrayBuffer> };
  index: ShapeIndex;
  /** Half of the widest line that is given in pixels. */
  widestHalf: number;
  constants: ShapeConstants;
}

interface Recent extends Pick<ShapeList, 'parts' | 'index'> {
  outlines: Outline[];
  margins: number[];
  reading: number;
}

/** A few lists may take turns, as in two views. One that has missed this many turns is let go. */
const MOST_RECENT = 4;
const LONGEST_IDLE = 32;

/** Reads the user's shapes in every frame, and notices what has changed. */
export class ShapeReader {
  readonly #parts = new ShapeParts();
  #recent: Recent[] = [];
  #readings = 0;

  /** Undefined if there is nothing to draw. A bad shape throws, unless `onBad` takes its error. It is then left out. */
  read(shapes: readonly Shape[], onBad?: (error: unknown, shape: Shape) => void): ShapeList | undefined {
    checkShapes(shapes);
    const read = this.#parts;
    read.clear();
    for (let i = 0; i < shapes.length; i++) {
      try {
        read.add(shapes[i], i);
      } catch (error) {
        if (!onBad) throw error;
        onBad(error, shapes[i]);
      }
    }
    const { outlines } = read;
    const words = read.words.integers.subarray(0, PART_WORDS * outlines.length);
    const margins = read.halfWidths('world');
    const widestHalf = read.halfWidths('pixels').reduce((most, half) => Math.max(most, half), 0);

    const recent = this.#recent.filter(({ reading }) => this.#readings - reading < LONGEST_IDLE);
    const parts = recent.find((one) => isSameWords(one.parts.words, words))?.parts ?? { words: words.slice() };
    const index =
      recent.find((one) => isEqual(one.outlines, outlines) && isEqual(one.margins, margins))?.index ??
      indexOf(outlines, margins);
    const others = recent.filter((one) => one.parts !== parts || one.index !== index).slice(0, MOST_RECENT - 1);
    this.#recent = [{ parts, index, outlines, margins, reading: this.#readings++ }, ...others];
    const constants = { ...read.constants, manyPlanes: index.planes.length > 1 };
    return index.nodeCount > 0 ? { shapes: read.shapes, parts, index, widestHalf, constants } : undefined;
  }
}

export function checkShapes(shapes: readonly Shape[]): void {
  if (!Array.isArray(shapes)) throw new TypeError(`shapes must be an array, got ${describe(shapes)}`);
}

/** As `isEqual`, but for one type alone, since it runs over every style in every frame. */
function isSameWords(a: Int32Array, b: Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
