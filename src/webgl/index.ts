export type { Disc, DiscStyle, PixelDisc } from '../depth/disc.js';
export type { DepthPick, PickOptions } from '../depth/pick.js';
export type { LineStyle, PathShape, PolygonShape, Shape } from '../depth/shape.js';
export type { VisibleOptions } from '../depth/visibility.js';
export { DepthPicker } from './depth-picker.js';
export { DiscOverlay, type DiscOptions, type DrapeOptions, type ManyDiscsOptions } from './disc-overlay.js';
export { ShapeOverlay, type ShapeOptions } from './shape-overlay.js';
