/** x east, y up, z south. */
export type Vec3 = [x: number, y: number, z: number];

/** A ray the library returns. Its direction has unit length. */
export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

/** A ray the library accepts: plain or typed arrays. */
export interface RayLike {
  readonly origin: ArrayLike<number>;
  readonly direction: ArrayLike<number>;
}
