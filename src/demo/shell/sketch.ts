import type { Projector, Vec3 } from 'depthpick';
import { vec4d } from 'wgpu-matrix';
import { find, svg } from './dom.js';

/** A group of its own in the SVG that lies over the main view. */
export const annotationLayer = (): SVGElement => find('#annotations', SVGSVGElement).appendChild(svg('g', {}));

/** Draws world points as SVG over a view, in CSS pixels, so that lines and labels stay crisp and cost no GPU frame. */
export class Sketch {
  readonly #matrix: Float64Array;
  readonly #reversed: boolean;
  readonly #width: number;
  readonly #height: number;
  readonly #shapes: SVGElement[] = [];
  readonly #layer: SVGElement;

  constructor(layer: SVGElement, projector: Projector) {
    const { width, height } = (layer.ownerSVGElement ?? layer).getBoundingClientRect();
    this.#layer = layer;
    this.#matrix = projector.viewProjection();
    this.#reversed = projector.reversedDepth;
    this.#width = width;
    this.#height = height;
  }

  /** Null outside the view. */
  place(point: Vec3): [x: number, y: number] | null {
    const clip = this.#clipOf(point);
    return this.#insides(clip).every((inside) => inside >= 0) ? this.#toScreen(clip) : null;
  }

  line(points: Vec3[], className: string): void {
    const clips = points.map((point) => this.#clipOf(point));
    let path = '';
    let penAt = '';
    for (let i = 1; i < clips.length; i++) {
      const [from, to] = this.#visiblePart(clips[i - 1], clips[i]) ?? [];
      if (!from || !to) continue;
      path += from === penAt ? `L${to}` : `M${from}L${to}`;
      penAt = to;
    }
    this.#shapes.push(svg('path', { d: path, class: className }));
  }

  dot(point: Vec3, radius: number, className: string): void {
    const at = this.place(point);
    if (at)
      this.#shapes.push(svg('circle', { cx: at[0].toFixed(2), cy: at[1].toFixed(2), r: radius, class: className }));
  }

  label(point: Vec3, text: string, down: number): void {
    const at = this.place(point);
    if (!at) return;
    const anchor = at[0] < 60 ? 'start' : at[0] > this.#width - 60 ? 'end' : 'middle';
    const y = Math.min(Math.max(at[1] + down, 12), this.#height - 5);
    this.#shapes.push(svg('text', { x: at[0], y, 'text-anchor': anchor }, text));
  }

  finish(): void {
    this.#layer.replaceChildren(...this.#shapes);
  }

  #clipOf(point: Vec3): Float64Array {
    return vec4d.transformMat4([...point, 1], this.#matrix);
  }

  /** At least 0 on the inner side of each of the frustum's planes but the far one. */
  #insides([x, y, z, w]: Float64Array): number[] {
    return [w + x, w - x, w + y, w - y, this.#reversed ? w - z : z];
  }

  #toScreen([x, y, , w]: Float64Array): [x: number, y: number] {
    return [((x / w + 1) / 2) * this.#width, ((1 - y / w) / 2) * this.#height];
  }

  /** Cut before the divide by w: an end behind the camera would land on the wrong side of the screen. */
  #visiblePart(a: Float64Array, b: Float64Array): string[] | null {
    const insidesB = this.#insides(b);
    let enter = 0;
    let leave = 1;
    for (const [plane, insideA] of this.#insides(a).entries()) {
      const insideB = insidesB[plane];
      if (insideA < 0 && insideB < 0) return null;
      if (insideA < 0) enter = Math.max(enter, insideA / (insideA - insideB));
      if (insideB < 0) leave = Math.min(leave, insideA / (insideA - insideB));
    }
    if (enter > leave) return null;
    return [enter, leave].map((share) =>
      this.#toScreen(vec4d.lerp(a, b, share))
        .map((value) => value.toFixed(1))
        .join(' '),
    );
  }
}
