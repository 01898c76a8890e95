export { fovRay, type FieldOfView } from './fov-ray.js';
export { pointerToPixel } from './pointer-to-pixel.js';
export { Projector, type ClipDepth, type ProjectorOptions } from './projector.js';
export type { Ray, RayLike, Vec3 } from './types.js';
