import { bisectRay, fovRay, Heightfield, Projector } from 'depthpick';
import fc from 'fast-check';
import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { mat4d } from 'wgpu-matrix';
import { castAtModel } from '../../hosts/recipes.js';
import { assertClose } from '../../support/close.js';

const SEED = 20261220;
const SIZE = { width: 800, height: 500 };
const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + (i / 1e6) * (max - min));
const check = (...parts) => fc.assert(fc.property(...parts), { seed: SEED, numRuns: 200 });

const LENSES = {
  perspective: () => new THREE.PerspectiveCamera(55, 1.6, 0.5, 900),
  'off-centre': () => {
    const camera = new THREE.PerspectiveCamera(55, 1.6, 0.5, 900);
    camera.setViewOffset(2000, 1000, 900, 100, 800, 500);
    return camera;
  },
  'orthographic with a negative near plane': () => new THREE.OrthographicCamera(-30, 50, 20, -30, -100, 400),
};
const RANGES = {
  'minus-one-to-one': { system: THREE.WebGLCoordinateSystem, toNdc: (depth) => 2 * depth - 1 },
  'zero-to-one': { system: THREE.WebGPUCoordinateSystem, toNdc: (depth) => depth },
};
const poses = fc.tuple(...Array(3).fill(between(-500, 500)), ...Array(3).fill(between(-Math.PI, Math.PI)));
const depthRanges = fc.tuple(between(0, 0.4), between(0.6, 1));
const screenPoints = fc.tuple(between(-50, 850), between(-50, 550), between(0, 0.999));

describe.each(Object.keys(LENSES).flatMap((lens) => Object.keys(RANGES).map((range) => [lens, range])))(
  '%s, %s',
  (lens, clipDepth) => {
    function posed([x, y, z, ...angles], reversedDepth, depthRange) {
      const camera = LENSES[lens]();
      camera.coordinateSystem = RANGES[clipDepth].system;
      camera.updateProjectionMatrix();
      camera.position.set(x, y, z);
      camera.rotation.set(...angles);
      camera.updateMatrixWorld();
      const mirror = new THREE.Matrix4().makeScale(1, 1, -1).setPosition(0, 0, clipDepth === 'zero-to-one' ? 1 : 0);
      const projection = (reversedDepth ? mirror.multiply(camera.projectionMatrix) : camera.projectionMatrix).elements;
      return {
        camera,
        projector: new Projector({
          view: camera.matrixWorldInverse.elements,
          projection,
          clipDepth,
          reversedDepth,
          depthRange,
          ...SIZE,
        }),
      };
    }
    const ndcOf = (x, y, depth) => new THREE.Vector3(x / 400 - 1, 1 - y / 250, RANGES[clipDepth].toNdc(depth));

    test(`both directions agree with three.js (seed ${SEED})`, () =>
      check(poses, screenPoints, fc.boolean(), (pose, [x, y, depth], reversed) => {
        const { camera, projector } = posed(pose, reversed);
        const point = ndcOf(x, y, depth).unproject(camera).toArray();
        const stored = reversed ? 1 - depth : depth;
        assertClose(projector.screenToWorld(x, y, stored), point, 1e-8);
        assertClose(projector.worldToScreen(point), [x, y, stored], 1e-8);
      }));

    test(`a depth range changes the stored depth, and neither the ray nor clip space (seed ${SEED})`, () =>
      check(poses, screenPoints, fc.boolean(), depthRanges, (pose, [x, y, depth], reversed, [min, max]) => {
        const { camera, projector } = posed(pose, reversed, [min, max]);
        const ndc = ndcOf(x, y, depth);
        const point = ndc.clone().unproject(camera).toArray();
        const z = reversed ? 1 - depth : depth;
        const stored = THREE.MathUtils.lerp(min, max, z);
        assertClose(projector.screenToWorld(x, y, stored), point, 1e-7);
        assertClose(projector.worldToScreen(point), [x, y, stored], 1e-8);
        assertClose(projector.ray(x, y).origin, ndcOf(x, y, 0).unproject(camera).toArray(), 1e-9);
        const through = (matrix, vector) => new THREE.Vector3(...vector).applyMatrix4({ elements: matrix }).toArray();
        assertClose(through(projector.viewProjection(), point), [ndc.x, ndc.y, z], 1e-8);
        assertClose(through(projector.inverseViewProjection(point), [ndc.x, ndc.y, stored]), [0, 0, 0], 1e-7);
      }));

    test(`the ray starts on the near plane and runs as three’s Raycaster does (seed ${SEED})`, () =>
      check(poses, screenPoints, fc.boolean(), (pose, [x, y], reversed) => {
        const { camera, projector } = posed(pose, reversed);
        const raycaster = new THREE.Raycaster();
        raycaster.setFromCamera(ndcOf(x, y, 0), camera);
        const { origin, direction } = projector.ray(x, y);
        assertClose(origin, ndcOf(x, y, 0).unproject(camera).toArray(), 1e-9);
        assertClose(direction, raycaster.ray.direction.toArray(), 1e-9);
      }));
  },
);

describe.each([false, true])('an infinite far plane, reversed: %s', (reversedDepth) => {
  const eye = [6_400_000.25, 120, -6_400_000.5];
  const view = mat4d.lookAt(eye, [eye[0] + 3, 119, eye[2] - 4], [0, 1, 0]);
  const projection = (reversedDepth ? mat4d.perspectiveReverseZ : mat4d.perspective)(1, 1.6, 0.1, Infinity);
  const projector = new Projector({ view, projection, reversedDepth, ...SIZE });

  test('has no point on the sky, and no pixel behind the camera', () => {
    expect(projector.screenToWorld(123, 45, reversedDepth ? 0 : 1)).toBeNull();
    expect(projector.worldToScreen([eye[0] - 3, 121, eye[2] + 4])).toBeNull();
  });

  test(`round trips keep a micrometre 6,400 km out (seed ${SEED})`, () =>
    check(screenPoints, between(1, 3000), ([x, y], distance) => {
      const { origin, direction } = projector.ray(x, y);
      const point = origin.map((value, axis) => value + distance * direction[axis]);
      const screen = projector.worldToScreen(point);
      assertClose(screen.slice(0, 2), [x, y], 1e-5);
      assertClose(projector.screenToWorld(...screen), point, 1e-6);
    }));

  test(`the field-of-view ray is the matrix ray (seed ${SEED})`, () =>
    check(screenPoints, ([x, y]) => {
      const { origin, direction } = fovRay(x, y, { fovY: 1, ...SIZE });
      const turned = new THREE.Vector3(...direction).transformDirection(new THREE.Matrix4().fromArray(view).invert());
      assertClose(projector.ray(x, y).direction, turned.toArray(), 1e-13);
      assertClose([...origin, Math.hypot(...direction)], [0, 0, 0, 1], 1e-15);
    }));
});

const SOUND = { view: mat4d.identity(), projection: mat4d.perspective(1, 1.6, 1, 100), ...SIZE };

test.each([
  [{ near: 0.5, far: 1e7 }, (w) => Math.log(w / 0.5) / Math.log(1e7 / 0.5)],
  [{ far: 1e7 }, (w) => Math.log(1 + w) / Math.log(1 + 1e7)],
])('logarithmic depth %j in a viewport, against three.js', (logDepth, encode) => {
  const viewport = [300, 100, 400, 250];
  check(poses, between(-1, 1), between(-1, 1), between(0, 6), fc.boolean(), (pose, x, y, power, reversedDepth) => {
    const camera = LENSES['off-centre']();
    camera.position.set(...pose.slice(0, 3));
    camera.rotation.set(...pose.slice(3));
    camera.updateMatrixWorld();
    const seen = new THREE.Vector3(x, y, 0).applyMatrix4(camera.projectionMatrixInverse);
    const point = seen.multiplyScalar(10 ** power / -seen.z).applyMatrix4(camera.matrixWorld);
    const matrices = { view: camera.matrixWorldInverse.elements, projection: camera.projectionMatrix.elements };
    // What a shader writes is not mapped into the range.
    const depthRange = x > 0 ? [0.1, 0.9] : undefined;
    const projector = new Projector({ ...matrices, ...SIZE, viewport, logDepth, reversedDepth, depthRange });
    const depth = encode(10 ** power);
    const screen = [500 + 200 * x, 225 - 125 * y, reversedDepth ? 1 - depth : depth];
    assertClose(projector.worldToScreen(point), screen, 1e-6);
    assertClose(projector.screenToWorld(...screen), point.toArray(), 1e-9 * 10 ** power + 1e-9);
  });
});

test('a THREE.Ray is cast as it is, and the recipe for a turned and stretched terrain agrees with Raycaster', () => {
  const heights = Float32Array.from({ length: 25 }, (_, i) => Math.sin(i * i));
  const field = new Heightfield({
    heights,
    columns: 5,
    rows: 5,
    cellSize: [1, 1],
    origin: new THREE.Vector3(-2, 0, -2),
  });
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(4, 4, 4, 4).rotateX(-Math.PI / 2));
  heights.forEach((height, i) => mesh.geometry.attributes.position.setY(i, height));
  const raycaster = new THREE.Raycaster(new THREE.Vector3(0.3, 9, 2), new THREE.Vector3(0.1, -1, -0.2).normalize());
  const [plain] = raycaster.intersectObject(mesh);
  assertClose(field.raycast(raycaster.ray).point, plain.point.toArray(), 1e-6);
  assertClose(bisectRay(field, raycaster.ray, { stepSize: 0.1 }).point, plain.point.toArray(), 0.01);

  mesh.rotation.set(0.3, 1, -0.2);
  mesh.scale.set(2, 0.5, 3);
  mesh.updateMatrixWorld();
  const [{ point, distance, face }] = raycaster.intersectObject(mesh);
  const normal = face.normal.applyNormalMatrix(new THREE.Matrix3().getNormalMatrix(mesh.matrixWorld));
  const { origin, direction } = raycaster.ray;
  const hit = castAtModel(field, mesh.matrixWorld.elements, { origin: [...origin], direction: [...direction] });
  assertClose([...hit.point, hit.distance, ...hit.normal], [...point, distance, ...normal], 1e-6);
});

test('a projector is a snapshot', () => {
  const view = mat4d.identity();
  const depthRange = Float32Array.of(0, 0.5);
  const projector = new Projector({ ...SOUND, view, depthRange });
  view[12] = 50;
  depthRange[1] = 1;
  assertClose(projector.worldToScreen([0, 0, -100]), [400, 250, 0.5], 1e-12);
  expect([projector.depthRange, new Projector(SOUND).depthRange]).toEqual([
    [0, 0.5],
    [0, 1],
  ]);
});

test.each([
  [() => new Projector({ ...SOUND, view: [1, 2, 3] }), /view must be 16 finite numbers, got \[1, 2, 3\]/],
  [
    () => new Projector({ ...SOUND, view: mat4d.lookAt([0, 5, 0], [0, 0, 0], [0, 1, 0]) }),
    /view must be an invertible/,
  ],
  [() => new Projector({ ...SOUND, projection: Array(16).fill(NaN) }), /projection must be 16 finite/],
  [() => new Projector({ ...SOUND, height: 0 }), /height .* above 0, got 0/],
  [() => new Projector({ ...SOUND, clipDepth: 'gl' }), /clipDepth .* got "gl"/],
  [() => new Projector(SOUND).screenToWorld(1, 1, NaN), /depth .* got NaN/],
  [() => new Projector(SOUND).worldToScreen([1, 2]), /point must be 3 finite numbers/],
  [
    () => new Projector({ ...SOUND, projection: mat4d.perspectiveReverseZ(1, 1, 1) }).ray(0, 0),
    /reversedDepth must be true/,
  ],
  [() => new Projector({ ...SOUND, viewport: [0.5, 0, 0.5, 1] }), /viewport .* in pixels of the 800×500 frame/],
  [() => new Projector({ ...SOUND, viewport: [800, 0, 400, 500] }), /viewport .* got \[800, 0, 400, 500\]/],
  [() => new Projector({ ...SOUND, depthRange: 0.99 }), /depthRange must be 2 finite numbers, got 0.99/],
  [() => new Projector({ ...SOUND, depthRange: [0, NaN] }), /depthRange must be 2 finite numbers, got \[0, NaN\]/],
  [() => new Projector({ ...SOUND, depthRange: [1, 0] }), /depthRange .* 0 ≤ min < max ≤ 1, got \[1, 0\]/],
  [() => new Projector({ ...SOUND, depthRange: [0.5, 0.5] }), /depthRange .* got \[0.5, 0.5\]/],
  [() => new Projector({ ...SOUND, depthRange: [-1, 1] }), /depthRange .* got \[-1, 1\]/],
  [() => new Projector({ ...SOUND, depthRange: [0, 100] }), /depthRange .* got \[0, 100\]/],
  [() => new Projector({ ...SOUND, logDepth: true }), /logDepth must be .* got true/],
  [() => new Projector({ ...SOUND, logDepth: { far: Infinity } }), /logDepth.far .* got Infinity/],
  [() => new Projector({ ...SOUND, logDepth: { near: 9, far: 1 } }), /near must be below/],
  [() => new Projector({ ...SOUND, projection: mat4d.identity(), logDepth: { far: 9 } }), /needs a perspective/],
  [() => fovRay(0, 0, { fovY: 60, ...SIZE }), /radians.* got 60/],
])('a bad argument is named: %#', (call, message) => expect(call).toThrow(message));

test('the closeness check fails on NaN and on null', () => {
  for (const value of [NaN, null, [0, NaN]])
    expect(() => assertClose(value, value?.length ? [0, 0] : 0, Infinity)).toThrow();
});
