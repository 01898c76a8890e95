// Each method is `{ name, cast(rays, distances) }`, and writes Infinity for a miss. Each has a loop of its own, so
// that the engine optimises it for that method alone, and reuses whatever its interface lets a caller reuse.

import RAPIER from '@dimforge/rapier3d-compat';
import { BufferAttribute, BufferGeometry, DoubleSide, Mesh, MeshBasicMaterial, Ray, Raycaster } from 'three';
import { marchRay } from '../../../lib/index.js';

function setRay({ origin, direction }, rays, index) {
  for (let axis = 0; axis < 3; axis++) {
    origin[axis] = rays[6 * index + axis];
    direction[axis] = rays[6 * index + 3 + axis];
  }
}

export function raycastMethod(field) {
  const ray = { origin: [0, 0, 0], direction: [0, 0, 0] };
  return {
    name: '`raycast`',
    cast(rays, distances) {
      for (let i = 0; i < distances.length; i++) {
        setRay(ray, rays, i);
        // Keeping the hit stops the engine from leaving out its point and normal.
        this.hit = field.raycast(ray);
        distances[i] = this.hit ? this.hit.distance : Infinity;
      }
    },
  };
}

export function raycastManyMethod(field) {
  return { name: '`raycastMany`', cast: (rays, distances) => field.raycastMany(rays, distances) };
}

/** The default 150 steps, stretched to span the field's diagonal. */
export function marchMethod(field) {
  const ray = { origin: [0, 0, 0], direction: [0, 0, 0] };
  const diagonal = Math.hypot((field.columns - 1) * field.cellSize[0], (field.rows - 1) * field.cellSize[1]);
  const options = { stepSize: diagonal / 150, maxSteps: 150 };
  return {
    name: '`marchRay`',
    stepSize: options.stepSize,
    cast(rays, distances) {
      for (let i = 0; i < distances.length; i++) {
        setRay(ray, rays, i);
        const { hit, distance } = marchRay(field, ray, options);
        distances[i] = hit ? distance : Infinity;
      }
    },
  };
}

/** The same triangles as the heightfield's, as an indexed mesh. */
export function makeGeometry({ heights, columns, rows, cellSize }) {
  const positions = new Float32Array(3 * columns * rows);
  const indices = new Uint32Array(6 * (columns - 1) * (rows - 1));
  for (let r = 0, i = 0, at = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++, i++) {
      positions[3 * i] = c * cellSize[0];
      positions[3 * i + 1] = heights[i];
      positions[3 * i + 2] = r * cellSize[1];
      if (c === columns - 1 || r === rows - 1) continue;
      indices.set([i, i + columns, i + 1, i + 1, i + columns, i + columns + 1], at);
      at += 6;
    }
  }
  return new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setIndex(new BufferAttribute(indices, 1));
}

/** Straight on the tree, without a Raycaster or an object's transform. */
export function bvhMethod(name, bvh) {
  const ray = new Ray();
  return {
    name,
    cast(rays, distances) {
      for (let i = 0; i < distances.length; i++) {
        ray.origin.fromArray(rays, 6 * i);
        ray.direction.fromArray(rays, 6 * i + 3);
        this.hit = bvh.raycastFirst(ray, DoubleSide);
        distances[i] = this.hit ? this.hit.distance : Infinity;
      }
    },
  };
}

export function raycasterMethod(geometry) {
  const mesh = new Mesh(geometry, new MeshBasicMaterial({ side: DoubleSide }));
  const raycaster = new Raycaster();
  return {
    name: 'three `Raycaster`',
    cast(rays, distances) {
      for (let i = 0; i < distances.length; i++) {
        raycaster.ray.origin.fromArray(rays, 6 * i);
        raycaster.ray.direction.fromArray(rays, 6 * i + 3);
        distances[i] = raycaster.intersectObject(mesh, false)[0]?.distance ?? Infinity;
      }
    },
  };
}

/** Straight on the collider, without the world's broad phase, and for the distance alone: Rapier's cheapest call. */
export async function rapierMethod({ heights, columns, rows, cellSize }) {
  await RAPIER.init();
  const columnMajor = new Float32Array(heights.length);
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++) columnMajor[c * rows + r] = heights[r * columns + c];
  }
  const size = { x: (columns - 1) * cellSize[0], y: 1, z: (rows - 1) * cellSize[1] };
  const world = new RAPIER.World({ x: 0, y: 0, z: 0 });
  const shape = RAPIER.ColliderDesc.heightfield(rows - 1, columns - 1, columnMajor, size);
  const collider = world.createCollider(shape.setTranslation(size.x / 2, 0, size.z / 2));
  const ray = new RAPIER.Ray({ x: 0, y: 0, z: 0 }, { x: 0, y: 0, z: 0 });
  return {
    name: 'Rapier',
    free: () => world.free(),
    cast(rays, distances) {
      for (let i = 0; i < distances.length; i++) {
        ray.origin.x = rays[6 * i];
        ray.origin.y = rays[6 * i + 1];
        ray.origin.z = rays[6 * i + 2];
        ray.dir.x = rays[6 * i + 3];
        ray.dir.y = rays[6 * i + 4];
        ray.dir.z = rays[6 * i + 5];
        const distance = collider.castRay(ray, 1e9, false);
        distances[i] = distance >= 0 ? distance : Infinity;
      }
    },
  };
}
