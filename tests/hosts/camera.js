// Cameras written out by hand, with their rays in closed form: nothing here comes from the library.
import { mat4d, vec3d } from 'wgpu-matrix';

export const WIDTH = 96;
export const HEIGHT = 64;

/** The window is at distance 1 for a perspective lens. */
export const LENSES = {
  perspective: { window: [-0.6, 0.6, -0.4, 0.4], near: 2, far: 60 },
  'infinite far': { window: [-0.6, 0.6, -0.4, 0.4], near: 2, far: Infinity },
  'off-centre': { window: [-0.3, 0.9, -0.55, 0.25], near: 2, far: 60 },
  orthographic: { window: [-9, 9, -6, 6], near: 1, far: 40, parallel: true },
  'orthographic, negative near': { window: [-7, 11, -6, 6], near: -25, far: 15, parallel: true, inScene: true },
};

function projectionOf({ window: [left, right, bottom, top], near, far, parallel }, reversed) {
  const [x, y] = [2 / (right - left), 2 / (top - bottom)];
  const [shiftX, shiftY] = [(right + left) / (right - left), (top + bottom) / (top - bottom)];
  const stretch = far === Infinity ? 1 : far / (far - near);
  const matrix = parallel
    ? [x, 0, 0, 0, 0, y, 0, 0, 0, 0, -1 / (far - near), 0, -shiftX, -shiftY, -near / (far - near), 1]
    : [x, 0, 0, 0, 0, y, 0, 0, shiftX, shiftY, -stretch, -1, 0, 0, -near * stretch, 0];
  return matrix.map((value, i) => (reversed && i % 4 === 2 ? matrix[i + 1] - value : value));
}

/** `eye` and `target` are relative to `origin`, as are all the points this camera speaks of. */
export function createCamera({
  lens = LENSES.perspective,
  reversed = false,
  leftHanded = false,
  origin = [0, 0, 0],
  eye = [3, 9, 8],
  target = [0, 0, 0],
  viewport,
  logDepth,
  depthRange,
} = {}) {
  const forward = vec3d.normalize(vec3d.subtract(target, eye));
  if (lens.inScene) eye = target;
  const rightHandedRight = vec3d.normalize(vec3d.cross(forward, [0, 1, 0]));
  const up = vec3d.cross(rightHandedRight, forward);
  const side = leftHanded ? -1 : 1;
  const right = vec3d.scale(rightHandedRight, side);
  const viewFrom = (position) =>
    mat4d.inverse([...right, 0, ...up, 0, ...vec3d.scale(forward, -side), 0, ...position, 1]);
  const projection = mat4d.scale(projectionOf(lens, reversed), [1, 1, side]);

  return {
    lens,
    origin,
    reversed,
    forward,
    options: {
      view: viewFrom(vec3d.add(eye, origin)),
      projection,
      width: WIDTH,
      height: HEIGHT,
      reversedDepth: reversed,
      viewport,
      logDepth,
      depthRange,
    },
    localViewProjection: mat4d.multiply(projection, viewFrom(eye)),

    /** The point at a view depth on a pixel's ray. */
    pointAt(x, y, depth) {
      const [left, rightEdge, bottom, top] = lens.window;
      const spread = lens.parallel ? 1 : depth;
      const [fromX, fromY, width, height] = viewport ?? [0, 0, WIDTH, HEIGHT];
      const across = (left + ((rightEdge - left) * (x - fromX)) / width) * spread;
      const upward = (top - ((top - bottom) * (y - fromY)) / height) * spread;
      return [0, 1, 2].map((axis) => eye[axis] + right[axis] * across + up[axis] * upward + forward[axis] * depth);
    },

    /** How much view depth one unit of stored depth is worth there. */
    depthPerUnit(depth) {
      if (logDepth) return (depth + 1) * Math.log((logDepth.far + 1) / (logDepth.near ?? 1));
      const [min, max] = depthRange ?? [0, 1];
      return (lens.parallel ? lens.far - lens.near : (depth * depth) / lens.near) / (max - min);
    },
  };
}

/** The ground of every check: a tilted square. */
export const HALF_SIDE = 6;
export const groundAt = (x, z) => 0.2 * x - 0.1 * z;
export const groundQuad = (half = HALF_SIDE) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([x, z]) => [x * half, groundAt(x * half, z * half), z * half]);

export const GROUND_NORMAL = [...vec3d.normalize([-0.2, 1, 0.1])];

/** Where a pixel's ray meets an endless plane. */
function onPlane(camera, x, y, normal, through) {
  const [start, next] = [0, 1].map((depth) => vec3d.dot(vec3d.subtract(camera.pointAt(x, y, depth), through), normal));
  const depth = start / (start - next);
  return { depth, point: camera.pointAt(x, y, depth) };
}

export const onGround = (camera, x, y) => onPlane(camera, x, y, GROUND_NORMAL, [0, 0, 0]);

/** A square round `center`, spanned by two vectors. */
export const quadAround = (center, a, b) =>
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([u, v]) => center.map((value, axis) => value + u * a[axis] + v * b[axis]));

/** A rectangle of the frame, at a view depth. */
export const card = (camera, [left, top, right, bottom], depth) =>
  [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ].map(([x, y]) => camera.pointAt(x, y, depth));

export const degreesBetween = (a, b) => (2 * Math.asin(vec3d.distance(a ?? [NaN], b) / 2) * 180) / Math.PI;
