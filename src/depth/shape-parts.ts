// A shape is drawn as one or two parts: a path's line, or a polygon's fill and its outline. This checks a shape's
// options, and writes each part's style as the five texels that the shaders read.
import { checkFinite, checkNumbers, describe } from '../projection/checks.js';
import { checkHeightBand, checkMaxAngle, checkSize, ORANGE, readDirection } from './checked-disc.js';
import { outlineOf, ringsOf, type Outline } from './shape-outline.js';
import type { LineStyle, PathShape, PolygonShape, Shape } from './shape.js';
import { toLinear } from './srgb.js';
import { Words } from './struct-writer.js';

/** In one list of shapes. They fill half of the largest texture that every device has room for. */
export const MOST_POINTS = 4_000_000;
/** 80°. A wall's normal is off by a few degrees in depth of 24 bits. */
const SPARING_WALLS = 1.4;
const UP = [0, 1, 0];

export const PART_WORDS = 20;
/** Where each texel of a part starts, and the kinds of part, as in shape-plane.wgsl. */
const [STYLE, COLOR, LIGHT, BAND, DASH] = [0, 4, 8, 12, 16];
const [FILL, SOLID, DASHED] = [0, 1, 2];

/** What the shaders are compiled for: whether any part is such, and whether axes differ. */
export interface ShapeConstants {
  filled: boolean;
  lined: boolean;
  dashed: boolean;
  manyPlanes: boolean;
}

/** The parts of a list of shapes, from the bottom up. Styles are read in every frame, so this is filled again each time. */
export class ShapeParts {
  readonly words = new Words();
  /** For each part, the user's object and its points. */
  shapes: Shape[] = [];
  outlines: Outline[] = [];
  #points = 0;
  readonly #axis = new Float64Array(3);

  /** How far each part reaches beyond its points, in world units or in pixels. */
  halfWidths(units: LineStyle['widthUnits']): number[] {
    const at = STYLE + (units === 'pixels' ? 1 : 0);
    return this.outlines.map((_, part) => this.words.floats[PART_WORDS * part + at]);
  }

  get constants(): Omit<ShapeConstants, 'manyPlanes'> {
    const kinds = [false, false, false];
    for (let part = 0; part < this.outlines.length; part++)
      kinds[this.words.floats[PART_WORDS * part + STYLE + 3]] = true;
    return { filled: kinds[FILL], lined: kinds[SOLID] || kinds[DASHED], dashed: kinds[DASHED] };
  }

  clear(): void {
    [this.shapes, this.outlines, this.#points] = [[], [], 0];
  }

  /** Throws for a bad shape, and then has added nothing. Its name is put together only if so. */
  add(shape: Shape, index: number): void {
    const count = this.shapes.length;
    try {
      this.#add(shape, '');
    } catch {
      this.shapes.length = this.outlines.length = count;
      try {
        this.#add(shape, `shapes[${index}].`);
      } finally {
        this.shapes.length = this.outlines.length = count;
      }
    }
  }

  #add(shape: Shape, prefix: string): void {
    const { path, closed = false, polygon, outline: edge, axis } = Object(shape) as Partial<PathShape & PolygonShape>;
    if ((path === undefined) === (polygon === undefined)) {
      throw new TypeError(
        `${prefix.slice(0, -1)} must have a path or a polygon, and has ${path === undefined ? 'neither' : 'both'}`,
      );
    }
    const [name, given] = path === undefined ? [`${prefix}polygon`, polygon] : [`${prefix}path`, path];
    if (!Array.isArray(given)) throw new TypeError(`${name} must be an array of points, got ${describe(given)}`);
    if (typeof closed !== 'boolean')
      throw new TypeError(`${prefix}closed must be true or false, got ${describe(closed)}`);
    const rings = polygon && ringsOf(polygon);
    const points = this.#points + (rings?.reduce((sum, ring) => sum + (ring?.length ?? 0), 0) ?? given.length);
    if (points > MOST_POINTS) {
      throw new RangeError(`${name} is past the limit of ${MOST_POINTS} points in all shapes together, got ${points}`);
    }
    readDirection(`${prefix}axis`, axis ?? UP, this.#axis);
    const outline = outlineOf(name, given, rings, this.#axis, closed || !path);
    const { color = ORANGE } = shape;
    const at = this.#addPart(shape, outline, prefix);
    this.#writeColor(at, color, prefix);
    if (path) {
      this.#writeLine(at, shape as PathShape, prefix);
    } else if (edge) {
      const edgeAt = this.#addPart(shape, outline, prefix);
      this.#writeColor(edgeAt, edge.color ?? [color[0], color[1], color[2], 1], `${prefix}outline.`);
      this.#writeLine(edgeAt, edge, `${prefix}outline.`);
    }
    this.#points = points;
  }

  /** As a fill. Returns the index of its first word. */
  #addPart(shape: Shape, outline: Outline, prefix: string): number {
    const { heightBand = Infinity, maxAngle = SPARING_WALLS } = shape;
    checkHeightBand(prefix, heightBand);
    checkMaxAngle(prefix, maxAngle);
    const at = PART_WORDS * this.shapes.length;
    this.shapes.push(shape);
    this.outlines.push(outline);
    this.words.reserve(4 * (at + PART_WORDS));
    const { floats, integers } = this.words;
    for (let i = 0; i < PART_WORDS; i++) integers[at + i] = 0;
    floats[at + STYLE + 2] = maxAngle;
    floats[at + STYLE + 3] = FILL;
    if (heightBand < Infinity && outline.rings.length > 0) {
      const middle = (outline.lowest + outline.highest) / 2;
      integers[at + BAND] = Math.floor(middle);
      floats[at + BAND + 1] = middle - Math.floor(middle);
      floats[at + BAND + 2] = outline.highest - middle + heightBand;
    }
    return at;
  }

  #writeColor(at: number, color: ArrayLike<number>, prefix: string): void {
    checkNumbers(`${prefix}color`, color, 4);
    // An animation may overshoot 1, but this is a colour in bytes.
    if (color[3] > 2) throw new RangeError(`${prefix}color must be RGBA from 0 to 1, got ${describe(color)}`);
    const { floats } = this.words;
    for (let i = 0; i < 3; i++) {
      floats[at + COLOR + i] = color[i];
      floats[at + LIGHT + i] = toLinear(color[i]);
    }
    floats[at + COLOR + 3] = floats[at + LIGHT + 3] = Math.min(Math.max(color[3], 0), 1);
  }

  /** Turns the last part into a line, or takes it back if there is nothing to draw. */
  #writeLine(at: number, { width, widthUnits = 'world', dash, dashOffset = 0 }: LineStyle, prefix: string): void {
    checkSize(prefix, 'width', width, widthUnits);
    checkFinite(`${prefix}dashOffset`, dashOffset);
    if (dash) {
      checkNumbers(`${prefix}dash`, dash, 2);
      if (dash[0] < 0 || dash[1] < 0) {
        throw new RangeError(`${prefix}dash must be [on, off], both at least 0, got ${describe(dash)}`);
      }
    }
    const { floats, integers } = this.words;
    const isDashed = dash && dash[1] > 0;
    floats[at + STYLE + (widthUnits === 'pixels' ? 1 : 0)] = width / 2;
    floats[at + STYLE + 3] = isDashed ? DASHED : SOLID;
    if (isDashed) {
      const frequency = 1 / (dash[0] + dash[1]);
      floats[at + DASH] = frequency;
      floats[at + DASH + 1] = dash[0] * frequency;
      floats[at + DASH + 2] = (dashOffset * frequency) % 1;
      integers[at + DASH + 3] = Math.round((frequency % 1) * 2 ** 32);
    }
    if (width === 0 || (isDashed && dash[0] === 0)) this.shapes.length = --this.outlines.length;
  }
}
