export type { Disc, DiscStyle, PixelDisc } from '../depth/disc.js';
export type { DepthPick, PickOptions } from '../depth/pick.js';
export type { LineStyle, PathShape, PolygonShape, Shape } from '../depth/shape.js';
export type { VisibleOptions } from '../depth/visibility.js';
export { DepthPicker } from './depth-picker.js';
export type { DepthImage, DepthSource } from './depth-source.js';
export {
  DiscOverlay,
  type DiscOptions,
  type DiscOverlayOptions,
  type DrapeOptions,
  type ManyDiscsOptions,
  type PixelDiscOptions,
} from './disc-overlay.js';
export { ShapeOverlay, type ShapeOptions } from './shape-overlay.js';
export { depthAtWgsl, screenToWorldWgsl } from './wgsl.js';
