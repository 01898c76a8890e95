// The oracle: every triangle in world space, by signed volumes. It shares no step with the cast, and has no tolerance.
// When all coordinates are small multiples of 1/2, every product is exact, so it also decides touches correctly.

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** Every triangle that exists, wound so that its normal faces up. */
export function trianglesOf({ heights, columns, rows, cellSize, origin }) {
  const vertex = (c, r) => [
    origin[0] + c * cellSize[0],
    origin[1] + heights[r * columns + c],
    origin[2] + r * cellSize[1],
  ];
  const triangles = [];
  for (let r = 0; r + 1 < rows; r++) {
    for (let c = 0; c + 1 < columns; c++) {
      triangles.push([vertex(c, r), vertex(c, r + 1), vertex(c + 1, r)]);
      triangles.push([vertex(c + 1, r), vertex(c, r + 1), vertex(c + 1, r + 1)]);
    }
  }
  return triangles
    .filter((corners) => corners.every((corner) => !Number.isNaN(corner[1])))
    .map(([a, b, c]) => ({ a, b, c, normal: cross(minus(b, a), minus(c, a)) }));
}

/** The first hit as `{ t, normal }`, where the point is origin + t × direction. `t` is Infinity for a miss. */
export function bruteForce(triangles, ray) {
  let first = { t: Infinity, normal: null };
  for (const triangle of triangles) {
    const t = intersect(triangle, ray);
    if (t < first.t) first = { t, normal: triangle.normal.map((value) => value / Math.hypot(...triangle.normal)) };
  }
  return first;
}

function intersect(triangle, { origin, direction }) {
  const a = minus(triangle.a, origin);
  const depth = dot(triangle.normal, a);
  const approach = dot(triangle.normal, direction);
  if (approach === 0) return depth === 0 ? enterWithinPlane(triangle, origin, direction) : Infinity;
  if (depth / approach < 0) return Infinity;

  const b = minus(triangle.b, origin);
  const c = minus(triangle.c, origin);
  const ab = dot(direction, cross(a, minus(b, a)));
  const bc = dot(direction, cross(b, minus(c, b)));
  const ca = dot(direction, cross(c, minus(a, c)));
  return (ab >= 0 && bc >= 0 && ca >= 0) || (ab <= 0 && bc <= 0 && ca <= 0) ? depth / approach : Infinity;
}

function enterWithinPlane({ a, b, c, normal }, origin, direction) {
  let enter = 0;
  let leave = Infinity;
  for (const [start, end] of [
    [a, b],
    [b, c],
    [c, a],
  ]) {
    const inward = cross(normal, minus(end, start));
    const outside = dot(inward, minus(start, origin));
    const rate = dot(inward, direction);
    if (rate > 0) enter = Math.max(enter, outside / rate);
    else if (rate < 0) leave = Math.min(leave, outside / rate);
    else if (outside > 0) return Infinity;
  }
  return enter <= leave ? enter : Infinity;
}
