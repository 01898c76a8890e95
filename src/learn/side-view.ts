// A slice of a world, 60 m by 30 m, seen from the side. The camera's screen is one column of pixels.
import { Heightfield, Projector, type Ray, type Vec3 } from 'depthpick';
import { mat4d } from 'wgpu-matrix';
import { clamp, type Figure, type Point } from './figure.js';
import { area, dot, label, line } from './shapes.js';

export const HEIGHT = 300;
export const ROWS = 16;
export const EYE: Vec3 = [4, 21, 0];
export const NEAR = 11;

export const onPage = ([x, y]: Vec3): Point => [10 * x, HEIGHT - 10 * y];
export const inWorld = ([x, y]: Point): Vec3 => [x / 10, (HEIGHT - y) / 10, 0];
export const along = ({ origin, direction }: Ray, reach: number): Vec3 =>
  origin.map((value, axis) => value + reach * direction[axis]) as Vec3;
export const distance = (a: Vec3, b: Vec3): number => Math.hypot(...a.map((value, axis) => value - b[axis]));
/** `toFixed`, with no sign on a zero. */
export const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');

export const metres = (value: number): string =>
  value < 5e-4 ? 'under a millimetre' : value < 0.0995 ? `${Math.round(1000 * value)} mm` : `${value.toFixed(1)} m`;

export function rayThrough(origin: Vec3, target: Vec3): Ray {
  const length = distance(origin, target);
  return { origin, direction: target.map((value, axis) => (value - origin[axis]) / length) as Vec3 };
}

export const bump = (x: number, middle: number, width: number): number => Math.exp(-(((x - middle) / width) ** 2));
export const hills = (x: number): number => 3.5 + 5 * bump(x, 31, 5) + 17 * bump(x, 60, 10) + 0.5 * Math.sin(x / 1.7);

/** Two equal rows of samples, with the slice between them. */
export function fieldOf(heightAt: (x: number) => number, cells = 240): Heightfield {
  const heights = Float32Array.from({ length: 2 * (cells + 1) }, (_, i) => heightAt((60 * (i % (cells + 1))) / cells));
  return new Heightfield({ heights, columns: cells + 1, rows: 2, cellSize: [60 / cells, 2], origin: [0, 0, -1] });
}

export function ground({ heights, columns, cellSize }: Heightfield, kind = 'ground'): SVGElement {
  const top = Array.from({ length: columns }, (_, i) => onPage([i * cellSize[0], heights[i], 0]));
  return area(kind, [-9, top[0][1]], ...top, [609, top[columns - 1][1]], [609, HEIGHT + 9], [-9, HEIGHT + 9]);
}

export const viewFrom = (eye: Vec3, target: Vec3): Float64Array => mat4d.lookAt(eye, target, [0, 1, 0]);
export const lens = (degrees: number, aspect: number, near: number, far: number): Float64Array =>
  mat4d.perspective((degrees * Math.PI) / 180, aspect, near, far);

export const camera = new Projector({
  view: viewFrom(EYE, [40, 7.5, 0]),
  projection: lens(38, 1 / ROWS, NEAR, 100),
  width: 1,
  height: ROWS,
});

/** The place on the drawn screen, which is the near plane, that is `y` pixels from its top. */
export const onScreen = (projector: Projector, y: number): Point => onPage(projector.ray(0.5, y).origin);

/** The centre of the pixel whose ray passes nearest a place on the page. */
export function rowToward(projector: Projector, place: Point): number {
  return Math.floor(clamp(projector.worldToScreen(inWorld(place))?.[1] ?? 0, 0, ROWS - 1)) + 0.5;
}

/** Adds a handle, and returns the ray from the eye through wherever it is. */
export function aimedRay(figure: Figure, start: Point, keyStep: number): () => Ray {
  const handle = figure.handle('Where the ray aims', start, ([x, y]) => [Math.max(x, 100), y], keyStep);
  return () => rayThrough(EYE, inWorld(handle.at));
}

export const eyeShapes = (eye: Vec3): SVGElement[] => [
  dot('', onPage(eye), 6),
  label('', onPage(eye), 'eye', [0, -0.9]),
];

export function cameraShapes(projector: Projector, eye: Vec3, litRow?: number): SVGElement[] {
  const pixel = (kind: string, y: number): SVGElement =>
    line(kind, onScreen(projector, y - 0.42), onScreen(projector, y + 0.42));
  return [
    ...[0, ROWS].map((y) => line('faint', onPage(eye), onPage(along(projector.ray(0.5, y), 70)))),
    ...Array.from({ length: ROWS }, (_, row) => pixel(row + 0.5 === litRow ? 'pixel amber' : 'pixel', row + 0.5)),
    ...eyeShapes(eye),
    label('', onScreen(projector, 0), 'screen', [0, -0.6]),
  ];
}
