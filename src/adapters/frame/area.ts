import type { Rectangle } from 'depthpick';

/** A part of a buffer, in shares of its width and height from the top left. */
export type Area = Readonly<Rectangle>;
export type Point = readonly [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

/** An area with rectangles cut out of it. */
export interface Region {
  area: Area;
  holes: Area[];
}

export const WHOLE: Area = [0, 0, 1, 1];
const ROUNDING = 1e-9;
const MOST_SLIVERS = 64;

export const shareOf = ([x, y, across, down]: Area, { width, height }: Size): Area => [
  x / width,
  y / height,
  across / width,
  down / height,
];

export function overlap(a: Area, b: Area = a): Rectangle {
  const [x, y] = [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
  const [right, bottom] = [Math.min(a[0] + a[2], b[0] + b[2]), Math.min(a[1] + a[3], b[1] + b[3])];
  return [x, y, Math.max(right - x, 0), Math.max(bottom - y, 0)];
}

/** The part of a buffer that a rectangle of pixels covers. With none, all of it. */
export const areaIn = (size: Size, pixels: Area | undefined): Area =>
  pixels ? overlap(shareOf(pixels, size), WHOLE) : WHOLE;

export const isEmpty = (area: Area): boolean => !(area[2] >= ROUNDING && area[3] >= ROUNDING);

export const isSame = (a: Area, b: Area): boolean => a.every((value, i) => Math.abs(value - b[i]) < ROUNDING);

export const isWithin = (inner: Area, outer: Area): boolean => isSame(overlap(inner, outer), inner);

export const holds = (area: Area, point: Point): boolean =>
  point[0] >= area[0] && point[1] >= area[1] && point[0] < area[0] + area[2] && point[1] < area[1] + area[3];

/** Where an area of one buffer lies once that buffer has been spread over `outer`. */
export const spread = ([x, y, across, down]: Area, outer: Area): Area => [
  outer[0] + x * outer[2],
  outer[1] + y * outer[3],
  across * outer[2],
  down * outer[3],
];

/** For engines and APIs that count rows from the bottom. */
export const flipped = ([x, y, across, down]: Area, height: number): Rectangle => [x, height - y - down, across, down];

export const contains = ({ area, holes }: Region, point: Point): boolean =>
  holds(area, point) && !holes.some((hole) => holds(hole, point));

export function boundsOf(areas: Area[]): Area {
  const [x, y] = [0, 1].map((axis) => Math.min(...areas.map((area) => area[axis])));
  const [right, bottom] = [0, 1].map((axis) => Math.max(...areas.map((area) => area[axis] + area[axis + 2])));
  return [x, y, right - x, bottom - y];
}

function isCovered(area: Area, covers: Area[]): boolean {
  if (isEmpty(area)) return true;
  const at = covers.findIndex((cover) => !isEmpty(overlap(area, cover)));
  if (at < 0) return false;
  const [[x, y, across, down], [left, top, width, height]] = [area, overlap(area, covers[at])];
  const around: Area[] = [
    [x, y, across, top - y],
    [x, top + height, across, y + down - top - height],
    [x, top, left - x, height],
    [left + width, top, x + across - left - width, height],
  ];
  return around.every((part) => isCovered(part, covers.slice(at + 1)));
}

export const touches = (region: Region, area: Area): boolean => !isCovered(overlap(region.area, area), region.holes);

/** What is left of a region once an area is cut out: one region or none, to suit `flatMap`. */
export function without<Kind extends Region>(region: Kind, area: Area): Kind[] {
  const holes = [...region.holes, area];
  if (isCovered(region.area, holes)) return [];
  return [touches(region, area) ? { ...region, holes } : region];
}

/** A view that moves over a buffer which is never cleared whole leaves a sliver of each frame. These are then merged. */
export const areTooMany = (regions: Region[]): boolean =>
  regions.reduce((sum, { holes }) => sum + 1 + holes.length, 0) > MOST_SLIVERS;
