export type { Ray, RayLike, Vec3 } from './types.js';
