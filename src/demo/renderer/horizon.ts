import type { Vec3 } from 'depthpick';

/** Round the whole compass. A view takes about a fifth of them. */
const BEARINGS = 4096;

export interface Box {
  west: number;
  east: number;
  north: number;
  south: number;
  bottom: number;
  top: number;
}

/**
 * On each bearing from the eye, the slope below which the ground drawn so far hides everything. Boxes must come
 * nearest first, and the ground must be solid: no way to see under it.
 */
export class Horizon {
  readonly #slopes = new Float64Array(BEARINGS);
  #eye: Vec3 = [0, 0, 0];
  /** Of the box last measured: its bearings, and its least and greatest level distance. */
  #from = 0;
  #to = 0;
  #nearest = 0;
  #furthest = 0;

  reset(eye: Vec3): void {
    this.#eye = eye;
    this.#slopes.fill(-Infinity);
  }

  hides(box: Box): boolean {
    if (!this.#measure(box)) return false;
    const rise = box.top - this.#eye[1];
    const steepest = rise / (rise > 0 ? this.#nearest : this.#furthest);
    for (let bearing = Math.floor(this.#from); bearing <= this.#to; bearing++) {
      if (this.#slopes[bearing & (BEARINGS - 1)] <= steepest) return false;
    }
    return true;
  }

  /** Whatever passes over the box's footprint below its bottom has gone into the ground. */
  add(box: Box): void {
    if (!this.#measure(box)) return;
    const rise = box.bottom - this.#eye[1];
    const slope = rise / (rise > 0 ? this.#furthest : this.#nearest);
    for (let bearing = Math.ceil(this.#from); bearing + 1 <= this.#to; bearing++) {
      const i = bearing & (BEARINGS - 1);
      if (slope > this.#slopes[i]) this.#slopes[i] = slope;
    }
  }

  /** False when the eye is over the box. */
  #measure({ west, east, north, south }: Box): boolean {
    const [eyeX, , eyeZ] = this.#eye;
    const [x, z] = [(west + east) / 2 - eyeX, (north + south) / 2 - eyeZ];
    const [halfX, halfZ] = [(east - west) / 2, (south - north) / 2];
    this.#nearest = Math.hypot(Math.max(Math.abs(x) - halfX, 0), Math.max(Math.abs(z) - halfZ, 0));
    this.#furthest = Math.hypot(Math.abs(x) + halfX, Math.abs(z) + halfZ);
    if (this.#nearest === 0) return false;
    // The corners that lie furthest to either side of the middle, as the angles' tangents.
    let [left, right] = [0, 0];
    let [leftAlong, rightAlong] = [1, 1];
    for (let corner = 0; corner < 4; corner++) {
      const [cornerX, cornerZ] = [x + (corner & 1 ? halfX : -halfX), z + (corner & 2 ? halfZ : -halfZ)];
      const [along, across] = [x * cornerX + z * cornerZ, x * cornerZ - z * cornerX];
      if (along <= 0) return false;
      if (across * leftAlong < left * along) [left, leftAlong] = [across, along];
      if (across * rightAlong > right * along) [right, rightAlong] = [across, along];
    }
    const middle = Math.atan2(z, x);
    this.#from = ((middle + Math.atan(left / leftAlong)) / (2 * Math.PI)) * BEARINGS;
    this.#to = ((middle + Math.atan(right / rightAlong)) / (2 * Math.PI)) * BEARINGS;
    return true;
  }
}
