// Where on screen a disc can show. This runs for every disc in every frame, so numbers pass from one function to the
// next in typed arrays: as arguments, each would be boxed.
import type { Box } from './depth-buffer.js';

export class DiscBounds {
  /** The last result. */
  readonly box: Box = [0, 0, 0, 0];
  readonly #within: Box;
  /** A line in (texel, 1) × w: x, y and w at its middle, then how fast each changes, then how far it runs either way. */
  readonly #line = new Float64Array(7);
  /** Conditions on a line's parameter t, each as a start and a rate: start + rate · t ≥ 0. */
  readonly #conditions = new Float64Array(12);
  /** The least and the most t that are left. */
  readonly #span = new Float64Array(2);
  readonly #point = new Float64Array(2);
  /** The least x and y found so far, and the most. */
  readonly #found = new Float64Array(4);

  constructor(within: Box) {
    this.#within = within;
  }

  /**
   * Finds the texels that can show the prism from -1 to 1 in x and y, and returns whether there are any. `m` takes that
   * space to (texel, nearness, 1) × w, and `inverse` back. The prism runs `disc.heightBand` either way, in world units,
   * where `disc.radius` is 1.
   */
  find(m: Float64Array, inverse: Float64Array, disc: { radius: number; heightBand: number }): boolean {
    const found = this.#found;
    found[0] = found[1] = Infinity;
    found[2] = found[3] = -Infinity;
    // Seen exactly along its axis, by parallel rays, it is its own section.
    const isEndOn = m[8] === 0 && m[9] === 0 && m[11] === 0;
    this.#line[6] = isEndOn ? 0 : disc.heightBand / disc.radius;
    if (m[15] > Math.abs(m[3]) + Math.abs(m[7]) + Math.abs(m[11]) * this.#line[6]) {
      this.#includeCorners(m);
    } else {
      this.#includeViewCorners(inverse);
      this.#includeEdges(m);
    }

    const { box } = this;
    const within = this.#within;
    if (!(found[0] < within[2] && found[1] < within[3] && found[2] > within[0] && found[3] > within[1])) return false;
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.floor(Math.max(found[axis], within[axis])) | 0;
      box[axis + 2] = Math.ceil(Math.min(found[axis + 2], within[axis + 2])) | 0;
    }
    return box[0] < box[2] && box[1] < box[3];
  }

  /** A prism that is all in front of the camera lies between its eight corners. */
  #includeCorners(m: Float64Array): void {
    const point = this.#point;
    const height = this.#line[6];
    for (let corner = 0; corner < 8; corner++) {
      const a = corner & 1 ? 1 : -1;
      const b = corner & 2 ? 1 : -1;
      const c = corner & 4 ? height : -height;
      const perW = 1 / (m[3] * a + m[7] * b + m[11] * c + m[15]);
      point[0] = (m[0] * a + m[4] * b + m[8] * c + m[12]) * perW;
      point[1] = (m[1] * a + m[5] * b + m[9] * c + m[13]) * perW;
      this.#includePoint();
    }
  }

  /** Any other's outline on screen is made of its edges, and of the view's corners where their rays pass through it. */
  #includeEdges(m: Float64Array): void {
    const line = this.#line;
    const height = line[6];
    // Four edges run along the axis. With a band, four more run along x and four along y.
    for (let edge = 0; edge < (height < Infinity ? 12 : 4); edge++) {
      const along = (2 + (edge >> 2)) % 3;
      const first = edge & 1 ? 1 : -1;
      const second = edge & 2 ? 1 : -1;
      const a = along === 0 ? 0 : first;
      const b = along === 0 ? first : along === 1 ? 0 : second;
      const c = along === 2 ? 0 : second * height;
      for (let i = 0; i < 3; i++) {
        const row = i === 2 ? 3 : i;
        line[i] = m[row] * a + m[4 + row] * b + m[8 + row] * c + m[12 + row];
        line[3 + i] = m[4 * along + row];
      }
      line[6] = along === 2 ? height : 1;
      this.#includeLine();
    }
  }

  /** It is cut before the divide, or an end behind the camera would land on the wrong side. */
  #includeLine(): void {
    const line = this.#line;
    const conditions = this.#conditions;
    const span = this.#span;
    for (let side = 0; side < 4; side++) {
      const sign = side < 2 ? 1 : -1;
      conditions[2 * side] = sign * (line[side & 1] - this.#within[side] * line[2]);
      conditions[2 * side + 1] = sign * (line[3 + (side & 1)] - this.#within[side] * line[5]);
    }
    span[0] = -line[6];
    span[1] = line[6];
    if (!this.#narrow(4)) return;
    for (let end = 0; end < 2; end++) {
      // An endless line may run out at its vanishing point.
      const isEndless = Math.abs(span[end]) === Infinity;
      const start = isEndless ? 0 : 1;
      const t = isEndless ? 1 : span[end];
      const perW = 1 / (start * line[2] + t * line[5]);
      for (let axis = 0; axis < 2; axis++) this.#point[axis] = (start * line[axis] + t * line[3 + axis]) * perW;
      this.#includePoint();
    }
  }

  #includeViewCorners(inverse: Float64Array): void {
    const conditions = this.#conditions;
    const perHeight = 1 / this.#line[6];
    const rows = perHeight > 0 ? 3 : 2;
    for (let corner = 0; corner < 4; corner++) {
      const x = this.#within[corner & 1 ? 2 : 0];
      const y = this.#within[corner & 2 ? 3 : 1];
      const w = inverse[3] * x + inverse[7] * y + inverse[15];
      for (let row = 0; row < rows; row++) {
        const scale = row === 2 ? perHeight : 1;
        const start = scale * (inverse[row] * x + inverse[4 + row] * y + inverse[12 + row]);
        conditions[4 * row] = w - start;
        conditions[4 * row + 1] = inverse[11] - scale * inverse[8 + row];
        conditions[4 * row + 2] = w + start;
        conditions[4 * row + 3] = inverse[11] + scale * inverse[8 + row];
      }
      this.#span[0] = 0;
      this.#span[1] = Infinity;
      if (!this.#narrow(2 * rows)) continue;
      this.#point[0] = x;
      this.#point[1] = y;
      this.#includePoint();
    }
  }

  #includePoint(): void {
    const found = this.#found;
    for (let axis = 0; axis < 2; axis++) {
      const at = this.#point[axis];
      if (at < found[axis]) found[axis] = at;
      if (at > found[axis + 2]) found[axis + 2] = at;
    }
  }

  /** Cuts the span down to where the first few conditions hold, and returns whether any of it is left. */
  #narrow(count: number): boolean {
    let from = this.#span[0];
    let to = this.#span[1];
    for (let i = 0; i < count && from <= to; i++) {
      const start = this.#conditions[2 * i];
      const rate = this.#conditions[2 * i + 1];
      const crossing = -start / rate;
      if (rate > 0 && crossing > from) from = crossing;
      else if (rate < 0 && crossing < to) to = crossing;
      else if (rate === 0 && start < 0) return false;
    }
    this.#span[0] = from;
    this.#span[1] = to;
    return from <= to;
  }
}
