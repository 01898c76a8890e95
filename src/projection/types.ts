/** x east, y up, z south. */
export type Vec3 = [x: number, y: number, z: number];

/** A vector the library accepts: a plain or typed array, or an engine's own vector. */
export type Vec3Like = ArrayLike<number> | { readonly x: number; readonly y: number; readonly z: number };

export type Rectangle = [x: number, y: number, width: number, height: number];

/** A ray the library returns. Its direction has unit length. */
export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

/** A ray of plain or typed arrays. The library accepts a `RayLike<Vec3Like>`, such as a THREE.Ray, as well. */
export interface RayLike<Vector extends Vec3Like = ArrayLike<number>> {
  readonly origin: Vector;
  readonly direction: Vector;
}
