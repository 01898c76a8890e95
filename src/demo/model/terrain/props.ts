import type { RayLike, Vec3 } from 'depthpick';
import { cross, dot, mix, normalize, subtract } from '../math.js';
import type { Grid } from './grid.js';
import { VALLEY } from './valley.js';

/** What is drawn but is not in the heightfield. */
export interface PropTriangle {
  corners: [Vec3, Vec3, Vec3];
  normal: Vec3;
  color: Vec3;
}

const STONE: Vec3 = [0.62, 0.54, 0.43];
const PLASTER: Vec3 = [0.8, 0.75, 0.66];
const TILE: Vec3 = [0.42, 0.11, 0.06];

/** Corners run counter-clockwise seen from outside. */
function quad(a: Vec3, b: Vec3, c: Vec3, d: Vec3, color: Vec3): PropTriangle[] {
  const normal = normalize(cross(subtract(c, a), subtract(d, b)));
  return [
    { corners: [a, b, c], normal, color },
    { corners: [a, c, d], normal, color },
  ];
}

/** An outline of radius, share of the height and colour, turned about the upright. */
function tower(x: number, ground: number, z: number, height: number): PropTriangle[] {
  const outline: [radius: number, rise: number, color: Vec3][] = [
    [38, -0.3, STONE],
    [32, 0.14, STONE],
    [27, 0.16, PLASTER],
    [23, 0.7, STONE],
    [32, 0.75, PLASTER],
    [32, 0.83, TILE],
    [37, 0.82, TILE],
    [0, 1.05, TILE],
  ];
  const sides = 12;
  const at = (ring: number, side: number): Vec3 => {
    const [radius, rise] = outline[ring];
    const angle = ((side % sides) / sides) * 2 * Math.PI;
    return [x + radius * Math.sin(angle), ground + rise * height, z + radius * Math.cos(angle)];
  };
  return outline
    .slice(1)
    .flatMap((_, ring) =>
      Array.from({ length: sides }, (_, side) =>
        quad(at(ring, side), at(ring, side + 1), at(ring + 1, side + 1), at(ring + 1, side), outline[ring][2]),
      ).flat(),
    );
}

function bridge(): PropTriangle[] {
  const { west, east, z, deck } = VALLEY.bridge;
  const arches = 5;
  const pier = 24;
  const foot = -10;
  const radius = ((east - west - pier) / arches - pier) / 2;
  // The underside, from west to east.
  const outline: [x: number, y: number][] = [[west, foot]];
  for (let arch = 0; arch < arches; arch++) {
    const middle = west + pier + radius + arch * (pier + 2 * radius);
    outline.push([middle - radius, foot]);
    for (let step = 0; step <= 12; step++) {
      const angle = mix(Math.PI, 0, step / 12);
      outline.push([middle + radius * Math.cos(angle), deck - 14 - radius + radius * Math.sin(angle)]);
    }
    outline.push([middle + radius, foot]);
  }
  outline.push([east, foot]);

  const north = z - 16;
  const south = z + 16;
  const ribbon = (x0: number, y0: number, x1: number, y1: number, color: Vec3): PropTriangle[] =>
    quad([x0, y0, north], [x1, y1, north], [x1, y1, south], [x0, y0, south], color);
  const triangles = [ribbon(west, deck, west, foot, STONE), ribbon(east, foot, east, deck, STONE)];
  for (let i = 1; i < outline.length; i++) {
    const [x0, y0] = outline[i - 1];
    const [x1, y1] = outline[i];
    triangles.push(ribbon(x0, y0, x1, y1, STONE));
    if (x1 - x0 < 1e-6) continue;
    triangles.push(
      ribbon(x1, deck, x0, deck, PLASTER),
      quad([x0, y0, south], [x1, y1, south], [x1, deck, south], [x0, deck, south], STONE),
      quad([x1, y1, north], [x0, y0, north], [x0, deck, north], [x1, deck, north], STONE),
    );
  }
  return triangles.flat();
}

export function buildProps({ heights, columns, cellSize }: Grid): PropTriangle[] {
  const groundAt = (x: number, z: number): number =>
    heights[Math.round(z / cellSize[1]) * columns + Math.round(x / cellSize[0])];
  const towers = VALLEY.towers.flatMap(({ x, z, height }) => tower(x, groundAt(x, z), z, height));
  return [...towers, ...bridge()];
}

/** The distance to the first prop on a ray; Infinity for none. They are few enough to try each. */
export function castProps(props: readonly PropTriangle[], { origin, direction }: RayLike): number {
  let nearest = Infinity;
  for (const { corners } of props) {
    const a = subtract(corners[0], origin);
    const b = subtract(corners[1], origin);
    const c = subtract(corners[2], origin);
    // The ray passes inside when it is on the same side of all three edges.
    const u = dot(direction, cross(b, c));
    const v = dot(direction, cross(c, a));
    const w = dot(direction, cross(a, b));
    if (Math.min(u, v, w) < 0 && Math.max(u, v, w) > 0) continue;
    const along = (u * dot(a, direction) + v * dot(b, direction) + w * dot(c, direction)) / (u + v + w);
    if (along >= 0 && along < nearest) nearest = along;
  }
  return nearest;
}
