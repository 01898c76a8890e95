export { fovRay, type FieldOfView } from './fov-ray.js';
export { pixelMapper, pointerToPixel } from './pointer-to-pixel.js';
export { Projector, type ClipDepth, type ProjectorOptions } from './projector.js';
export type { DepthRange } from './depth-range.js';
export type { LogDepth } from './log-depth.js';
export type { Ray, RayLike, Rectangle, Vec3, Vec3Like } from './types.js';
