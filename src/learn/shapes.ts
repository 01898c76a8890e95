// SVG shapes. `kind` is their classes in style.css.
import type { Point } from './figure.js';

function shape(tag: string, kind: string, attributes: Record<string, string | number>): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries({ class: kind, ...attributes })) element.setAttribute(name, String(value));
  return element;
}

export const line = (kind: string, ...points: Point[]): SVGElement =>
  shape('polyline', kind, { points: points.join(' ') });
export const area = (kind: string, ...points: Point[]): SVGElement =>
  shape('polygon', kind, { points: points.join(' ') });
export const dot = (kind: string, [cx, cy]: Point, r = 4): SVGElement => shape('circle', kind, { cx, cy, r });

export const box = (kind: string, [left, top]: Point, [right, bottom]: Point): SVGElement =>
  area(kind, [left, top], [right, top], [right, bottom], [left, bottom]);

export function label(kind: string, [x, y]: Point, text: string, [dx, dy]: Point = [0, 0]): SVGElement {
  // In ems, since letters stay readable while the drawing shrinks.
  return Object.assign(shape('text', kind, { x, y, dx: `${dx}em`, dy: `${dy}em` }), { textContent: text });
}
